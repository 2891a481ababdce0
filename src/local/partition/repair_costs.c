#include "src/local/partition/repair_costs.h"

enum { NEAR_TERMINALS = 3 };

typedef struct {
    uint32_t terminal;
    Cost distance;
} NearTerminal;

typedef struct {
    NearTerminal items[NEAR_TERMINALS];
    uint32_t count;
} NearTerminals;

/* Terminals in different components are joined too, at a price that nothing can pay. */
static bool span_terminals(RepairSearch *repair_search, Error *error) {
    const Subproblem *problem = &repair_search->problem;
    Run run = {.error = error};
    voronoi_grow(&run, problem, problem->is_terminal, COST_INFINITE, &repair_search->queue,
                 repair_search->nearest);
    if (!voronoi_span(&run, problem, repair_search->nearest, &repair_search->bottlenecks, NULL))
        return false;
    for (uint32_t vertex = 1; vertex < problem->graph.vertex_count; vertex++)
        if (problem->is_terminal[vertex])
            bottlenecks_join(&repair_search->bottlenecks, 0, vertex, COST_INFINITE);
    return true;
}

static bool add_vertex_costs(RepairSearch *repair_search, const Requirements *requirements,
                             uint32_t shift) {
    Instance *graph = &repair_search->problem.graph;
    InstanceEdge *edges;
    if (!requirements->costs) return true;
    if (!TAKE(&repair_search->scratch, edges, graph->edges.count, SCRATCH_RAW)) return false;
    for (size_t at = 0; at < graph->edges.count; at++) {
        edges[at] = graph->edges.items[at];
        edges[at].weight = cost_add(
            edges[at].weight,
            (requirements->costs[edges[at].from] + requirements->costs[edges[at].to]) << shift);
    }
    graph->edges.items = edges;
    return true;
}

bool repair_search_open(RepairSearch *repair_search, const Instance *instance,
                        const Requirements *requirements, uint32_t shift, Error *error) {
    *repair_search =
        (RepairSearch){.problem = {.graph = *instance, .is_terminal = requirements->is_terminal},
                       .scratch.error = error};
    repair_search->problem.graph.group_count = requirements->terminal_count;
    uint32_t count = instance->vertex_count;
    TAKE(&repair_search->scratch, repair_search->nearest, count, SCRATCH_RAW);
    TAKE(&repair_search->scratch, repair_search->distance, count, SCRATCH_RAW);
    TAKE(&repair_search->scratch, repair_search->reached, count, SCRATCH_RAW);
    bottlenecks_take(&repair_search->bottlenecks, &repair_search->scratch, count);
    if (repair_search->scratch.failed || !heap_reserve(&repair_search->queue, count, error) ||
        !add_vertex_costs(repair_search, requirements, shift) ||
        !adjacency_build(&repair_search->problem.adjacency, &repair_search->problem.graph, error))
        return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        repair_search->distance[vertex] = COST_INFINITE;
    return span_terminals(repair_search, error);
}

void repair_search_close(RepairSearch *repair_search) {
    adjacency_free(&repair_search->problem.adjacency);
    scratch_free(&repair_search->scratch);
    heap_free(&repair_search->queue);
}

/* Lowers a price to that of a path through the terminals near either end. */
static Cost through_terminals(const RepairSearch *repair_search, const NearTerminals *a,
                              const NearTerminals *b, Cost price) {
    for (uint32_t i = 0; i < a->count; i++)
        for (uint32_t j = 0; j < b->count; j++) {
            Cost ends = cost_max(a->items[i].distance, b->items[j].distance);
            if (ends >= price) break;
            Cost middle = bottleneck_between(&repair_search->bottlenecks, a->items[i].terminal,
                                             b->items[j].terminal);
            price = cost_min(price, cost_max(ends, middle));
        }
    return price;
}

/* Dijkstra from one slot. It ends at terminals, since prices past them come from the bottlenecks.
 */
static void search_from(RepairSearch *repair_search, Boundary boundary, uint32_t slot,
                        size_t effort, Cost *distances, NearTerminals *near) {
    uint32_t source = boundary.vertices[slot], reached = 0;
    NearTerminal nearest = {repair_search->nearest[source].base,
                            repair_search->nearest[source].distance};
    *near = (NearTerminals){{nearest}, nearest.terminal != NO_INDEX};
    repair_search->distance[repair_search->reached[reached++] = source] = 0;
    heap_lower(&repair_search->queue, source, 0);
    while (repair_search->queue.count > 0 && effort > 0) {
        HeapEntry first = heap_pop(&repair_search->queue);
        if (repair_search->problem.is_terminal[first.item] && first.item != source) {
            if (near->count < NEAR_TERMINALS && first.item != nearest.terminal)
                near->items[near->count++] = (NearTerminal){first.item, first.key};
            continue;
        }
        FOR_NEIGHBOURS (next, &repair_search->problem.adjacency, first.item) {
            Cost distance = first.key + next->weight;
            if (distance < repair_search->distance[next->to]) {
                if (repair_search->distance[next->to] == COST_INFINITE)
                    repair_search->reached[reached++] = next->to;
                repair_search->distance[next->to] = distance;
                heap_lower(&repair_search->queue, next->to, distance);
            }
            if (--effort == 0) break;
        }
    }
    for (uint32_t other = 0; other < boundary.size; other++)
        distances[other] = repair_search->distance[boundary.vertices[other]];
    heap_clear(&repair_search->queue);
    while (reached > 0)
        repair_search->distance[repair_search->reached[--reached]] = COST_INFINITE;
}

void repair_search_run(RepairSearch *repair_search, Boundary boundary, size_t effort,
                       RepairCosts *repair_costs) {
    NearTerminals near[JOIN_SLOTS];
    for (uint32_t a = 0; a < boundary.size; a++) {
        search_from(repair_search, boundary, a, effort, repair_costs->between[a], &near[a]);
        for (uint32_t b = 0; b < a; b++) {
            Cost direct = cost_min(repair_costs->between[a][b], repair_costs->between[b][a]);
            repair_costs->between[a][b] = repair_costs->between[b][a] =
                through_terminals(repair_search, &near[a], &near[b], direct);
        }
    }
}
