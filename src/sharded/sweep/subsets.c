#include "src/sharded/sweep/subsets.h"

#include "src/base/types.h"

#include <string.h>

/* The next set after `set` that the range and the filter have; 0 if there is none. */
static TerminalSet next_set(const Subsets *subsets, const uint64_t *filter, TerminalSet set) {
    while (++set < (1U << subsets->terminals) - 1) {
        if (filter && !subset_filter_has(filter, set)) {
            if (!filter[set / 64]) set |= 63;
            continue;
        }
        uint32_t size = terminal_set_size(set);
        bool is_half =
            size > 1 && 2 * size == subsets->terminals && subsets->range == SUBSETS_TO_CENTRE;
        if (size <= subsets->largest && !(is_half && set & 1)) return set;
    }
    return 0;
}

/* A counting sort by size. Sizes above k/2 descend, and so mirror their complements. */
static void number_subsets(Subsets *subsets, const uint64_t *filter) {
    uint32_t *first = memset(subsets->size_first, 0, sizeof subsets->size_first);
    uint32_t placed[MAX_SWEEP_GROUPS] = {0};
    memset(subsets->number, 0xff, sizeof *subsets->number << subsets->terminals);
    for (TerminalSet set = 0; (set = next_set(subsets, filter, set));)
        first[terminal_set_size(set) + 1]++;
    for (uint32_t size = 1; size <= subsets->largest; size++)
        first[size + 1] += first[size];
    subsets->count = first[subsets->largest + 1];
    for (TerminalSet set = 0; (set = next_set(subsets, filter, set));) {
        uint32_t size = terminal_set_size(set), at = placed[size]++;
        subsets->number[set] =
            2 * size > subsets->terminals ? first[size + 1] - 1 - at : first[size] + at;
        subsets->members[subsets->number[set]] = set;
    }
}

/* The first split of a set, at `first`, has the largest part of all on its left. */
static bool add_split(Subsets *subsets, size_t first, uint32_t one, uint32_t other, Error *error) {
    if (one == NO_INDEX || other == NO_INDEX) return true;
    Split split = {one > other ? one : other, one > other ? other : one};
    if (!VECTOR_PUSH(&subsets->splits, error, split)) return false;
    Split *splits = subsets->splits.items;
    if (split.left <= splits[first].left) return true;
    splits[subsets->splits.count - 1] = splits[first];
    splits[first] = split;
    return true;
}

/* Tries the parts of the set, or the listed subsets of up to half its size if those are fewer. */
static bool add_splits(Subsets *subsets, TerminalSet set, Error *error) {
    const uint32_t *number = subsets->number;
    uint32_t size = terminal_set_size(set), listed = subsets->size_first[size / 2 + 1];
    size_t first = subsets->splits.count;
    bool ok = true;
    if (subsets->is_filtered && 2 * listed < 1U << size) {
        for (uint32_t one = 0; ok && one < listed; one++) {
            TerminalSet part = subsets->members[one];
            if (!(part & ~set) && one < number[set ^ part])
                ok = add_split(subsets, first, one, number[set ^ part], error);
        }
        return ok;
    }
    for (TerminalSet part = (set - 1) & set; ok && part > (set ^ part); part = (part - 1) & set)
        ok = add_split(subsets, first, number[part], number[set ^ part], error);
    return ok;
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
