#include "src/local/partition/prices.h"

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
static bool span_terminals(Pricer *pricer, Error *error) {
    const Problem *problem = &pricer->problem;
    Run run = {.error = error};
    voronoi_grow(&run, problem, problem->is_terminal, COST_INFINITE, &pricer->queue,
                 pricer->nearest);
    if (!voronoi_span(&run, problem, pricer->nearest, &pricer->bottlenecks, NULL)) return false;
    for (uint32_t vertex = 1; vertex < problem->graph.vertex_count; vertex++)
        if (problem->is_terminal[vertex])
            bottlenecks_join(&pricer->bottlenecks, 0, vertex, COST_INFINITE);
    return true;
}

bool pricer_open(Pricer *pricer, const Instance *instance, const Demands *demands, Error *error) {
    *pricer = (Pricer){.problem = {.graph = *instance, .is_terminal = demands->is_terminal},
                       .scratch.error = error};
    pricer->problem.graph.group_count = demands->terminal_count;
    uint32_t count = instance->vertex_count;
    TAKE(&pricer->scratch, pricer->nearest, count, SCRATCH_RAW);
    TAKE(&pricer->scratch, pricer->distance, count, SCRATCH_RAW);
    TAKE(&pricer->scratch, pricer->reached, count, SCRATCH_RAW);
    bottlenecks_take(&pricer->bottlenecks, &pricer->scratch, count);
    if (pricer->scratch.failed || !heap_reserve(&pricer->queue, count, error) ||
        !adjacency_build(&pricer->problem.adjacency, instance, error))
        return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        pricer->distance[vertex] = COST_INFINITE;
    return span_terminals(pricer, error);
}

void pricer_close(Pricer *pricer) {
    adjacency_free(&pricer->problem.adjacency);
    scratch_free(&pricer->scratch);
    heap_free(&pricer->queue);
}

/* Lowers a price to that of a path through the terminals near either end. */
static Cost through_terminals(const Pricer *pricer, const NearTerminals *a, const NearTerminals *b,
                              Cost price) {
    for (uint32_t i = 0; i < a->count; i++)
        for (uint32_t j = 0; j < b->count; j++) {
            Cost ends = cost_max(a->items[i].distance, b->items[j].distance);
            if (ends >= price) break;
            Cost middle = bottleneck_between(&pricer->bottlenecks, a->items[i].terminal,
                                             b->items[j].terminal);
            price = cost_min(price, cost_max(ends, middle));
        }
    return price;
}

/* Dijkstra from one slot. It ends at terminals, since prices past them come from the bottlenecks.
 */
static void search_from(Pricer *pricer, Boundary boundary, uint32_t slot, size_t effort,
                        Cost *distances, NearTerminals *near) {
    uint32_t source = boundary.vertices[slot], reached = 0;
    NearTerminal nearest = {pricer->nearest[source].base, pricer->nearest[source].distance};
    *near = (NearTerminals){{nearest}, nearest.terminal != NO_INDEX};
    pricer->distance[pricer->reached[reached++] = source] = 0;
    heap_lower(&pricer->queue, source, 0);
    while (pricer->queue.count > 0 && effort > 0) {
        HeapEntry first = heap_pop(&pricer->queue);
        if (pricer->problem.is_terminal[first.item] && first.item != source) {
            if (near->count < NEAR_TERMINALS && first.item != nearest.terminal)
                near->items[near->count++] = (NearTerminal){first.item, first.key};
            continue;
        }
        FOR_NEIGHBOURS (next, &pricer->problem.adjacency, first.item) {
            Cost distance = first.key + next->weight;
            if (distance < pricer->distance[next->to]) {
                if (pricer->distance[next->to] == COST_INFINITE)
                    pricer->reached[reached++] = next->to;
                pricer->distance[next->to] = distance;
                heap_lower(&pricer->queue, next->to, distance);
            }
            if (--effort == 0) break;
        }
    }
    for (uint32_t other = 0; other < boundary.size; other++)
        distances[other] = pricer->distance[boundary.vertices[other]];
    heap_clear(&pricer->queue);
    while (reached > 0)
        pricer->distance[pricer->reached[--reached]] = COST_INFINITE;
}

void pricer_quote(Pricer *pricer, Boundary boundary, size_t effort, Prices *prices) {
    NearTerminals near[JOIN_SLOTS];
    for (uint32_t a = 0; a < boundary.size; a++) {
        search_from(pricer, boundary, a, effort, prices->between[a], &near[a]);
        for (uint32_t b = 0; b < a; b++) {
            Cost direct = cost_min(prices->between[a][b], prices->between[b][a]);
            prices->between[a][b] = prices->between[b][a] =
                through_terminals(pricer, &near[a], &near[b], direct);
        }
    }
}
