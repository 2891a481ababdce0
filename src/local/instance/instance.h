/* The input of the methods that need no index: a graph that one rank holds, as a list of edges, and
 * the groups to connect. It takes 16 bytes an edge. The methods leave it as it is, and work on
 * subproblems made from it. */
#ifndef STEIN_INSTANCE_INSTANCE_H
#define STEIN_INSTANCE_INSTANCE_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    uint32_t from, to;
    Cost weight; /* at least 1 */
} InstanceEdge;

/* No loops; parallel edges, isolated vertices and several components may occur. Empty if zeroed. */
typedef struct {
    uint32_t vertex_count;
    VECTOR(InstanceEdge) edges;
    /* Group g is members[group_first[g]] up to members[group_first[g + 1]]. Groups may overlap. */
    uint32_t group_count;
    Indices group_first, members;
} Instance;

bool instance_add_group(Instance *instance, const uint32_t *members, size_t count, Error *error);
void instance_free(Instance *instance);

/* A tree in an instance. Empty when zeroed. */
typedef struct {
    Indices edges;    /* positions in the instance's edges */
    uint32_t root;    /* any vertex of the tree */
    Cost cost;        /* COST_INFINITE if none was found */
    Cost lower_bound; /* equals the cost once that is proven least, or once no tree can exist */
} Solution;

typedef struct {
    double deadline; /* by clock_seconds(); 0 for none */
    uint64_t memory; /* bytes */
    uint64_t effort; /* steps of a few nanoseconds, after which to give up; 0 for no cap */
} Limits;

/* For a caller that can go on without what failed: if the failure was a limit, and not a fault,
 * clears it and returns true. */
static inline bool overcome_limit(Error *error) {
    if (error->kind != ERROR_LIMIT && error->kind != ERROR_CEILING) return false;
    *error = (Error){0};
    return true;
}

#endif
