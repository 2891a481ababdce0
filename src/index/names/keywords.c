/* From keywords to the groups of their matches. Each shard searches the vertices whose names it
 * holds. */
#include "src/index/names/names.h"
#include "src/index/names/state.h"
#include "src/index/names/suggest.h"
#include "src/index/names/words.h"

static bool append_local_matches(Names *names, Error *error) {
    for (uint32_t local = 0; local < names->range.count; local++) {
        const Lexicon *lexicon = &names->lexicons[local];
        Indices *matches = &names->matches;
        if (!lexicon_match(lexicon, &names->phrase, matches, error) ||
            !VECTOR_RESERVE(&names->members, names->members.count + matches->count, error))
            return false;
        for (size_t at = 0; at < matches->count; at++)
            if (!lexicon_bag(lexicon, matches->items[at],
                             &names->members.items[names->members.count++], error))
                return false;
    }
    return true;
}

/* Replaces the members from `first` on by those of all ranks. */
static bool gather_matches(Names *names, size_t first, Error *error) {
    Ids *members = &names->members;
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

bool names_find_keywords(Names *names, const Text *keywords, uint32_t count, Groups *groups,
                         Error *error) {
    if (!VECTOR_RESERVE(&names->first, (size_t)count + 1, error)) return false;
    size_t *first = names->first.items;
    first[0] = names->members.count = 0;
    for (uint32_t at = 0; at < count; at++) {
        if (!words_of_text(keywords[at], &names->phrase, error) ||
            !append_local_matches(names, error) || !gather_matches(names, first[at], error))
            return false;
        first[at + 1] = names->members.count;
        if (first[at + 1] == first[at]) {
            explain_unmatched_keyword(names, keywords[at], error);
            return false;
        }
    }
    *groups = (Groups){count, first, names->members.items};
    return true;
}
