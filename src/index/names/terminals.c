#include "src/index/names/terminals.h"

#include "src/index/names/closeness.h"
#include "src/index/names/spellings.h"
#include "src/index/names/state.h"
#include "src/index/names/words.h"

/* A vertex that has a part as its label. */
typedef struct {
    uint64_t part;
    BagId bag;
} Bearer;

/* The words that are not exact names. The parts of a word are the whole of it and then, if it holds
 * commas, its members. */
typedef struct {
    VECTOR(Text) parts;
    VECTOR(size_t) first_part; /* [such words + 1] */
    BagId *named;              /* [parts] the vertex that a part names, or NO_ID */
    Buffer bearers;            /* Bearers, by part */
    size_t next_bearer;
} Inexact;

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

static bool list_parts(Inexact *inexact, const Text *words, const BagId *exact, size_t count,
                       Error *error) {
    bool ok = VECTOR_PUSH(&inexact->first_part, error, 0);
    for (size_t at = 0; ok && at < count; at++) {
        if (exact[at] != NO_ID) continue;
        ok = VECTOR_PUSH(&inexact->parts, error, words[at]);
        bool is_group = words[at].length > 0 && memchr(words[at].bytes, ',', words[at].length);
        for (Text rest = words[at], member; ok && is_group && next_member(&rest, &member);)
            ok = VECTOR_PUSH(&inexact->parts, error, member);
        ok = ok && VECTOR_PUSH(&inexact->first_part, error, inexact->parts.count);
    }
    return ok;
}

/* Whether the word with these parts is a name, or a group of nothing but names. */
static bool is_named(const Inexact *inexact, size_t whole, size_t end) {
    size_t member = whole + 1;
    while (member < end && inexact->named[member] != NO_ID)
        member++;
    return inexact->named[whole] != NO_ID || (member == end && end > whole + 1);
}

/* The keyword index gives the vertices that hold the label's words, and their labels decide. */
static bool add_local_bearers(Names *names, uint64_t part, Text label, Error *error) {
    if (!words_of_text(label, &names->phrase, error)) return false;
    for (uint32_t local = 0; local < names->range.count; local++) {
        const Lexicon *lexicon = &names->lexicons[local];
        if (lexicon->texts.count == 0) continue;
        if (!lexicon_match(lexicon, &names->phrase, &names->matches, error)) return false;
        for (size_t at = 0; at < names->matches.count; at++) {
            Bearer bearer = {.part = part};
            bool bears = false;
            if (!has_label(names, lexicon, names->matches.items[at], label, &bears, error) ||
                (bears && !(lexicon_bag(lexicon, names->matches.items[at], &bearer.bag, error) &&
                            buffer_append(&names->outgoing, &bearer, sizeof bearer, error))))
                return false;
        }
    }
    return true;
}

static int compare_bearers(const void *left, const void *right) {
    const Bearer *a = left, *b = right;
    if (a->part != b->part) return a->part < b->part ? -1 : 1;
    return (a->bag > b->bag) - (a->bag < b->bag);
}

/* One round for all labels, and none if every word is named. */
static bool find_bearers(Names *names, Inexact *inexact, Error *error) {
    bool any = false;
    names->outgoing.count = 0;
    for (size_t word = 0; word + 1 < inexact->first_part.count; word++) {
        size_t whole = inexact->first_part.items[word], end = inexact->first_part.items[word + 1];
        if (is_named(inexact, whole, end)) continue;
        any = true;
        for (size_t part = whole; part < end; part++)
            if (inexact->named[part] == NO_ID &&
                !add_local_bearers(names, part, inexact->parts.items[part], error))
                return false;
    }
    Buffer *all = &inexact->bearers;
    if (any && !team_gather(names->team, names->outgoing.items, names->outgoing.count, all, error))
        return false;
    if (all->count) qsort(all->items, all->count / sizeof(Bearer), sizeof(Bearer), compare_bearers);
    return true;
}

/* Adds the vertices that a part stands for. Parts must come in ascending order. */
static bool add_part(Inexact *inexact, size_t part, Lookup *lookup, bool *by_label, Error *error) {
    if (inexact->named[part] != NO_ID)
        return VECTOR_PUSH(&lookup->members, error, inexact->named[part]);
    const Bearer *bearers = (const Bearer *)inexact->bearers.items;
    size_t count = inexact->bearers.count / sizeof *bearers, *next = &inexact->next_bearer;
    for (; *next < count && bearers[*next].part <= part; ++*next) {
        if (bearers[*next].part < part) continue;
        *by_label = true;
        if (!VECTOR_PUSH(&lookup->members, error, bearers[*next].bag)) return false;
    }
    return true;
}

static bool add_inexact_word(Inexact *inexact, size_t number, size_t word, Lookup *lookup,
                             bool *by_label, Error *error) {
    size_t whole = inexact->first_part.items[number], end = inexact->first_part.items[number + 1];
    size_t members_before = lookup->members.count, unknown_before = lookup->unknown.count;
    if (!add_part(inexact, whole, lookup, by_label, error)) return false;
    if (lookup->members.count > members_before) return true;
    for (size_t part = whole + 1; part < end; part++) {
        size_t before = lookup->members.count;
        if (!add_part(inexact, part, lookup, by_label, error) ||
            (lookup->members.count == before &&
             !VECTOR_PUSH(&lookup->unknown, error,
                          (UnknownWord){word, inexact->parts.items[part]})))
            return false;
    }
    if (lookup->members.count > members_before) return true;
    /* With no known member, the word is more likely a misspelt name than a group. */
    lookup->unknown.count = unknown_before;
    return VECTOR_PUSH(&lookup->unknown, error, (UnknownWord){word, inexact->parts.items[whole]});
}

static bool find_inexact(Names *names, Inexact *inexact, const Text *words, size_t count,
                         Error *error) {
    size_t at = 0;
    while (at < count && names->found.items[at] != NO_ID)
        at++;
    return at == count || (list_parts(inexact, words, names->found.items, count, error) &&
                           ALLOCATE(inexact->named, inexact->parts.count, error) &&
                           find_spelled_names(names, inexact->parts.items, inexact->parts.count,
                                              inexact->named, error) &&
                           find_bearers(names, inexact, error));
}

bool look_up_terminals(Names *names, const Text *words, size_t count, Lookup *lookup,
                       Error *error) {
    Inexact inexact = {0};
    bool ok = VECTOR_RESERVE(&names->found, count, error) &&
              find_names(names, words, count, names->found.items, error) &&
              find_inexact(names, &inexact, words, count, error);
    for (size_t word = 0, number = 0; ok && word < count; word++) {
        WordMeaning *meaning = &lookup->meanings.items[word];
        BagId bag = names->found.items[word];
        *meaning = (WordMeaning){.first = lookup->members.count};
        ok = bag != NO_ID
                 ? VECTOR_PUSH(&lookup->members, error, bag)
                 : add_inexact_word(&inexact, number++, word, lookup, &meaning->by_label, error);
        meaning->count = lookup->members.count - meaning->first;
    }
    VECTOR_FREE(&inexact.parts);
    VECTOR_FREE(&inexact.first_part);
    VECTOR_FREE(&inexact.bearers);
    deallocate(inexact.named);
    return ok;
}
