/* A Steiner query and its answer, in terms of bags. Both are the same on every rank of a team. */
#ifndef STEIN_QUERY_QUERY_H
#define STEIN_QUERY_QUERY_H

#include "src/base/memory.h"
#include "src/index/edges.h"
#include "src/index/groups.h"

/* What a user can ask for, and an answer reports. src/plan/methods.c has the names. */
typedef enum {
    METHOD_AUTO,
    METHOD_CLIMB,
    METHOD_SWEEP,
    METHOD_PRUNED,
    METHOD_PARTITION,
    METHOD_BOUNDED,
    METHOD_GROWTH,
    METHOD_ENUMERATE, /* what serves a query for several trees */
} Method;

typedef enum { SIMD_AUTO, SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 } Simd;

/* The prize of a group that the tree must touch. */
#define PRIZE_REQUIRED COST_INFINITE

/* A negative prize: what a tree pays for holding the vertex. */
typedef struct {
    BagId vertex;
    Cost cost;
} VertexCost;

/* What a query minimises besides the weight of its edges; zeroed for a plain Steiner tree.
 *
 * Prizes may have more decimals than the index's weights, so the objective has a unit of its own:
 * an edge or a tree of Cost c weighs (c / weight_unit) * weight_factor in it, which may be 0. The
 * edges of any forest and all the amounts here add up to less than COST_INFINITE. */
typedef struct {
    const Cost
        *prizes; /* [groups.count] the loss if the group is missed; NULL if all are required */
    const VertexCost *vertex_costs; /* [vertex_cost_count] ascending by vertex */
    size_t vertex_cost_count;
    bool has_tree_cost; /* several trees are allowed, and each costs `tree_cost` */
    Cost tree_cost;
    Cost weight_unit, weight_factor; /* both at least 1, unless the objective is plain */
} Objective;

static inline bool objective_is_plain(const Objective *objective) {
    return !objective->prizes && objective->vertex_cost_count == 0 && !objective->has_tree_cost;
}

static inline Cost objective_weight(const Objective *objective, Cost cost) {
    return cost >= COST_INFINITE ? cost : cost / objective->weight_unit * objective->weight_factor;
}

typedef struct {
    Groups groups; /* none empty; a method gets at least two, each sorted, and no two equal */
    Objective objective;
    bool forest;          /* a tree in each component that has a required group */
    const BagId *avoided; /* [avoided_count] ascending; no tree holds one, and no group does */
    size_t avoided_count;
    Method method;
    Simd simd;
    uint32_t top;          /* how many trees to list; 0 and 1 ask for the cheapest */
    double deadline;       /* by this rank's clock_seconds(); 0 for none */
    uint64_t memory_limit; /* bytes that this query may take on one rank */
    /* Set by the planner. A method gives up after about `effort` steps of a few nanoseconds each,
     * counted over all ranks; 0 for no cap. Unlike a deadline, that repeats from run to run. */
    uint64_t effort;
    Cost known_cost; /* of some tree that an earlier method found; 0 if there is none */
    /* A decomposition that came with the graph, as an elimination order; NULL if there is none. */
    const BagId *given_order;
    size_t given_order_count;
} Query;

typedef VECTOR(InputEdge) InputEdges;

/* A tree, or where the query allows several, a forest. */
typedef struct {
    InputEdges edges;
    BagId root;                /* any vertex of the tree: the only one, if there are no edges */
    VECTOR(BagId) other_roots; /* a vertex of each further tree of a forest */
    Cost cost;                 /* of the edges; COST_INFINITE if no tree exists */
    Cost objective;   /* the value that was minimised, in its unit; unused for a plain objective */
    Cost lower_bound; /* on the cost, or unless the objective is plain, on `objective` */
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

/* Whether the query asks for one tree of least weight in the whole graph, as every method can. */
static inline bool query_is_plain(const Query *query) {
    return objective_is_plain(&query->objective) && !query->forest && query->avoided_count == 0;
}

/* What the query minimises, and the tree's lower bound refers to. */
static inline Cost tree_value(const Tree *tree, const Query *query) {
    bool is_cost = objective_is_plain(&query->objective) || tree->cost >= COST_INFINITE;
    return is_cost ? tree->cost : tree->objective;
}

/* Whether an edge of the tree ends in an avoided vertex. */
bool tree_holds_avoided(const Tree *tree, const Query *query);

/* Leaves no tree and no bound, and keeps the memory. */
void tree_clear(Tree *tree);
void tree_free(Tree *tree);
void answer_free(Answer *answer);

#endif
