#include "src/local/partition/greedy_order.h"

#include "src/base/heap.h"
#include "src/base/id_map.h"

typedef struct {
    GreedyRule rule;
    Indices *neighbours; /* [vertices]; eliminated ones are dropped only when a list is read */
    uint32_t *degree;    /* [vertices]; NO_INDEX once eliminated */
    IdMap pairs;         /* the edges and the fill */
    Heap queue;          /* a key may be too low: it is checked when it comes first */
} Eliminator;

static bool connect_pair(Eliminator *graph, uint32_t a, uint32_t b, Error *error) {
    uint32_t *known = id_map_entry(&graph->pairs, pair_key(a, b), error);
    if (!known || *known != NO_INDEX) return known != NULL;
    *known = 0;
    graph->degree[a]++;
    graph->degree[b]++;
    return VECTOR_PUSH(&graph->neighbours[a], error, b) &&
           VECTOR_PUSH(&graph->neighbours[b], error, a);
}

static const Indices *live_neighbours(Eliminator *graph, uint32_t vertex) {
    Indices *list = &graph->neighbours[vertex];
    size_t kept = 0;
    for (size_t at = 0; at < list->count; at++)
        if (graph->degree[list->items[at]] != NO_INDEX) list->items[kept++] = list->items[at];
    list->count = kept;
    return list;
}

static Cost score(Eliminator *graph, uint32_t vertex) {
    if (graph->degree[vertex] > graph->rule.max_width) return COST_INFINITE;
    Cost value = graph->degree[vertex];
    if (graph->rule.by_fill) {
        const Indices *list = live_neighbours(graph, vertex);
        value = 0;
        for (size_t i = 0; i < list->count; i++)
            for (size_t j = 0; j < i; j++)
                value += id_map_get(&graph->pairs, pair_key(list->items[i], list->items[j])) != 0;
    }
    return value << 32 | scramble(graph->rule.seed << 32 | vertex) >> 32;
}

static bool eliminate(Eliminator *graph, uint32_t vertex, Error *error) {
    const Indices *list = live_neighbours(graph, vertex);
    graph->degree[vertex] = NO_INDEX;
    for (size_t i = 0; i < list->count; i++) {
        graph->degree[list->items[i]]--;
        for (size_t j = 0; j < i; j++)
            if (!connect_pair(graph, list->items[i], list->items[j], error)) return false;
    }
    for (size_t i = 0; i < list->count; i++)
        heap_lower(&graph->queue, list->items[i], score(graph, list->items[i]));
    VECTOR_FREE(&graph->neighbours[vertex]);
    return true;
}

static bool eliminate_all(Eliminator *graph, uint32_t count, Indices *order, Error *error) {
    for (uint32_t vertex = 0; vertex < count; vertex++)
        heap_lower(&graph->queue, vertex, score(graph, vertex));
    while (graph->queue.count > 0) {
        HeapEntry first = heap_pop(&graph->queue);
        if (first.key == COST_INFINITE) break;
        Cost current = score(graph, first.item);
        if (current > first.key)
            heap_lower(&graph->queue, first.item, current);
        else if (!VECTOR_PUSH(order, error, first.item) || !eliminate(graph, first.item, error))
            return false;
    }
    return true;
}

bool greedy_order(const Instance *instance, GreedyRule rule, Indices *order, Error *error) {
    Eliminator graph = {.rule = rule};
    uint32_t count = instance->vertex_count;
    order->count = 0;
    bool ok = ALLOCATE_ZEROED(graph.neighbours, count, error) &&
              ALLOCATE_ZEROED(graph.degree, count, error) &&
              heap_reserve(&graph.queue, count, error);
    for (size_t edge = 0; ok && edge < instance->edges.count; edge++)
        ok = connect_pair(&graph, instance->edges.items[edge].from, instance->edges.items[edge].to,
                          error);
    ok = ok && eliminate_all(&graph, count, order, error);
    for (uint32_t vertex = 0; graph.neighbours && vertex < count; vertex++)
        VECTOR_FREE(&graph.neighbours[vertex]);
    deallocate(graph.neighbours);
    deallocate(graph.degree);
    id_map_free(&graph.pairs);
    heap_free(&graph.queue);
    return ok;
}
