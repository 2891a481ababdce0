#include "src/local/instance/voronoi.h"

#include "src/base/keyed_sort.h"

static void spread(const Subproblem *problem, uint32_t vertex, Cost radius, Heap *heap,
                   Nearest *nearest) {
    Nearest here = nearest[vertex];
    FOR_NEIGHBOURS (next, &problem->adjacency, vertex) {
        Cost distance = here.distance + subproblem_step(problem, next->weight, next->to);
        if (distance >= nearest[next->to].distance || distance > radius) continue;
        nearest[next->to] = (Nearest){distance, here.base, next->edge};
        heap_lower(heap, next->to, distance);
    }
}

void voronoi_grow(Run *run, const Subproblem *problem, const bool *is_source, Cost radius,
                  Heap *heap, Nearest *nearest) {
    uint32_t count = problem->graph.vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        nearest[vertex] = is_source[vertex] ? (Nearest){0, vertex, NO_INDEX} : NOTHING_NEAR;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (is_source[vertex]) spread(problem, vertex, radius, heap, nearest);
    run->steps += count;
    while (heap->count > 0) {
        uint32_t vertex = heap_pop(heap).item;
        spread(problem, vertex, radius, heap, nearest);
        run->steps += HEAP_STEPS + adjacency_degree(&problem->adjacency, vertex);
    }
}

bool voronoi_span(Run *run, const Subproblem *problem, const Nearest *nearest, Bottlenecks *forest,
                  Indices *crossings) {
    KeyedItems borders = {0};
    bool ok = true;
    for (uint32_t edge = 0; ok && edge < subproblem_edge_count(problem); edge++) {
        InstanceEdge ends = subproblem_edge(problem, edge);
        uint32_t from = nearest[ends.from].base, to = nearest[ends.to].base;
        if (from != to && from != NO_INDEX && to != NO_INDEX)
            ok = VECTOR_PUSH(&borders, run->error,
                             (HeapEntry){voronoi_crossing(nearest, ends), edge});
    }
    ok = ok && keyed_sort(&borders, run->error);
    run->steps += subproblem_edge_count(problem) + 4 * borders.count;
    uint32_t joins = subproblem_terminal_count(problem) - 1;
    for (size_t at = 0; ok && at < borders.count && forest->joins < joins; at++) {
        HeapEntry border = borders.items[at];
        InstanceEdge ends = subproblem_edge(problem, border.item);
        if (bottlenecks_join(forest, nearest[ends.from].base, nearest[ends.to].base, border.key))
            ok = !crossings || VECTOR_PUSH(crossings, run->error, border.item);
    }
    VECTOR_FREE(&borders);
    return ok;
}
