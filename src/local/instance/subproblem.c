#include "src/local/instance/subproblem.h"

bool subproblem_offer(Run *run, const Subproblem *problem, const Indices *edges) {
    Cost cost = problem->fixed_cost;
    for (size_t at = 0; at < edges->count; at++)
        cost = cost_add(cost, subproblem_edge(problem, edges->items[at]).weight);
    if (cost >= run->best_cost) return true;
    Indices sets = {0};
    if (!VECTOR_RESERVE(&sets, edges->count + 1, run->error)) return false;
    sets.items[sets.count++] = problem->fixed_edges;
    for (size_t at = 0; at < edges->count; at++)
        sets.items[sets.count++] = problem->edge_sets[edges->items[at]];
    return run_improve(run, &sets, cost);
}

void subproblem_free(Subproblem *problem) {
    instance_free(&problem->graph);
    adjacency_free(&problem->adjacency);
    deallocate(problem->is_terminal);
    deallocate(problem->may_be_leaf);
    deallocate(problem->values);
    deallocate(problem->surcharges);
    deallocate(problem->place);
    deallocate(problem->edge_sets);
    *problem = (Subproblem){0};
}
