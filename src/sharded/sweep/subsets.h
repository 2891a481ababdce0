/* The terminal subsets of a sweep, and the ways they combine. Listing them takes O(3^k) steps.
 *
 * An optimal tree has a centre at which the k terminals fall into three sets of at most k/2. Where
 * a branch holds exactly half, either end of it can be the centre, so halves that hold terminal 0
 * are left out. Subsets are numbered by size; subset i < k is terminal i alone. */
#ifndef STEIN_SWEEP_SUBSETS_H
#define STEIN_SWEEP_SUBSETS_H

#include "src/base/memory.h"

#include <stdint.h>

enum { MAX_SWEEP_GROUPS = 20 };

typedef uint32_t TerminalSet;

static inline uint32_t terminal_set_size(TerminalSet set) {
    return (uint32_t)__builtin_popcount(set);
}

typedef struct {
    uint32_t left, right; /* subsets */
} Split;

typedef enum {
    SUBSETS_TO_CENTRE, /* as above */
    /* Of any size below k. If the filter has the complement of each of its sets, then for s > k/2
     * the i-th subset of size s is the complement of the i-th of size k - s. */
    SUBSETS_ALL,
} SubsetRange;

/* Empty when zeroed. */
typedef struct {
    uint32_t terminals, count, largest;
    SubsetRange range;
    bool is_filtered;
    uint32_t size_first[MAX_SWEEP_GROUPS + 1]; /* where the subsets of each size begin */
    TerminalSet *members;                      /* [count] */
    uint32_t *number;                          /* [2^k] the reverse, or NO_INDEX */
    VECTOR(Split) splits;
    size_t *first_split; /* [count + 1] the splits of each subset */
    /* [count + 1] towards a centre: for a subset that holds terminal 0, the splits of the rest */
    size_t *first_rest;
} Subsets;

/* A bit for each set of terminals. */
static inline size_t subset_filter_words(uint32_t terminals) {
    return ((size_t)1 << terminals) / 64 + 1;
}

static inline void subset_filter_add(uint64_t *filter, TerminalSet set) {
    filter[set / 64] |= (uint64_t)1 << set % 64;
}

static inline void subset_filter_remove(uint64_t *filter, TerminalSet set) {
    filter[set / 64] &= ~((uint64_t)1 << set % 64);
}

static inline bool subset_filter_has(const uint64_t *filter, TerminalSet set) {
    return filter[set / 64] >> set % 64 & 1;
}

/* Lists the subsets in the range that the filter has, or all if that is NULL. A filter must have
 * every single terminal. */
bool subsets_prepare(Subsets *subsets, uint32_t terminals, SubsetRange range,
                     const uint64_t *filter, Error *error);
void subsets_release(Subsets *subsets);

static inline uint32_t subsets_complement(const Subsets *subsets, uint32_t subset) {
    return subsets->number[((1U << subsets->terminals) - 1) ^ subsets->members[subset]];
}

/* About the sizes of SUBSETS_TO_CENTRE without a filter, for any number of terminals. */
typedef struct {
    double subsets, splits;
} SubsetCounts;

SubsetCounts subsets_count(uint32_t terminals);

#endif
