/* A Steiner query and its answer, in terms of bags. Both are the same on every rank of a team. */
#ifndef STEIN_QUERY_QUERY_H
#define STEIN_QUERY_QUERY_H

#include "src/base/memory.h"
#include "src/index/edges.h"
#include "src/index/groups.h"

typedef enum {
    METHOD_AUTO,
    METHOD_CLIMB,
    METHOD_SWEEP,
    METHOD_PRUNED,
    METHOD_PARTITION,
    METHOD_BOUNDED,
    METHOD_ENUMERATE, /* what serves a query for several trees */
} Method;

typedef enum { SIMD_AUTO, SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 } Simd;

typedef struct {
    Groups groups; /* none empty; a method gets at least two, each sorted, and no two equal */
    Method method;
    Simd simd;
    uint32_t top;          /* how many trees to list; 0 and 1 ask for the cheapest */
    double deadline;       /* by this rank's clock_seconds(); 0 for none */
    uint64_t memory_limit; /* bytes that this query may take on one rank */
    uint64_t effort;       /* as in PortfolioOptions; set by the planner */
    /* A decomposition that came with the graph, as an elimination order; NULL if there is none. */
    const BagId *given_order;
    size_t given_order_count;
} Query;

typedef VECTOR(InputEdge) InputEdges;

typedef struct {
    InputEdges edges;
    BagId root; /* any vertex of the tree: the only one, if there are no edges */
    Cost cost;  /* COST_INFINITE if no tree exists */
    Cost lower_bound;
} Tree;

/* Reusable from query to query; empty when zeroed. */
typedef struct {
    Tree tree;
    VECTOR(Tree) runners_up; /* the further trees of a `top` query, by cost */
    Method method;           /* the one that gave the tree */
    /* If no tree exists: for each group, the first group that it shares a component with. */
    Indices sides;
    uint64_t tables_sent; /* partial tables that this rank sent to another */
} Answer;

void answer_free(Answer *answer);

#endif
