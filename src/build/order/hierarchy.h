/* The binary tree along which a narrow graph is divided among the shards.
 *
 * Separators halve the graph into 2^depth cells, and each shard gets a run of them. A region is a
 * node of that tree: 1 is the root, and 2r and 2r + 1 are the halves of r. A region that lies in
 * one shard is part of that shard's interior, and is not split. */
#ifndef STEIN_ORDER_HIERARCHY_H
#define STEIN_ORDER_HIERARCHY_H

#include "src/base/types.h"

enum { ROOT_REGION = 1 };

typedef struct {
    uint32_t shards, depth;
} Hierarchy;

/* Cells that do not divide evenly among the shards are made smaller, for balance. */
static inline Hierarchy hierarchy_for(uint32_t shards) {
    uint32_t depth = 0;
    while (1U << depth < shards)
        depth++;
    return (Hierarchy){shards, depth + (1U << depth != shards)};
}

static inline uint32_t region_level(uint32_t region) {
    return 31 - (uint32_t)__builtin_clz(region);
}

static inline uint32_t hierarchy_shard_of_cell(Hierarchy hierarchy, uint32_t cell) {
    return (uint32_t)((2 * (uint64_t)cell + 1) * hierarchy.shards >> (hierarchy.depth + 1));
}

static inline uint32_t hierarchy_first_shard(Hierarchy hierarchy, uint32_t region) {
    uint32_t leaf = region << (hierarchy.depth - region_level(region));
    return hierarchy_shard_of_cell(hierarchy, leaf - (1U << hierarchy.depth));
}

static inline uint32_t hierarchy_last_shard(Hierarchy hierarchy, uint32_t region) {
    uint32_t leaf = ((region + 1) << (hierarchy.depth - region_level(region))) - 1;
    return hierarchy_shard_of_cell(hierarchy, leaf - (1U << hierarchy.depth));
}

static inline bool hierarchy_splits(Hierarchy hierarchy, uint32_t region) {
    return hierarchy_first_shard(hierarchy, region) != hierarchy_last_shard(hierarchy, region);
}

/* The first shard that has no cell before the region. From it to the last, the shards of a region
 * that splits are free to work for it: no other region of its level has a claim on them. */
static inline uint32_t hierarchy_first_worker(Hierarchy hierarchy, uint32_t region) {
    bool leftmost = (region & (region - 1)) == 0;
    return leftmost ? 0 : hierarchy_last_shard(hierarchy, region - 1) + 1;
}

static inline uint32_t hierarchy_separator_shard(Hierarchy hierarchy, uint32_t region) {
    return hierarchy_last_shard(hierarchy, 2 * region);
}

static inline uint32_t hierarchy_separator_stage(Hierarchy hierarchy, uint32_t region) {
    return hierarchy.depth - region_level(region);
}

#endif
