/* A tree while it grows. It starts at a root and gains one path at a time, each aimed at a group
 * that it lacks. A path to a terminal just ends there. A path to an open group ends in a leaf that
 * is to stay a leaf and the group's only member, so that group is banned from then on. An open
 * group is one with a choice of members. Pricing its branches takes O(2^k) for each vertex, and
 * O(3^k). */
#ifndef STEIN_ENUMERATE_PARTIAL_TREE_H
#define STEIN_ENUMERATE_PARTIAL_TREE_H

#include "src/local/enumerate/listing_graph.h"

/* One step of growth. Steps form a search tree, in which each stands for the partial tree so far.
 */
typedef struct {
    uint32_t before; /* NO_INDEX for a root */
    GroupSet target; /* of its path; for a root, the open group that it alone serves, or none */
    Neighbour step;  /* a root has the edge NO_INDEX */
} TreeStep;

typedef struct {
    const ListingGraph *graph;
    Indices vertices, edges; /* from the tip back to the root, and then as they are added */
    bool *has_vertex;        /* [vertices of the listing graph] */
    uint32_t tip;
    GroupSet lacking, banned, target; /* the target is banned already, if it is open */
    Cost cost;
    /* [sets]: the cheapest tree, and the cheapest forest, that adds those lacking groups. */
    Cost *one_branch, *branches;
} PartialTree;

/* The caller closes it, also after a failure. */
bool partial_tree_open(PartialTree *partial, const ListingGraph *graph, Error *error);
void partial_tree_close(PartialTree *partial);

/* Replaces the partial tree by the one that a step stands for. Its branches are not yet priced. */
bool partial_tree_restore(PartialTree *partial, const TreeStep *steps, uint32_t step, Error *error);
bool partial_tree_grow(PartialTree *partial, const TreeStep *move, Error *error);

/* Prices the branches at all vertices, or anew after the tip was added. Both return their work. */
uint64_t partial_tree_price(PartialTree *partial, const Cost *const *rows);
uint64_t partial_tree_price_tip(PartialTree *partial, const Cost *const *rows);

/* Whether a branch may start at a vertex. */
static inline bool partial_tree_may_fork(const PartialTree *partial, uint32_t vertex) {
    return !(partial->graph->groups[vertex] & partial->banned);
}

/* Whether a path to `target` may step on a vertex. */
static inline bool partial_tree_may_enter(const PartialTree *partial, uint32_t vertex,
                                          GroupSet target) {
    return !partial->has_vertex[vertex] &&
           !(partial->graph->groups[vertex] & partial->banned & ~target);
}

#endif
