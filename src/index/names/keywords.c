#include "src/index/names/keywords.h"

#include "src/index/names/closeness.h"
#include "src/index/names/spellings.h"
#include "src/index/names/state.h"
#include "src/index/names/words.h"

/* Appends this rank's matches of the phrase. Unless `closest` is NULL, it appends only those that
 * no other is closer than, and sets how close they are. */
static bool append_local_matches(Names *names, BagIds *members, uint64_t *closest, Error *error) {
    size_t first = members->count;
    for (uint32_t local = 0; local < names->range.count; local++) {
        const Lexicon *lexicon = &names->lexicons[local];
        Indices *matches = &names->matches;
        if (!lexicon_match(lexicon, &names->phrase, matches, error) ||
            !VECTOR_RESERVE(members, members->count + matches->count, error))
            return false;
        for (size_t at = 0; at < matches->count; at++) {
            if (closest) {
                Closeness closeness;
                if (!closeness_of_match(names, lexicon, matches->items[at], &closeness, error))
                    return false;
                if (closeness > *closest) continue;
                if (closeness < *closest) members->count = first;
                *closest = closeness;
            }
            if (!lexicon_bag(lexicon, matches->items[at], &members->items[members->count++], error))
                return false;
        }
    }
    return true;
}

static bool append_closest_matches(Names *names, BagIds *members, bool *is_whole, Error *error) {
    size_t first = members->count;
    uint64_t own = CLOSENESS_IN_TEXT;
    if (!append_local_matches(names, members, &own, error)) return false;
    uint64_t closest = own;
    if (!team_min(names->team, &closest, 1, error)) return false;
    if (own > closest) members->count = first;
    *is_whole = closest == CLOSENESS_WHOLE;
    return true;
}

/* Replaces the members from `first` on by those of all ranks. */
static bool gather_matches(Names *names, BagIds *members, size_t first, Error *error) {
    if (names->team->size == 1) return true;
    if (!VECTOR_RESERVE(members, first, error) ||
        !team_gather(names->team, members->items + first, (members->count - first) * sizeof(BagId),
                     &names->gathered, error))
        return false;
    size_t total = first + names->gathered.count / sizeof(BagId);
    if (!VECTOR_RESERVE(members, total, error)) return false;
    if (total > first) memcpy(members->items + first, names->gathered.items, names->gathered.count);
    members->count = total;
    return true;
}

static bool append_matches(Names *names, Text keyword, bool best, BagIds *members, bool *is_whole,
                           Error *error) {
    /* A prefixed name or an IRI stands for that vertex alone. */
    BagId named = NO_ID;
    if (names->iris && keyword.length > 0 && memchr(keyword.bytes, ':', keyword.length) &&
        !find_spelled_names(names, &keyword, 1, &named, error))
        return false;
    if (named != NO_ID) return VECTOR_PUSH(members, error, named);
    size_t first = members->count;
    return words_of_text(keyword, &names->phrase, error) &&
           (best ? append_closest_matches(names, members, is_whole, error)
                 : append_local_matches(names, members, NULL, error)) &&
           gather_matches(names, members, first, error);
}

bool look_up_keywords(Names *names, const Text *keywords, size_t count, bool best, Lookup *lookup,
                      Error *error) {
    for (size_t word = 0; word < count; word++) {
        WordMeaning *meaning = &lookup->meanings.items[word];
        *meaning = (WordMeaning){.first = lookup->members.count};
        if (!append_matches(names, keywords[word], best, &lookup->members, &meaning->by_label,
                            error))
            return false;
        meaning->count = lookup->members.count - meaning->first;
        if (meaning->count == 0 &&
            !VECTOR_PUSH(&lookup->unknown, error, (UnknownWord){word, keywords[word]}))
            return false;
    }
    return true;
}
