#include "src/index/names/spellings.h"

#include "src/index/names/iri_parts.h"
#include "src/index/names/state.h"

#include <utf8proc.h>

enum { LOOK_AHEAD = 32 };

/* In three passes, so that the cache misses of different names overlap. */
static bool find_few_locally(const Names *names, const Text *texts, size_t count, BagId *bags,
                             Error *error) {
    Key keys[LOOK_AHEAD];
    const Lexicon *homes[LOOK_AHEAD];
    uint32_t vertices[LOOK_AHEAD];
    for (size_t at = 0; at < count; at++) {
        keys[at] = key_of(texts[at]);
        const Lexicon *home = names_lexicon(names, key_home(keys[at], names->range.total));
        if (home) slots_prefetch(home->names.slots, home->names.slot_count, keys[at]);
        homes[at] = home;
    }
    for (size_t at = 0; at < count; at++) {
        vertices[at] = NO_INDEX;
        if (!homes[at]) continue;
        if (!stored_find(&homes[at]->names, keys[at], texts[at], &vertices[at], error))
            return false;
        if (vertices[at] != NO_INDEX) __builtin_prefetch(homes[at]->bag_of_vertex + vertices[at]);
    }
    for (size_t at = 0; at < count; at++) {
        bags[at] = NO_ID;
        if (homes[at] && vertices[at] != NO_INDEX &&
            !lexicon_bag(homes[at], vertices[at], &bags[at], error))
            return false;
    }
    return true;
}

/* One round: each rank fills in the names at home with it, and NO_ID is the greatest id. */
bool find_names(Names *names, const Text *texts, size_t count, BagId *bags, Error *error) {
    for (size_t at = 0; at < count; at += LOOK_AHEAD)
        if (!find_few_locally(names, texts + at, count_min(count - at, LOOK_AHEAD), bags + at,
                              error))
            return false;
    return team_min(names->team, bags, count, error);
}

bool names_find_exact(Names *names, const TextList *list, BagId *bags, Error *error) {
    size_t count = text_list_count(list);
    if (!VECTOR_RESERVE(&names->batch, count, error)) return false;
    for (size_t at = 0; at < count; at++)
        names->batch.items[at] = text_list_get(list, at);
    return find_names(names, names->batch.items, count, bags, error);
}

/* Turtle writes some characters of a local name behind a backslash. */
static bool add_expansion(TextList *spellings, Text iri, Text local, Error *error) {
    if (!buffer_append(&spellings->bytes, iri.bytes, iri.length, error)) return false;
    for (size_t at = 0; at < local.length; at++) {
        if (local.bytes[at] == '\\' && at + 1 < local.length) at++;
        if (!VECTOR_PUSH(&spellings->bytes, error, (unsigned char)local.bytes[at])) return false;
    }
    return text_list_close(spellings, error);
}

/* An accent may be part of its letter or follow it, and both look the same. */
static bool add_normal_form(TextList *spellings, Text word, utf8proc_option_t form, Error *error) {
    utf8proc_uint8_t *bytes = NULL;
    utf8proc_ssize_t length = utf8proc_map((const utf8proc_uint8_t *)word.bytes,
                                           (utf8proc_ssize_t)word.length, &bytes, form);
    if (length == UTF8PROC_ERROR_NOMEM)
        return FAIL(error, ERROR_MEMORY, "out of memory; use more ranks or nodes");
    bool ok =
        length <= 0 || text_list_add(spellings, (Text){(const char *)bytes, (size_t)length}, error);
    free(bytes); /* utf8proc allocated it */
    return ok;
}

static bool is_ascii(Text word) {
    for (size_t at = 0; at < word.length; at++)
        if ((unsigned char)word.bytes[at] >= 0x80) return false;
    return true;
}

/* Lists the names that `word` may stand for, best first, and then an empty text. */
static bool add_spellings(Names *names, Text word, Error *error) {
    TextList *spellings = &names->spellings;
    bool ok = word.length == 0 || text_list_add(spellings, word, error);
    Text inside = iri_without_brackets(word);
    if (ok && inside.length < word.length) ok = text_list_add(spellings, inside, error);
    for (size_t at = 0; ok && at < text_list_count(&names->prefixes); at += 2) {
        Text prefix = text_list_get(&names->prefixes, at);
        Text iri = text_list_get(&names->prefixes, at + 1);
        if (iri.length > 0 && word.length > prefix.length && word.bytes[prefix.length] == ':' &&
            text_starts_with(word, prefix))
            ok = add_expansion(spellings, iri, text_after(word, prefix.length + 1), error);
    }
    if (ok && !is_ascii(inside))
        ok = add_normal_form(spellings, inside, UTF8PROC_COMPOSE, error) &&
             add_normal_form(spellings, inside, UTF8PROC_DECOMPOSE, error);
    return ok && text_list_close(spellings, error);
}

bool find_spelled_names(Names *names, const Text *words, size_t count, BagId *bags, Error *error) {
    const TextList *spellings = &names->spellings;
    text_list_clear(&names->spellings);
    for (size_t at = 0; at < count; at++)
        if (!add_spellings(names, words[at], error)) return false;
    if (!VECTOR_RESERVE(&names->spelled, text_list_count(spellings), error) ||
        !names_find_exact(names, spellings, names->spelled.items, error))
        return false;
    for (size_t at = 0, cursor = 0; at < count; at++, cursor++)
        for (bags[at] = NO_ID; text_list_get(spellings, cursor).length > 0; cursor++)
            if (bags[at] == NO_ID) bags[at] = names->spelled.items[cursor];
    return true;
}
