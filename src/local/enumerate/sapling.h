/* A tree while it grows. It starts at a root and gains one path at a time, each aimed at a group
 * that it lacks. A path to a terminal just ends there. A path to an open group ends in a leaf that
 * is to stay a leaf and the group's only member, so that group is banned from then on. */
#ifndef STEIN_ENUMERATE_SAPLING_H
#define STEIN_ENUMERATE_SAPLING_H

#include "src/local/enumerate/arena.h"

/* One step of growth. Steps form a search tree, in which each stands for the sapling so far. */
typedef struct {
    uint32_t before; /* NO_INDEX for a root */
    GroupSet target; /* of its path; for a root, the open group that it alone serves, or none */
    Neighbour step;  /* a root has the edge NO_INDEX */
} Shoot;

typedef struct {
    const Arena *arena;
    Indices vertices, edges; /* from the tip back to the root, and then as they are added */
    bool *has_vertex;        /* [vertices of the arena] */
    uint32_t tip;
    GroupSet lacking, banned, target; /* the target is banned already, if it is open */
    Cost cost;
    /* [sets]: the cheapest tree, and the cheapest forest, that adds those lacking groups. */
    Cost *one_branch, *branches;
} Sapling;

/* The caller closes it, also after a failure. */
bool sapling_open(Sapling *sapling, const Arena *arena, Error *error);
void sapling_close(Sapling *sapling);

/* Replaces the sapling by the one that a step stands for. Its branches are not yet priced. */
bool sapling_restore(Sapling *sapling, const Shoot *steps, uint32_t step, Error *error);
bool sapling_grow(Sapling *sapling, const Shoot *shoot, Error *error);

/* Prices the branches at all vertices, or anew after the tip was added. Both return their work. */
uint64_t sapling_price(Sapling *sapling, const Cost *const *rows);
uint64_t sapling_price_tip(Sapling *sapling, const Cost *const *rows);

/* Whether a branch may start at a vertex. */
static inline bool sapling_may_fork(const Sapling *sapling, uint32_t vertex) {
    return !(sapling->arena->groups[vertex] & sapling->banned);
}

/* Whether a path to `target` may step on a vertex. */
static inline bool sapling_may_enter(const Sapling *sapling, uint32_t vertex, GroupSet target) {
    return !sapling->has_vertex[vertex] &&
           !(sapling->arena->groups[vertex] & sapling->banned & ~target);
}

#endif
