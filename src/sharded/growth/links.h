/* The edges outside the core on which growth runs, by tail.
 *
 * The index stores a bag's arcs upwards only, but a label must also move down to where a tree
 * branches. So the bags that may hold a branch get their arcs in both directions, as links. Those
 * that no terminal lies under are the same for every query; the others are the bags above the
 * terminals. The cost of either table is linear in its links. */
#ifndef STEIN_GROWTH_LINKS_H
#define STEIN_GROWTH_LINKS_H

#include "src/base/hash_index.h"
#include "src/base/id_map.h"
#include "src/index/core.h"
#include "src/index/groups.h"
#include "src/index/skeleton.h"
#include "src/sharded/growth/detours.h"

/* Its ends are nodes of skeleton.h. It stands for an arc, given by its lower end and a place in
 * that bag. Or its `node` is NO_INDEX, and it is a displaced edge of the detours, whose head is
 * NO_INDEX too if it lies in another shard. */
typedef struct {
    Cost weight;
    uint32_t tail, head;
    uint32_t node, position;
} Link;

typedef struct {
    uint32_t tail, first;
} LinkRun;

/* Empty when zeroed. */
typedef struct {
    VECTOR(Link) links;   /* those of one tail lie together, and ascend by weight */
    VECTOR(LinkRun) runs; /* one for each tail, and one more for the end */
    HashIndex run_of_tail;
    Cost lightest;
    /* Used while the table is filled. */
    VECTOR(Link) unsorted;
    size_t node_count;
    Indices run_of_link;
    IdMap listed;
} LinkTable;

/* Which bags have links. */
typedef enum {
    /* The skeleton's, which are those where a tree may branch, with the arcs that paths need. */
    LINKS_FOR_TREES,
    /* A path has no branch, so only the bags above the terminals. Needs an index without
     * separators. */
    LINKS_FOR_PATHS,
    /* The skeleton leaves out what a way through a higher vertex can replace, and that vertex may
     * be avoided. So these are all bags of more than two arcs, with all their arcs. */
    LINKS_FOR_DETOURS,
    LINK_KINDS
} LinkKind;

/* What links are read from. */
typedef struct {
    const Bags *bags;
    const Core *core;
    const Skeleton *skeleton;
    const Detours *detours;
    IdMap ghost_of_ref; /* filled when detours are first listed; the owner frees it */
} LinkSource;

/* The links that every query of this kind has. */
bool links_of_any_query(LinkTable *table, LinkSource *source, LinkKind kind, Error *error);

/* After that: the further links that the shard's members and the detours bring. */
bool links_above_members(LinkTable *table, const LinkSource *source, LinkKind kind,
                         const Groups *groups, Error *error);

void links_free(LinkTable *table);

static inline uint64_t hash_of_node(uint32_t node) {
    return node * UINT64_C(0x9e3779b97f4a7c15) >> 32;
}

/* The run of a tail's links; NULL if it has none. The next run tells where they end. */
static inline const LinkRun *links_find(const LinkTable *table, uint32_t tail) {
    if (table->links.count == 0) return NULL;
    HashProbe probe = hash_index_probe(&table->run_of_tail, hash_of_node(tail));
    for (uint32_t at; hash_probe_next(&probe, &at);)
        if (table->runs.items[at].tail == tail) return &table->runs.items[at];
    return NULL;
}

#endif
