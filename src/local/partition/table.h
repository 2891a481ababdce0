/* A partial table: the forests inside a step that may be part of a cheapest tree, each known by
 * the way it partitions the boundary vertices that it touches. */
#ifndef STEIN_PARTITION_TABLE_H
#define STEIN_PARTITION_TABLE_H

#include "src/local/partition/schedule.h"

/* For hot loops over labels, which the compiler turns into vector code. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define LABEL_KERNEL __attribute__((target_clones("default", "avx2")))
#else
#define LABEL_KERNEL
#endif

/* A slot is a position in the boundary. Bit i stands for slot i. */
typedef uint32_t Slots;

/* For each slot, the lowest slot of its block. An untouched or unused slot has its own number. */
typedef struct {
    uint8_t of[JOIN_SLOTS];
} BlockLabels;

/* Labels, touched slots and groups are the state; of each state, only the cheapest is kept. */
typedef struct {
    BlockLabels labels;
    Slots touched; /* terminals always count as touched */
    Slots loose; /* leaves of the forest that cost more than they bring, and so need an edge outside
                  */
    uint64_t groups; /* the open groups that forgotten vertices serve */
    Cost
        cost; /* with the costs of the forgotten vertices that it has, and the prizes of the rest */
    uint64_t trace; /* leads back to the forest's edges: see trace.h */
} Entry;

typedef struct {
    VECTOR(Entry) entries;     /* by ascending cost, once pruned */
    uint32_t terminals_inside; /* those that are forgotten */
    Cost prizes_inside;        /* the same */
} Table;

static inline Slots slot_bit(uint32_t slot) {
    return (Slots)1 << slot;
}

static inline Slots slots_below(uint32_t count) {
    return (Slots)(((uint64_t)1 << count) - 1);
}

/* Removes and returns the lowest of slots that are not empty. */
static inline uint32_t slots_take(Slots *slots) {
    uint32_t slot = (uint32_t)__builtin_ctz(*slots);
    *slots &= *slots - 1;
    return slot;
}

static inline BlockLabels labels_apart(void) {
    BlockLabels labels;
    for (uint32_t slot = 0; slot < JOIN_SLOTS; slot++)
        labels.of[slot] = (uint8_t)slot;
    return labels;
}

/* Merges the blocks of two slots; false if they are one already. */
static inline bool labels_merge(BlockLabels *labels, uint32_t a, uint32_t b) {
    uint8_t x = labels->of[a], y = labels->of[b], low = x < y ? x : y, high = x < y ? y : x;
    if (x == y) return false;
    for (uint32_t slot = 0; slot < JOIN_SLOTS; slot++)
        labels->of[slot] = labels->of[slot] == high ? low : labels->of[slot];
    return true;
}

/* For each label, the touched slots that bear it. */
static inline void entry_blocks(const Entry *entry, Slots blocks[JOIN_SLOTS]) {
    for (uint32_t slot = 0; slot < JOIN_SLOTS; slot++)
        blocks[slot] = 0;
    for (Slots rest = entry->touched; rest;) {
        uint32_t slot = slots_take(&rest);
        blocks[entry->labels.of[slot]] |= slot_bit(slot);
    }
}

#endif
