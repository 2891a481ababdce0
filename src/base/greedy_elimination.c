#include "src/base/greedy_elimination.h"

bool greedy_open(GreedyElimination *graph, uint32_t count, GreedyRule rule, Error *error) {
    if (rule.max_width > count) rule.max_width = count;
    *graph = (GreedyElimination){.rule = rule, .count = count};
    if (!ALLOCATE(graph->vertices, count, error)) return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        graph->vertices[vertex] = (GreedyVertex){.first_link = NO_INDEX};
    return ALLOCATE(graph->bag, 2 * (size_t)rule.max_width, error) &&
           heap_reserve(&graph->queue, count, error);
}

void greedy_close(GreedyElimination *graph) {
    deallocate(graph->vertices);
    deallocate(graph->bag);
    VECTOR_FREE(&graph->links);
    id_map_free(&graph->pairs);
    heap_free(&graph->queue);
}

static bool add_link(GreedyElimination *graph, uint32_t from, uint32_t to, Error *error) {
    GreedyVertex *vertex = &graph->vertices[from];
    if (graph->links.count == NO_INDEX)
        return FAIL(error, ERROR_LIMIT, "an elimination order would have 2^31 edges");
    if (!VECTOR_PUSH(&graph->links, error, (GreedyLink){to, vertex->first_link})) return false;
    vertex->first_link = (uint32_t)graph->links.count - 1;
    vertex->degree++;
    return true;
}

bool greedy_connect(GreedyElimination *graph, uint32_t a, uint32_t b, Error *error) {
    uint32_t *known = id_map_entry(&graph->pairs, pair_key(a, b), error);
    if (!known || *known != NO_INDEX) return known != NULL;
    *known = 0;
    graph->edges_left++;
    return add_link(graph, a, b, error) && add_link(graph, b, a, error);
}

static void list_neighbours(GreedyElimination *graph, uint32_t vertex, uint32_t *neighbours) {
    for (uint32_t *at = &graph->vertices[vertex].first_link; *at != NO_INDEX;) {
        GreedyLink *link = &graph->links.items[*at];
        if (graph->vertices[link->vertex].degree == NO_INDEX) {
            *at = link->next;
        } else {
            *neighbours++ = link->vertex;
            at = &link->next;
        }
    }
}

static uint64_t fill_of(GreedyElimination *graph, uint32_t vertex) {
    uint32_t *neighbours = graph->bag + graph->rule.max_width;
    uint64_t fill = 0;
    list_neighbours(graph, vertex, neighbours);
    for (uint32_t a = 0; a < graph->vertices[vertex].degree; a++)
        for (uint32_t b = 0; b < a; b++)
            fill += id_map_get(&graph->pairs, pair_key(neighbours[a], neighbours[b])) == NO_INDEX;
    return fill;
}

static Cost score(GreedyElimination *graph, uint32_t vertex) {
    const GreedyRule *rule = &graph->rule;
    GreedyVertex own = graph->vertices[vertex];
    if (own.degree > rule->max_width) return COST_INFINITE;
    uint64_t tie =
        rule->seed == GREEDY_SHALLOW ? own.height : scramble(rule->seed << 32 | vertex) >> 32;
    return (rule->by_fill ? fill_of(graph, vertex) : own.degree) << 32 | tie;
}

static bool eliminate(GreedyElimination *graph, uint32_t vertex, Error *error) {
    const uint32_t *bag = graph->bag;
    GreedyVertex gone = graph->vertices[vertex];
    list_neighbours(graph, vertex, graph->bag);
    graph->vertices[vertex].degree = NO_INDEX;
    graph->edges_left -= gone.degree;
    for (uint32_t a = 0; a < gone.degree; a++) {
        GreedyVertex *above = &graph->vertices[bag[a]];
        above->degree--;
        if (above->height <= gone.height) above->height = gone.height + 1;
        for (uint32_t b = 0; b < a; b++)
            if (!greedy_connect(graph, bag[a], bag[b], error)) return false;
    }
    for (uint32_t a = 0; a < gone.degree; a++)
        heap_lower(&graph->queue, bag[a], score(graph, bag[a]));
    return true;
}

bool greedy_step(GreedyElimination *graph, uint32_t *vertex, Error *error) {
    for (uint32_t each = 0; !graph->has_begun && each < graph->count; each++)
        heap_lower(&graph->queue, each, score(graph, each));
    graph->has_begun = true;
    *vertex = NO_INDEX;
    while (graph->queue.count > 0 && graph->queue.entries[0].key < COST_INFINITE) {
        HeapEntry first = heap_pop(&graph->queue);
        Cost current = score(graph, first.item);
        if (current <= first.key) return eliminate(graph, *vertex = first.item, error);
        heap_lower(&graph->queue, first.item, current);
    }
    return true;
}
