#include "src/sharded/sweep/subsets.h"

#include "src/base/types.h"

#include <string.h>

static void number_subsets(Subsets *subsets, const uint64_t *filter) {
    TerminalSet all = (1U << subsets->terminals) - 1;
    memset(subsets->number, 0xff, ((size_t)all + 1) * sizeof *subsets->number);
    subsets->count = 0;
    for (uint32_t size = 1; size <= subsets->largest; size++) {
        bool is_half =
            size > 1 && 2 * size == subsets->terminals && subsets->range == SUBSETS_TO_CENTRE;
        subsets->size_first[size] = subsets->count;
        for (TerminalSet at = 1; at < all; at++) {
            TerminalSet set = 2 * size > subsets->terminals ? all ^ at : at;
            if ((filter && !(filter[set / 64] >> set % 64 & 1)) || (is_half && set & 1) ||
                (uint32_t)__builtin_popcount(set) != size)
                continue;
            subsets->number[set] = subsets->count;
            subsets->members[subsets->count++] = set;
        }
    }
    subsets->size_first[subsets->largest + 1] = subsets->count;
}

/* The first split has the largest part of all on its left. */
static bool add_splits(Subsets *subsets, TerminalSet set, Error *error) {
    size_t first = subsets->splits.count;
    for (TerminalSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
        uint32_t one = subsets->number[part], other = subsets->number[set ^ part];
        if (one == NO_INDEX || other == NO_INDEX) continue;
        Split split = {one > other ? one : other, one > other ? other : one};
        if (!VECTOR_PUSH(&subsets->splits, error, split)) return false;
        Split *splits = subsets->splits.items;
        if (split.left <= splits[first].left) continue;
        splits[subsets->splits.count - 1] = splits[first];
        splits[first] = split;
    }
    return true;
}

static bool list_splits(Subsets *subsets, Error *error) {
    TerminalSet all = (1U << subsets->terminals) - 1;
    bool ok = true;
    for (uint32_t subset = 0; ok && subset < subsets->count; subset++) {
        subsets->first_split[subset] = subsets->splits.count;
        ok = add_splits(subsets, subsets->members[subset], error);
    }
    subsets->first_split[subsets->count] = subsets->splits.count;
    for (uint32_t subset = 0; ok && subset < subsets->count; subset++) {
        TerminalSet set = subsets->members[subset];
        subsets->first_rest[subset] = subsets->splits.count;
        if (set & 1 && subsets->range == SUBSETS_TO_CENTRE)
            ok = add_splits(subsets, all ^ set, error);
    }
    subsets->first_rest[subsets->count] = subsets->splits.count;
    return ok;
}

bool subsets_prepare(Subsets *subsets, uint32_t terminals, SubsetRange range,
                     const uint64_t *filter, Error *error) {
    bool ok = true;
    if (subsets->terminals != terminals) {
        size_t most = (size_t)1 << terminals;
        subsets_release(subsets);
        ok = ALLOCATE(subsets->number, most, error) && ALLOCATE(subsets->members, most, error) &&
             ALLOCATE(subsets->first_split, most, error) &&
             ALLOCATE(subsets->first_rest, most, error);
    } else if (subsets->range == range && !subsets->is_filtered && !filter) {
        return true;
    }
    subsets->terminals = terminals;
    subsets->largest = range == SUBSETS_ALL ? terminals - 1 : terminals / 2;
    subsets->range = range;
    subsets->is_filtered = filter != NULL;
    subsets->splits.count = 0;
    if (ok) number_subsets(subsets, filter);
    ok = ok && list_splits(subsets, error);
    if (!ok) subsets_release(subsets);
    return ok;
}

void subsets_release(Subsets *subsets) {
    deallocate(subsets->members);
    deallocate(subsets->number);
    deallocate(subsets->splits.items);
    deallocate(subsets->first_split);
    deallocate(subsets->first_rest);
    memset(subsets, 0, sizeof *subsets);
}

SubsetCounts subsets_count(uint32_t terminals) {
    enum { BEYOND_ANY_MACHINE = 100 };
    SubsetCounts counts = {0.5, 1.0 / 6};
    for (uint32_t at = 0; at < terminals && at < BEYOND_ANY_MACHINE; at++) {
        counts.subsets *= 2;
        counts.splits *= 3;
    }
    return counts;
}
