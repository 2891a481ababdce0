#include "src/local/pruned/separator.h"

#include <string.h>

enum {
    FREE,    /* the rest may pass */
    SHUT,    /* the rest may pass only for labels as cheap as this vertex */
    WET,     /* shut, and next to the flood */
    FLOODED, /* joined to the first outside terminal */
    BARRED,  /* the rest may not pass for any live label */
};

void separator_take(Separator *separator, Scratch *scratch, const Problem *problem, Wave *wave) {
    size_t count = problem->graph.vertex_count;
    *separator = (Separator){.wave = wave};
    TAKE(scratch, separator->states, count, SCRATCH_RAW);
    TAKE(scratch, separator->queue, count + 1, SCRATCH_RAW);
    TAKE(scratch, separator->trees, count, SCRATCH_ZERO);
    TAKE(scratch, separator->relief, count, SCRATCH_ZERO);
    TAKE(scratch, separator->marked, count, SCRATCH_RAW);
}

/* Keeps count of the vertices that the walked tree shares with all `earlier` ones. */
static void intersect(Separator *separator, uint32_t earlier) {
    const Wave *wave = separator->wave;
    for (size_t at = 0; at < wave->visits.count; at++) {
        Visit visit = wave->visits.items[at];
        uint32_t vertex = wave->labels->items[visit.label].vertex;
        if (separator->trees[vertex] != earlier) continue;
        separator->trees[vertex]++;
        if (earlier == 0) separator->marked[separator->marked_count++] = vertex;
        if (earlier == 0 || visit.relief < separator->relief[vertex])
            separator->relief[vertex] = visit.relief;
    }
}

/* If the rest came nearer to a vertex of the label's tree than its relief, a path between them
 * could replace a longer stretch of a key path. Bars what is that near for every live label. */
static void bar_surroundings(Separator *separator, uint32_t tree_count) {
    Wave *wave = separator->wave;
    Cost *relief = separator->relief;
    for (uint32_t at = 0; at < separator->marked_count; at++) {
        uint32_t vertex = separator->marked[at];
        if (separator->trees[vertex] < tree_count) relief[vertex] = 0;
        if (relief[vertex] > 0) heap_lower(&wave->heap, vertex, COST_INFINITE - relief[vertex]);
    }
    while (wave->heap.count > 0) {
        uint32_t vertex = heap_pop(&wave->heap).item;
        separator->states[vertex] = BARRED;
        FOR_NEIGHBOURS (next, &wave->problem->adjacency, vertex) {
            if (relief[next->to] + next->weight >= relief[vertex]) continue;
            if (relief[next->to] == 0 && separator->trees[next->to] == 0)
                separator->marked[separator->marked_count++] = next->to;
            relief[next->to] = relief[vertex] - next->weight;
            heap_lower(&wave->heap, next->to, COST_INFINITE - relief[next->to]);
        }
        wave->run->steps += 2 * HEAP_STEPS + adjacency_degree(&wave->problem->adjacency, vertex);
    }
    while (separator->marked_count > 0) {
        uint32_t vertex = separator->marked[--separator->marked_count];
        relief[vertex] = separator->trees[vertex] = 0;
    }
}

static void flood(Separator *separator, uint32_t start) {
    enum { LOOK_AHEAD = 8 };
    static const uint8_t after[] = {FLOODED, WET, WET, FLOODED, BARRED};
    Wave *wave = separator->wave;
    const Adjacency *adjacency = &wave->problem->adjacency;
    uint8_t *states = separator->states;
    uint32_t *queue = separator->queue, count = 1, looks = 0;
    states[start] = FLOODED;
    queue[0] = start;
    for (uint32_t at = 0; at < count; at++) {
        if (at + LOOK_AHEAD < count)
            __builtin_prefetch(neighbours_begin(adjacency, queue[at + LOOK_AHEAD]));
        looks += adjacency_degree(adjacency, queue[at]);
        if (wave->problem->is_terminal[queue[at]])
            separator->missing -= wave->spots[queue[at]].is_outside;
        FOR_NEIGHBOURS (next, adjacency, queue[at]) {
            uint32_t vertex = next->to;
            uint8_t state = states[vertex];
            states[vertex] = after[state];
            queue[count] = vertex;
            count += state == FREE;
        }
    }
    wave->run->steps += count + looks / 2;
}

/* Opens the settled vertices from the dearest down, and lets the flood follow. */
static void recede(Separator *separator) {
    Wave *wave = separator->wave;
    uint8_t *states = separator->states;
    for (uint32_t end = wave->settled_count, first = end; end > 0; end = first) {
        Cost level = wave->spots[wave->settled[end - 1]].cost;
        for (; first > 0 && wave->spots[wave->settled[first - 1]].cost == level; first--) {
            uint32_t vertex = wave->settled[first - 1];
            if (states[vertex] == SHUT) states[vertex] = FREE;
            if (states[vertex] == WET) flood(separator, vertex);
        }
        for (uint32_t at = first; at < end; at++)
            if (separator->missing > 0 || states[wave->settled[at]] != FLOODED)
                wave->spots[wave->settled[at]].is_live = false;
    }
}

bool separator_prune(Separator *separator) {
    Wave *wave = separator->wave;
    uint32_t tree_count = 0, terminal_count = problem_terminal_count(wave->problem);
    for (uint32_t at = 0; at < wave->settled_count; at++) {
        const Spot *spot = &wave->spots[wave->settled[at]];
        if (!spot->is_live || !spot->is_merged) continue;
        if (!wave_walk(wave, wave->settled[at])) return false;
        intersect(separator, tree_count++);
    }
    if (tree_count == 0) return true;
    memset(separator->states, FREE, wave->problem->graph.vertex_count);
    for (uint32_t at = 0; at < wave->settled_count; at++)
        separator->states[wave->settled[at]] = SHUT;
    bar_surroundings(separator, tree_count);
    separator->missing = terminal_count - wave->rest_bound.size;
    uint32_t start =
        problem_terminal(wave->problem, wave->rest_bound.terminals[terminal_count - 1]);
    if (separator->states[start] == FREE) flood(separator, start);
    if (separator->states[start] == SHUT) separator->states[start] = WET;
    recede(separator);
    return true;
}
