#include "src/local/bounded/span.h"

#include <string.h>

static void take_span(Scratch *scratch, uint32_t count, Span *span) {
    TAKE(scratch, span->inside, count, SCRATCH_RAW);
    TAKE(scratch, span->order, count, SCRATCH_RAW);
    TAKE(scratch, span->via, count, SCRATCH_RAW);
    TAKE(scratch, span->children, count, SCRATCH_RAW);
    span->cost = COST_INFINITE;
}

bool workshop_open(Run *run, const Problem *problem, Workshop *shop) {
    uint32_t count = problem->graph.vertex_count;
    *shop = (Workshop){.run = run, .problem = problem, .scratch = {.error = run->error}};
    take_span(&shop->scratch, count, &shop->tree);
    take_span(&shop->scratch, count, &shop->trial);
    return !shop->scratch.failed && heap_reserve(&shop->heap, count, run->error);
}

void workshop_close(Workshop *shop) {
    scratch_free(&shop->scratch);
    heap_free(&shop->heap);
}

/* Prim's algorithm. It clears `inside` as it goes, and returns how many terminals it reached. */
static uint32_t grow(Workshop *shop, Span *span) {
    const Problem *problem = shop->problem;
    Heap *heap = &shop->heap;
    uint32_t terminals = 0;
    uint32_t root = random_below(&shop->run->random, problem_terminal_count(problem));
    span->count = 0;
    heap_lower(heap, problem_terminal(problem, root), 0);
    while (heap->count > 0) {
        uint32_t vertex = heap_pop(heap).item;
        span->inside[vertex] = false;
        span->children[vertex] = 0;
        span->order[span->count++] = vertex;
        terminals += problem->is_terminal[vertex];
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex) {
            if (!span->inside[next->to] || next->weight >= heap_key(heap, next->to)) continue;
            span->via[next->to] = next->edge;
            heap_lower(heap, next->to, next->weight);
        }
        shop->run->steps += HEAP_STEPS + adjacency_degree(&problem->adjacency, vertex);
    }
    return terminals;
}

void span_connect(Workshop *shop, Span *span) {
    const Problem *problem = shop->problem;
    bool is_whole = grow(shop, span) == problem_terminal_count(problem);
    memset(span->inside, 0, problem->graph.vertex_count * sizeof *span->inside);
    span->cost = is_whole ? 0 : COST_INFINITE;
    span->inside[span->order[0]] = true;
    for (uint32_t at = span->count - 1; at > 0; at--) {
        uint32_t vertex = span->order[at];
        if (!problem->is_terminal[vertex] && span->children[vertex] == 0) continue;
        span->inside[vertex] = true;
        span->children[span_parent(problem, span, vertex)]++;
        span->cost = cost_add(span->cost, problem_edge(problem, span->via[vertex]).weight);
    }
    uint32_t kept = 0;
    for (uint32_t at = 0; at < span->count; at++)
        if (span->inside[span->order[at]]) span->order[kept++] = span->order[at];
    span->count = kept;
}

bool workshop_try(Workshop *shop) {
    span_connect(shop, &shop->trial);
    if (shop->trial.cost >= shop->tree.cost) return false;
    Span former = shop->tree;
    shop->tree = shop->trial;
    shop->trial = former;
    return true;
}

bool workshop_offer(Workshop *shop) {
    const Span *tree = &shop->tree;
    if (tree->cost >= problem_budget(shop->run, shop->problem)) return true;
    Indices edges = {.items = shop->trial.order};
    for (uint32_t at = 1; at < tree->count; at++)
        edges.items[edges.count++] = tree->via[tree->order[at]];
    return problem_offer(shop->run, shop->problem, &edges);
}
