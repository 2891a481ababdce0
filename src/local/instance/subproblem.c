#include "src/local/instance/subproblem.h"

/* Adds what the ends of the edges bring to a tree's cost and edge sets, which have room for it. */
static bool add_values(const Subproblem *problem, const Indices *edges, Cost *cost, Indices *sets,
                       Error *error) {
    bool *is_inside;
    if (!ALLOCATE_ZEROED(is_inside, problem->graph.vertex_count, error)) return false;
    for (size_t at = 0; at < edges->count; at++) {
        InstanceEdge edge = subproblem_edge(problem, edges->items[at]);
        is_inside[edge.from] = is_inside[edge.to] = true;
    }
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        VertexValue value = problem->values[vertex];
        *cost = cost_add(*cost, is_inside[vertex] ? value.cost : value.prize);
        if (is_inside[vertex]) sets->items[sets->count++] = value.edges;
    }
    deallocate(is_inside);
    return true;
}

bool subproblem_offer(Run *run, const Subproblem *problem, const Indices *edges) {
    Cost cost = problem->fixed_cost;
    for (size_t at = 0; at < edges->count; at++)
        cost = cost_add(cost, subproblem_edge(problem, edges->items[at]).weight);
    if (cost >= run->best_cost) return true;
    Indices sets = {0};
    if (!VECTOR_RESERVE(&sets, (problem->values ? 3 : 1) * edges->count + 1, run->error))
        return false;
    sets.items[sets.count++] = problem->fixed_edges;
    for (size_t at = 0; at < edges->count; at++)
        sets.items[sets.count++] = problem->edge_sets[edges->items[at]];
    bool ok = (!problem->values || add_values(problem, edges, &cost, &sets, run->error)) &&
              (cost >= run->best_cost || run_improve(run, &sets, cost));
    VECTOR_FREE(&sets);
    return ok;
}

bool subproblem_as_instance(const Subproblem *problem, Instance *instance, Error *error) {
    uint32_t count = problem->graph.vertex_count;
    *instance = (Instance){.vertex_count = count};
    bool ok = VECTOR_RESERVE(&instance->edges, subproblem_edge_count(problem), error) &&
              (!problem->values || (ALLOCATE(instance->prizes, count, error) &&
                                    ALLOCATE(instance->vertex_costs, count, error)));
    for (uint32_t edge = 0; ok && edge < subproblem_edge_count(problem); edge++)
        instance->edges.items[instance->edges.count++] = subproblem_edge(problem, edge);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++) {
        Cost prize =
            problem->is_terminal[vertex] ? COST_INFINITE : subproblem_value(problem, vertex).prize;
        if (problem->values) {
            instance->vertex_costs[vertex] = problem->values[vertex].cost;
            instance->prizes[instance->group_count] = prize;
        }
        ok = prize == 0 || instance_add_group(instance, &vertex, 1, error);
    }
    return ok;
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
