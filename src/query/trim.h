/* Makes a forest with no spare leaf from a set of edges, in O(m log m).
 *
 * A leaf is spare if each group that it is in has another member in the forest. Dropping one may
 * make another leaf needed, so the leaf on the heaviest edge goes first. */
#ifndef STEIN_QUERY_TRIM_H
#define STEIN_QUERY_TRIM_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    uint32_t from, to;
    Cost weight;
    size_t id; /* the caller's */
} TrimEdge;

typedef struct {
    uint32_t vertex, group;
} Membership;

/* Vertices and groups are numbered from 0. Empty when zeroed. */
typedef struct {
    uint32_t vertex_count, group_count;
    VECTOR(TrimEdge) edges;
    /* Of the vertices that the edges or the roots hold, by ascending group. */
    VECTOR(Membership) memberships;
    Indices roots; /* may repeat; one without an edge is a tree by itself */
} Trimming;

/* Drops each edge that closes a cycle with those before it, and then the spare leaves. The edges
 * keep their order. Leaves one root for each tree that had any: the first, or where that was
 * dropped, the nearest vertex that is left. */
bool trim_forest(Trimming *forest, Error *error);
void trimming_free(Trimming *forest);

#endif
