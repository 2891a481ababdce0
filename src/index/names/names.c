#include "src/index/names/names.h"

#include "src/index/names/iri_parts.h"
#include "src/index/names/layout.h"
#include "src/index/names/state.h"
#include "src/team/texts.h"

static bool read_prefixes(Names *names, Error *error) {
    const Lexicon *lexicon = names_lexicon(names, 0);
    for (uint64_t at = 0; lexicon && at < lexicon->prefixes.count; at++) {
        Text entry;
        if (!stored_text(&lexicon->prefixes, at, &entry, error)) return false;
        const char *colon = memchr(entry.bytes, ':', entry.length);
        if (!colon) return FAIL_DAMAGED(lexicon->guard, error);
        Text prefix = {entry.bytes, (size_t)(colon - entry.bytes)};
        if (!text_list_add(&names->prefixes, prefix, error) ||
            !text_list_add(&names->prefixes, text_after(entry, prefix.length + 1), error))
            return false;
    }
    return text_list_gather(&names->prefixes, names->team, error);
}

Names *names_open(const Index *index, Team *team, Error *error) {
    Names *names = NULL;
    if (!ALLOCATE_ZEROED(names, 1, error)) return NULL;
    names->index = index;
    names->team = team;
    names->range = index->range;
    names->iris = facts_number(&index->facts, FACT_NAMES_ARE_IRIS) != 0;
    bool ok = ALLOCATE(names->lexicons, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = lexicon_view(&names->lexicons[local], &index->shards[local], error);
    if (ok && read_prefixes(names, error)) return names;
    names_close(names);
    return NULL;
}

void names_close(Names *names) {
    if (!names) return;
    deallocate(names->lexicons);
    text_list_free(&names->prefixes);
    deallocate(names->found.items);
    deallocate(names->spelled.items);
    text_list_free(&names->spellings);
    text_list_free(&names->phrase);
    text_list_free(&names->text_words);
    deallocate(names->batch.items);
    deallocate(names->matches.items);
    deallocate(names->outgoing.items);
    deallocate(names->gathered.items);
    deallocate(names);
}

bool names_are_iris(const Names *names) {
    return names->iris;
}

/* A prefix that was declared twice, differently, would not say which IRI is meant. */
static bool is_ambiguous(const TextList *prefixes, size_t at) {
    Text prefix = text_list_get(prefixes, at);
    return (at >= 2 && text_equal(prefix, text_list_get(prefixes, at - 2))) ||
           (at + 2 < text_list_count(prefixes) &&
            text_equal(prefix, text_list_get(prefixes, at + 2)));
}

static bool split_by_prefix(const Names *names, Text iri, Text *prefix, Text *rest) {
    size_t covered = 0;
    for (size_t at = 0; at < text_list_count(&names->prefixes); at += 2) {
        Text start = text_list_get(&names->prefixes, at + 1);
        if (start.length <= covered || !text_starts_with(iri, start) ||
            is_ambiguous(&names->prefixes, at))
            continue;
        covered = start.length;
        *prefix = text_list_get(&names->prefixes, at);
        *rest = text_after(iri, covered);
    }
    return covered > 0;
}

bool names_add_shortened(const Names *names, Text name, bool is_predicate, TextList *list,
                         Error *error) {
    Text prefix, rest;
    if (!names->iris) return text_list_add(list, name, error);
    if (!split_by_prefix(names, name, &prefix, &rest) || (is_predicate && !prefix.length))
        return text_list_add(list, is_predicate ? iri_local_name(name) : name, error);
    return buffer_append(&list->bytes, prefix.bytes, prefix.length, error) &&
           buffer_append(&list->bytes, ":", 1, error) && text_list_add(list, rest, error);
}
