#include "src/local/pruned/separator.h"

#include <string.h>

enum {
    FREE,    /* the rest may pass */
    CLOSED,  /* the rest may pass only for labels as cheap as this vertex */
    FRINGE,  /* closed, and next to a reached vertex */
    REACHED, /* joined to the first outside terminal */
    BARRED,  /* the rest may not pass for any live label */
};

void separator_take(Separator *separator, Scratch *scratch, const Subproblem *problem,
                    SubsetSearch *dijkstra) {
    size_t count = problem->graph.vertex_count;
    *separator = (Separator){.dijkstra = dijkstra};
    TAKE(scratch, separator->states, count, SCRATCH_RAW);
    TAKE(scratch, separator->queue, count + 1, SCRATCH_RAW);
    TAKE(scratch, separator->trees, count, SCRATCH_ZERO);
    TAKE(scratch, separator->stretch, count, SCRATCH_ZERO);
    TAKE(scratch, separator->marked, count, SCRATCH_RAW);
}

/* Keeps count of the vertices that the walked tree shares with all `earlier` ones. */
static void intersect(Separator *separator, uint32_t earlier) {
    const SubsetSearch *dijkstra = separator->dijkstra;
    for (size_t at = 0; at < dijkstra->visits.count; at++) {
        Visit visit = dijkstra->visits.items[at];
        uint32_t vertex = dijkstra->labels->items[visit.label].vertex;
        if (separator->trees[vertex] != earlier) continue;
        separator->trees[vertex]++;
        if (earlier == 0) separator->marked[separator->marked_count++] = vertex;
        if (earlier == 0 || visit.stretch < separator->stretch[vertex])
            separator->stretch[vertex] = visit.stretch;
    }
}

/* If the rest came nearer to a vertex of the label's tree than its stretch, a path between them
 * could replace a longer stretch of a key path. Bars what is that near for every live label. */
static void bar_surroundings(Separator *separator, uint32_t tree_count) {
    SubsetSearch *dijkstra = separator->dijkstra;
    Cost *stretch = separator->stretch;
    for (uint32_t at = 0; at < separator->marked_count; at++) {
        uint32_t vertex = separator->marked[at];
        if (separator->trees[vertex] < tree_count) stretch[vertex] = 0;
        if (stretch[vertex] > 0)
            heap_lower(&dijkstra->heap, vertex, COST_INFINITE - stretch[vertex]);
    }
    while (dijkstra->heap.count > 0) {
        uint32_t vertex = heap_pop(&dijkstra->heap).item;
        separator->states[vertex] = BARRED;
        FOR_NEIGHBOURS (next, &dijkstra->problem->adjacency, vertex) {
            if (stretch[next->to] + next->weight >= stretch[vertex]) continue;
            if (stretch[next->to] == 0 && separator->trees[next->to] == 0)
                separator->marked[separator->marked_count++] = next->to;
            stretch[next->to] = stretch[vertex] - next->weight;
            heap_lower(&dijkstra->heap, next->to, COST_INFINITE - stretch[next->to]);
        }
        dijkstra->run->steps +=
            2 * HEAP_STEPS + adjacency_degree(&dijkstra->problem->adjacency, vertex);
    }
    while (separator->marked_count > 0) {
        uint32_t vertex = separator->marked[--separator->marked_count];
        stretch[vertex] = separator->trees[vertex] = 0;
    }
}

static void reach_from(Separator *separator, uint32_t start) {
    enum { LOOK_AHEAD = 8 };
    static const uint8_t after[] = {REACHED, FRINGE, FRINGE, REACHED, BARRED};
    SubsetSearch *dijkstra = separator->dijkstra;
    const Adjacency *adjacency = &dijkstra->problem->adjacency;
    uint8_t *states = separator->states;
    uint32_t *queue = separator->queue, count = 1, looks = 0;
    states[start] = REACHED;
    queue[0] = start;
    for (uint32_t at = 0; at < count; at++) {
        if (at + LOOK_AHEAD < count)
            __builtin_prefetch(neighbours_begin(adjacency, queue[at + LOOK_AHEAD]));
        looks += adjacency_degree(adjacency, queue[at]);
        if (dijkstra->problem->is_terminal[queue[at]])
            separator->missing -= dijkstra->vertices[queue[at]].is_outside;
        FOR_NEIGHBOURS (next, adjacency, queue[at]) {
            uint32_t vertex = next->to;
            uint8_t state = states[vertex];
            states[vertex] = after[state];
            queue[count] = vertex;
            count += state == FREE;
        }
    }
    dijkstra->run->steps += count + looks / 2;
}

/* Opens the settled vertices from the dearest down, and extends what is reached. A label
 * stays live only if its vertex and all outside terminals are reached by then. */
static void reopen_by_cost(Separator *separator) {
    SubsetSearch *dijkstra = separator->dijkstra;
    uint8_t *states = separator->states;
    for (uint32_t end = dijkstra->settled_count, first = end; end > 0; end = first) {
        Cost level = dijkstra->vertices[dijkstra->settled[end - 1]].cost;
        for (; first > 0 && dijkstra->vertices[dijkstra->settled[first - 1]].cost == level;
             first--) {
            uint32_t vertex = dijkstra->settled[first - 1];
            if (states[vertex] == CLOSED) states[vertex] = FREE;
            if (states[vertex] == FRINGE) reach_from(separator, vertex);
        }
        for (uint32_t at = first; at < end; at++)
            if (separator->missing > 0 || states[dijkstra->settled[at]] != REACHED)
                dijkstra->vertices[dijkstra->settled[at]].is_live = false;
    }
}

bool separator_prune(Separator *separator) {
    SubsetSearch *dijkstra = separator->dijkstra;
    uint32_t tree_count = 0, terminal_count = subproblem_terminal_count(dijkstra->problem);
    for (uint32_t at = 0; at < dijkstra->settled_count; at++) {
        const VertexState *state = &dijkstra->vertices[dijkstra->settled[at]];
        if (!state->is_live || !state->is_merged) continue;
        if (!subset_search_walk(dijkstra, dijkstra->settled[at])) return false;
        intersect(separator, tree_count++);
    }
    if (tree_count == 0) return true;
    memset(separator->states, FREE, dijkstra->problem->graph.vertex_count);
    for (uint32_t at = 0; at < dijkstra->settled_count; at++)
        separator->states[dijkstra->settled[at]] = CLOSED;
    bar_surroundings(separator, tree_count);
    separator->missing = terminal_count - dijkstra->rest_bound.size;
    uint32_t start =
        subproblem_terminal(dijkstra->problem, dijkstra->rest_bound.terminals[terminal_count - 1]);
    if (separator->states[start] == FREE) reach_from(separator, start);
    if (separator->states[start] == CLOSED) separator->states[start] = FRINGE;
    reopen_by_cost(separator);
    return true;
}
