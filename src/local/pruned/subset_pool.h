/* The subsets of the terminals that the search has met, as bit sets, numbered from 0. A look-up
 * takes O(k / 64) expected steps. */
#ifndef STEIN_PRUNED_SUBSET_POOL_H
#define STEIN_PRUNED_SUBSET_POOL_H

#include "src/base/bits.h"
#include "src/base/id_map.h"
#include "src/base/memory.h"

typedef struct {
    uint32_t words; /* of 64 bits in one subset */
    uint32_t count;
    /* [(count + 1) * words] the last is the draft, which the caller fills before a look-up. */
    VECTOR(uint64_t) bits;
    IdMap numbers;
} SubsetPool;

static inline uint64_t *subset_bits(const SubsetPool *subsets, uint32_t subset) {
    return subsets->bits.items + (size_t)subset * subsets->words;
}

static inline uint64_t *subset_pool_draft(const SubsetPool *subsets) {
    return subset_bits(subsets, subsets->count);
}

static inline bool subset_has(const SubsetPool *subsets, uint32_t subset, uint32_t terminal) {
    return has_bit(subset_bits(subsets, subset), terminal);
}

/* Starts with the single terminals, each as the subset of its own number. */
bool subset_pool_start(SubsetPool *subsets, uint32_t terminal_count, Error *error);

/* Makes the draft the union of two subsets. False if they overlap. */
static inline bool subset_pool_draft_union(const SubsetPool *subsets, uint32_t a, uint32_t b) {
    const uint64_t *left = subset_bits(subsets, a), *right = subset_bits(subsets, b);
    uint64_t *draft = subset_pool_draft(subsets), overlap = 0;
    for (uint32_t word = 0; word < subsets->words; word++) {
        overlap |= left[word] & right[word];
        draft[word] = left[word] | right[word];
    }
    return overlap == 0;
}

void subset_pool_complement_draft(const SubsetPool *subsets, uint32_t terminal_count);

/* The draft's number; NO_INDEX if it has none. */
uint32_t subset_pool_find(const SubsetPool *subsets);
/* The draft's number, which is the next if it is new; NO_INDEX on failure. */
uint32_t subset_pool_add(SubsetPool *subsets, Error *error);

size_t subset_pool_bytes(const SubsetPool *subsets);
void subset_pool_free(SubsetPool *subsets);

#endif
