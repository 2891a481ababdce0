/* The input of the methods that need no index: a graph that one rank holds, as a list of edges, and
 * the groups to connect. It takes 16 bytes an edge. The methods leave it as it is, and work on
 * subproblems made from it. */
#ifndef STEIN_INSTANCE_INSTANCE_H
#define STEIN_INSTANCE_INSTANCE_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    uint32_t from, to;
    Cost weight; /* at least 1, except for the methods that heed prizes */
} InstanceEdge;

/* No loops; parallel edges, isolated vertices and several components may occur. Empty if zeroed. */
typedef struct {
    uint32_t vertex_count;
    VECTOR(InstanceEdge) edges;
    /* Group g is members[group_first[g]] up to members[group_first[g + 1]]. Groups may overlap. */
    uint32_t group_count;
    Indices group_first, members;
    /* The portfolio and the partition method heed these. They minimise the weights and the vertex
     * costs of a tree, plus the prizes of the groups that it misses. */
    Cost *prizes;       /* [group_count] COST_INFINITE for a required group; NULL if all are */
    Cost *vertex_costs; /* [vertex_count]; NULL if all are 0 */
} Instance;

/* NOLINTBEGIN(bugprone-macro-parentheses): `member` is the name of a new variable */
#define FOR_MEMBERS(member, instance, group)                                                       \
    for (const uint32_t *member =                                                                  \
             (instance)->members.items + (instance)->group_first.items[group];                     \
         member < (instance)->members.items + (instance)->group_first.items[(group) + 1];          \
         member++)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline uint32_t instance_group_size(const Instance *instance, uint32_t group) {
    return instance->group_first.items[group + 1] - instance->group_first.items[group];
}

static inline bool instance_requires(const Instance *instance, uint32_t group) {
    return !instance->prizes || instance->prizes[group] == COST_INFINITE;
}

static inline Cost instance_vertex_cost(const Instance *instance, uint32_t vertex) {
    return instance->vertex_costs ? instance->vertex_costs[vertex] : 0;
}

/* Whether it has no prizes, no vertex costs and no weight of 0. Takes O(m). */
bool instance_is_plain(const Instance *instance);

/* The vertex costs of these vertices, plus the prizes of the groups that they miss. */
Cost instance_penalty(const Instance *instance, const bool *is_inside);

/* The caller adds its prize, if there are prizes. */

bool instance_add_group(Instance *instance, const uint32_t *members, size_t count, Error *error);
void instance_free(Instance *instance);

/* A tree in an instance. Empty when zeroed. */
typedef struct {
    Indices edges;    /* positions in the instance's edges */
    uint32_t root;    /* any vertex of the tree */
    Cost cost;        /* with the penalty of its vertices; COST_INFINITE if none was found */
    Cost lower_bound; /* equals the cost once that is proven least, or once no tree can exist */
} Solution;

typedef struct {
    double deadline; /* by clock_seconds(); 0 for none */
    uint64_t memory; /* bytes */
    uint64_t effort; /* steps of a few nanoseconds, after which to give up; 0 for no cap */
} Limits;

/* Only the edges that stand for the cost of a tree can add up to COST_INFINITE. */
static inline bool refuse_overflow(Error *error) {
    return FAIL(error, ERROR_LIMIT,
                "the costs of this forest are too large to add up exactly; use a smaller "
                "--tree-cost, or weights and prizes with fewer digits");
}

/* For a caller that can go on without what failed: if the failure was a limit, and not a fault,
 * clears it and returns true. */
static inline bool overcome_limit(Error *error) {
    if (error->kind != ERROR_LIMIT && error->kind != ERROR_CEILING) return false;
    *error = (Error){0};
    return true;
}

#endif
