/* What is left of an instance after some reductions or branching: a connected graph with no
 * parallel edges, plain terminals, and some edges that are already fixed. It takes about 16 bytes a
 * vertex and 52 an edge.
 *
 * The best tree so far is kept in the Run, so a subproblem need only hold the trees that are
 * strictly cheaper: if there are such, then it holds a cheapest one. */
#ifndef STEIN_INSTANCE_SUBPROBLEM_H
#define STEIN_INSTANCE_SUBPROBLEM_H

#include "src/local/instance/adjacency.h"
#include "src/local/instance/run.h"

/* Empty when zeroed. Made by src/local/reduce/edit.h. */
typedef struct {
    Instance graph; /* each group is one terminal; at least two, unless the problem is closed */
    Adjacency adjacency;
    bool *is_terminal;  /* [vertices] */
    uint32_t *place;    /* [vertices] in the caller's order of elimination */
    EdgeSet *edge_sets; /* [edges] */
    EdgeSet fixed_edges;
    Cost fixed_cost;
    Cost lower_bound; /* on its trees, with the fixed cost */
} Subproblem;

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

/* Makes these edges, which connect the terminals, the best tree if they beat it. */
bool subproblem_offer(Run *run, const Subproblem *problem, const Indices *edges);

void subproblem_free(Subproblem *problem);

#endif
