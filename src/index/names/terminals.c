/* From the words that users write for terminals to bags. */
#include "src/index/names/iri_parts.h"
#include "src/index/names/names.h"
#include "src/index/names/state.h"
#include "src/index/names/suggest.h"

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
static bool find_texts(Names *names, const Text *texts, size_t count, BagId *bags, Error *error) {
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
    return find_texts(names, names->batch.items, count, bags, error);
}

/* Takes the next member of a comma group off `rest`. Commas inside <...> do not count. */
static bool next_member(Text *rest, Text *member) {
    while (rest->length > 0 && rest->bytes[0] == ',')
        *rest = text_after(*rest, 1);
    if (rest->length == 0) return false;
    const char *closing = rest->bytes[0] == '<' ? memchr(rest->bytes, '>', rest->length) : NULL;
    size_t length = closing ? (size_t)(closing - rest->bytes) : 0;
    while (length < rest->length && rest->bytes[length] != ',')
        length++;
    *member = (Text){rest->bytes, length};
    *rest = text_after(*rest, length);
    return true;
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

/* The first vertex among the spellings of one word, which begin at `*cursor`. */
static BagId take_spelled(const Names *names, size_t *cursor) {
    BagId bag = NO_ID;
    for (; text_list_get(&names->spellings, *cursor).length > 0; ++*cursor)
        if (bag == NO_ID) bag = names->spelled.items[*cursor];
    ++*cursor;
    return bag;
}

/* One round for all that the words which are no names may mean: as a whole, or member by member. */
static bool find_spellings(Names *names, const Text *words, size_t count, Error *error) {
    text_list_clear(&names->spellings);
    for (size_t at = 0; at < count; at++) {
        if (names->found.items[at] != NO_ID) continue;
        if (!add_spellings(names, words[at], error)) return false;
        for (Text rest = words[at], member; next_member(&rest, &member);)
            if (!add_spellings(names, member, error)) return false;
    }
    size_t spellings = text_list_count(&names->spellings);
    return spellings == 0 ||
           (VECTOR_RESERVE(&names->spelled, spellings, error) &&
            names_find_exact(names, &names->spellings, names->spelled.items, error));
}

static bool add_spelled_members(Names *names, Text word, size_t *cursor, Error *error) {
    BagId whole = take_spelled(names, cursor);
    size_t members = 0, known = 0;
    Text unknown = word;
    for (Text rest = word, member; next_member(&rest, &member); members++) {
        BagId bag = take_spelled(names, cursor);
        if (bag == NO_ID && known == members) unknown = member;
        if (bag == NO_ID || whole != NO_ID) continue;
        if (!VECTOR_PUSH(&names->members, error, bag)) return false;
        known++;
    }
    if (whole != NO_ID) return VECTOR_PUSH(&names->members, error, whole);
    if (known > 0 && known == members) return true;
    /* With no known member, the word is more likely a misspelt name than a group. */
    explain_unknown_terminal(names, known ? unknown : word, error);
    return false;
}

bool names_find_terminals(Names *names, const Text *words, const size_t *first, uint32_t count,
                          Groups *groups, Error *error) {
    size_t word_count = first ? first[count] : count, cursor = 0;
    if (!VECTOR_RESERVE(&names->found, word_count, error) ||
        !VECTOR_RESERVE(&names->first, (size_t)count + 1, error) ||
        !find_texts(names, words, word_count, names->found.items, error) ||
        !find_spellings(names, words, word_count, error))
        return false;
    names->first.items[0] = names->members.count = 0;
    for (size_t group = 0, at = 0; group < count; group++) {
        size_t end = first ? first[group + 1] : group + 1;
        if (at == end)
            return FAIL(error, ERROR_INPUT, "group %zu is empty; give it at least one vertex",
                        group + 1);
        for (; at < end; at++) {
            BagId bag = names->found.items[at];
            if (bag != NO_ID ? !VECTOR_PUSH(&names->members, error, bag)
                             : !add_spelled_members(names, words[at], &cursor, error))
                return false;
        }
        names->first.items[group + 1] = names->members.count;
    }
    *groups = (Groups){count, names->first.items, names->members.items};
    return true;
}
