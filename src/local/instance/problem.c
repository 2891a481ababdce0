#include "src/local/instance/problem.h"

bool problem_offer(Run *run, const Problem *problem, const Indices *edges) {
    Cost cost = problem->fixed_cost;
    for (size_t at = 0; at < edges->count; at++)
        cost = cost_add(cost, problem_edge(problem, edges->items[at]).weight);
    if (cost >= run->best_cost) return true;
    run->best_cost = cost;
    run->best_edges.count = 0;
    bool ok = run_unfold(run, problem->fixed_bundle);
    for (size_t at = 0; ok && at < edges->count; at++)
        ok = run_unfold(run, problem->bundles[edges->items[at]]);
    return ok;
}

void problem_free(Problem *problem) {
    instance_free(&problem->graph);
    adjacency_free(&problem->adjacency);
    deallocate(problem->is_terminal);
    deallocate(problem->place);
    deallocate(problem->bundles);
    *problem = (Problem){0};
}
