/* What is left of an instance after some reductions or branching: a graph with no parallel edges,
 * terminals that are single vertices, and some edges that are already fixed. It takes about 16
 * bytes a vertex and 52 an edge.
 *
 * A plain subproblem is a Steiner tree problem with positive weights. Any other is a
 * prize-collecting one, in which a tree also pays the costs of its vertices and the prizes of those
 * that it leaves out. That may have no terminal, and only then may the graph have several
 * components. Reductions can turn it into a plain one.
 *
 * The best tree so far is kept in the Run, so a subproblem need only hold the trees that are
 * strictly cheaper: if there are such, then it holds a cheapest one. Trees of one vertex have been
 * offered already. */
#ifndef STEIN_INSTANCE_SUBPROBLEM_H
#define STEIN_INSTANCE_SUBPROBLEM_H

#include "src/local/instance/adjacency.h"
#include "src/local/instance/run.h"

/* One of the prize and the cost is 0, and both are at a terminal. */
typedef struct {
    Cost prize, cost;
    EdgeSet edges; /* what a tree gains with the vertex, if others were merged into it */
} VertexValue;

#define NO_VALUE ((VertexValue){0, 0, EMPTY_EDGE_SET})

/* Empty when zeroed. Made by src/local/reduce/edit.h. */
typedef struct {
    Instance graph; /* each group is one terminal */
    Adjacency adjacency;
    bool *is_terminal;  /* [vertices] */
    uint32_t *place;    /* [vertices] in the caller's order of elimination */
    EdgeSet *edge_sets; /* [edges] */
    EdgeSet fixed_edges;
    Cost fixed_cost;
    Cost lower_bound; /* on its trees, with the fixed cost */
    /* [vertices] the terminals, and the vertices whose prize exceeds their lightest edge. Some
     * cheapest tree has no other leaves. At least two, unless the subproblem is closed. */
    bool *may_be_leaf;
    uint32_t leaf_count;
    VertexValue *values; /* [vertices]; NULL if it is plain */
    /* [vertices] cost - min(prize, lightest edge): what a path pays for entering the vertex, beside
     * the edge's weight. Their sum is never negative. NULL if it is plain. */
    int64_t *surcharges;
    Cost total_prize;
} Subproblem;

static inline bool subproblem_is_plain(const Subproblem *problem) {
    return !problem->values;
}

static inline VertexValue subproblem_value(const Subproblem *problem, uint32_t vertex) {
    return problem->values ? problem->values[vertex] : NO_VALUE;
}

/* The length of a step along an edge of this weight into this vertex. */
static inline Cost subproblem_step(const Subproblem *problem, Cost weight, uint32_t vertex) {
    return problem->surcharges ? (Cost)((int64_t)weight + problem->surcharges[vertex]) : weight;
}

static inline uint32_t subproblem_terminal_count(const Subproblem *problem) {
    return problem->graph.group_count;
}

static inline uint32_t subproblem_terminal(const Subproblem *problem, uint32_t number) {
    return problem->graph.members.items[number];
}

static inline uint32_t subproblem_edge_count(const Subproblem *problem) {
    return (uint32_t)problem->graph.edges.count;
}

static inline InstanceEdge subproblem_edge(const Subproblem *problem, uint32_t edge) {
    return problem->graph.edges.items[edge];
}

static inline uint32_t subproblem_other_end(const Subproblem *problem, uint32_t edge,
                                            uint32_t vertex) {
    return subproblem_edge(problem, edge).from ^ subproblem_edge(problem, edge).to ^ vertex;
}

/* Whether it is known to hold no better tree. Nothing else may be asked of a closed problem. */
static inline bool subproblem_is_closed(const Run *run, const Subproblem *problem) {
    return problem->lower_bound >= run->best_cost;
}

/* Whether there is still work to do on it, and time for that. */
static inline bool subproblem_is_open(Run *run, const Subproblem *problem) {
    return !subproblem_is_closed(run, problem) && !run_is_over(run);
}

/* A tree of the problem is better only if it costs less than this. */
static inline Cost subproblem_budget(const Run *run, const Subproblem *problem) {
    return run->best_cost - cost_min(problem->fixed_cost, run->best_cost);
}

/* Records that no tree of the problem costs less than `cost`, the fixed edges aside. */
static inline void subproblem_raise_bound(Subproblem *problem, Cost cost) {
    problem->lower_bound = cost_max(problem->lower_bound, cost_add(problem->fixed_cost, cost));
}

/* Makes these edges, which connect the terminals, the best tree if they beat
 * it. */
bool subproblem_offer(Run *run, const Subproblem *problem, const Indices *edges);

/* A copy, with the prizes and vertex costs. The caller frees it, also after a failure. */
bool subproblem_as_instance(const Subproblem *problem, Instance *instance, Error *error);

void subproblem_free(Subproblem *problem);

#endif
