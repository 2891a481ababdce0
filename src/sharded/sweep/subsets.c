#include "src/sharded/sweep/subsets.h"

#include "src/base/types.h"

#include <string.h>

static bool is_kept(uint32_t terminals, TerminalSet set) {
    uint32_t size = (uint32_t)__builtin_popcount(set);
    return size == 1 || 2 * size < terminals || (2 * size == terminals && !(set & 1));
}

static void number_subsets(Subsets *subsets, uint32_t *number) {
    TerminalSet end = 1U << subsets->terminals;
    memset(number, 0xff, end * sizeof *number);
    for (uint32_t size = 1; size <= subsets->largest; size++) {
        subsets->size_first[size] = subsets->count;
        for (TerminalSet set = 1; set < end; set++) {
            if ((uint32_t)__builtin_popcount(set) != size || !is_kept(subsets->terminals, set))
                continue;
            number[set] = subsets->count;
            subsets->members[subsets->count++] = set;
        }
    }
    subsets->size_first[subsets->largest + 1] = subsets->count;
}

/* The first split has the largest part of all on its left. */
static bool add_splits(Subsets *subsets, const uint32_t *number, TerminalSet set, Error *error) {
    size_t first = subsets->splits.count;
    for (TerminalSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
        uint32_t one = number[part], other = number[set ^ part];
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

static bool list_splits(Subsets *subsets, const uint32_t *number, Error *error) {
    TerminalSet all = (1U << subsets->terminals) - 1;
    bool ok = true;
    for (uint32_t subset = 0; ok && subset < subsets->count; subset++) {
        subsets->first_split[subset] = subsets->splits.count;
        ok = add_splits(subsets, number, subsets->members[subset], error);
    }
    subsets->first_split[subsets->count] = subsets->splits.count;
    for (uint32_t subset = 0; ok && subset < subsets->count; subset++) {
        TerminalSet set = subsets->members[subset];
        subsets->first_rest[subset] = subsets->splits.count;
        if (set & 1) ok = add_splits(subsets, number, all ^ set, error);
    }
    subsets->first_rest[subsets->count] = subsets->splits.count;
    return ok;
}

bool subsets_prepare(Subsets *subsets, uint32_t terminals, Error *error) {
    if (subsets->terminals == terminals) return true;
    subsets_release(subsets);
    subsets->terminals = terminals;
    subsets->largest = terminals / 2;
    size_t most = (size_t)1 << terminals;
    uint32_t *number = NULL;
    bool ok = ALLOCATE(number, most, error) && ALLOCATE(subsets->members, most, error) &&
              ALLOCATE(subsets->first_split, most, error) &&
              ALLOCATE(subsets->first_rest, most, error);
    if (ok) number_subsets(subsets, number);
    ok = ok && list_splits(subsets, number, error);
    deallocate(number);
    if (!ok) subsets_release(subsets);
    return ok;
}

void subsets_release(Subsets *subsets) {
    deallocate(subsets->members);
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
