#include "src/local/bounded/construct.h"

#include "src/base/keyed_sort.h"
#include "src/local/instance/voronoi.h"

#include <string.h>

/* Marks the vertex and those on its way to the nearest marked one. */
static void mark_way(const Problem *problem, const Nearest *nearest, uint32_t vertex,
                     bool *inside) {
    for (; !inside[vertex]; vertex = problem_other_end(problem, nearest[vertex].via, vertex))
        inside[vertex] = true;
}

bool construct_by_regions(Workshop *shop, Cost *bound) {
    const Problem *problem = shop->problem;
    uint32_t count = problem->graph.vertex_count;
    Scratch scratch = {.error = shop->run->error};
    Nearest *nearest;
    Bottlenecks forest;
    Indices crossings = {0};
    TAKE(&scratch, nearest, count, SCRATCH_RAW);
    bottlenecks_take(&forest, &scratch, count);
    bool ok = !scratch.failed;
    if (ok)
        voronoi_grow(shop->run, problem, problem->is_terminal, COST_INFINITE, &shop->heap, nearest);
    ok = ok && voronoi_span(shop->run, problem, nearest, &forest, &crossings);
    if (ok) {
        Cost total = 0, longest = 0;
        memcpy(shop->tree.inside, problem->is_terminal, count * sizeof(bool));
        for (size_t at = 0; at < crossings.count; at++) {
            InstanceEdge ends = problem_edge(problem, crossings.items[at]);
            longest = voronoi_crossing(nearest, ends);
            total = cost_add(total, longest);
            mark_way(problem, nearest, ends.from, shop->tree.inside);
            mark_way(problem, nearest, ends.to, shop->tree.inside);
        }
        /* A walk round a tree is a tour of the terminals: a spanning tree, and one more leg that is
         * as long as any of that. */
        *bound = (total + longest + 1) / 2;
        span_connect(shop, &shop->tree);
    }
    VECTOR_FREE(&crossings);
    scratch_free(&scratch);
    return ok;
}

typedef struct {
    Workshop *shop;
    const Cost *leaving; /* if given, only arcs whose entry is 0 may be used */
    Cost *distance;      /* [vertices] from the tree so far */
    uint32_t *previous;  /* [vertices] */
    Cost *toll;          /* [vertices] the lightest edge of a terminal, else 0 */
    uint8_t *noise;      /* [vertices] an edge grows by its ends' sum, in 512ths */
} PathGrowth;

static void relax(PathGrowth *growth, uint32_t vertex) {
    const Adjacency *adjacency = &growth->shop->problem->adjacency;
    FOR_NEIGHBOURS (next, adjacency, vertex) {
        if (growth->leaving && growth->leaving[next - adjacency->neighbours] > 0) continue;
        /* The toll is paid in any case. Left in, that of a group would hide its members. */
        Cost weight = next->weight - growth->toll[next->to];
        Cost free_part = cost_min(weight, next->weight - growth->toll[vertex]);
        double noise = (growth->noise[vertex] + growth->noise[next->to]) / 512.0;
        Cost distance = growth->distance[vertex] + weight + (Cost)((double)free_part * noise + 0.5);
        if (distance >= growth->distance[next->to]) continue;
        growth->distance[next->to] = distance;
        growth->previous[next->to] = vertex;
        heap_lower(&growth->shop->heap, next->to, distance);
    }
    growth->shop->run->steps += HEAP_STEPS + adjacency_degree(adjacency, vertex);
}

/* One search serves all paths: the vertices of each new path enter it again at distance 0. */
static void grow_from(PathGrowth *growth, uint32_t root) {
    Workshop *shop = growth->shop;
    const Problem *problem = shop->problem;
    bool *inside = shop->tree.inside;
    uint32_t missing = problem_terminal_count(problem) - problem->is_terminal[root];
    inside[root] = true;
    growth->distance[root] = 0;
    heap_lower(&shop->heap, root, 0);
    while (missing > 0 && shop->heap.count > 0 && !run_is_over(shop->run)) {
        uint32_t vertex = heap_pop(&shop->heap).item;
        if (inside[vertex] || !problem->is_terminal[vertex]) {
            relax(growth, vertex);
            continue;
        }
        for (missing--; !inside[vertex]; vertex = growth->previous[vertex]) {
            inside[vertex] = true;
            growth->distance[vertex] = 0;
            heap_lower(&shop->heap, vertex, 0);
        }
    }
    heap_clear(&shop->heap);
    shop->tree.cost = COST_INFINITE;
    if (missing == 0) span_connect(shop, &shop->tree);
}

static void prepare(PathGrowth *growth, uint32_t loudness) {
    Workshop *shop = growth->shop;
    const Problem *problem = shop->problem;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        shop->tree.inside[vertex] = false;
        growth->distance[vertex] = COST_INFINITE;
        if (loudness) growth->noise[vertex] = (uint8_t)random_below(&shop->run->random, loudness);
        if (!problem->is_terminal[vertex]) continue;
        growth->toll[vertex] = COST_INFINITE;
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
            growth->toll[vertex] = cost_min(growth->toll[vertex], next->weight);
    }
    shop->run->steps += problem->graph.vertex_count;
}

static bool construct_by_paths(Workshop *shop, uint32_t root, const Cost *leaving,
                               uint32_t loudness) {
    uint32_t count = shop->problem->graph.vertex_count;
    Scratch scratch = {.error = shop->run->error};
    PathGrowth growth = {.shop = shop, .leaving = leaving};
    TAKE(&scratch, growth.distance, count, SCRATCH_RAW);
    TAKE(&scratch, growth.previous, count, SCRATCH_RAW);
    TAKE(&scratch, growth.toll, count, SCRATCH_ZERO);
    TAKE(&scratch, growth.noise, count, SCRATCH_ZERO);
    bool ok = !scratch.failed;
    if (ok) {
        prepare(&growth, loudness);
        grow_from(&growth, root);
    }
    scratch_free(&scratch);
    return ok;
}

bool construct_by_dual(Workshop *shop, const Dual *dual) {
    return construct_by_paths(shop, problem_terminal(shop->problem, dual->root), dual->leaving, 0);
}

bool construct_by_chance(Workshop *shop) {
    Random *random = &shop->run->random;
    uint32_t root = random_below(random, problem_terminal_count(shop->problem));
    return construct_by_paths(shop, problem_terminal(shop->problem, root), NULL,
                              32U << random_below(random, 4));
}

/* Fills `centres` with the vertices by the sum of their distances to the terminals. */
static bool rank_centres(Workshop *shop, KeyedItems *centres) {
    const Problem *problem = shop->problem;
    uint32_t count = problem->graph.vertex_count, terminals = problem_terminal_count(problem);
    bool *is_source = memset(shop->trial.inside, 0, count * sizeof(bool));
    Nearest *nearest;
    if (!VECTOR_RESERVE(centres, count, shop->run->error) ||
        !ALLOCATE(nearest, count, shop->run->error))
        return false;
    for (centres->count = 0; centres->count < count; centres->count++)
        centres->items[centres->count] = (HeapEntry){0, (uint32_t)centres->count};
    for (uint32_t number = 0; number < terminals && !run_is_over(shop->run); number++) {
        is_source[problem_terminal(problem, number)] = true;
        voronoi_grow(shop->run, problem, is_source, COST_INFINITE, &shop->heap, nearest);
        is_source[problem_terminal(problem, number)] = false;
        for (uint32_t vertex = 0; vertex < count; vertex++)
            centres->items[vertex].key =
                cost_add(centres->items[vertex].key, nearest[vertex].distance);
    }
    deallocate(nearest);
    return keyed_sort(centres, shop->run->error);
}

bool construct_by_centres(Workshop *shop) {
    enum { CENTRES = 4 };
    KeyedItems centres = {0};
    uint32_t best = 0;
    Cost least = COST_INFINITE;
    bool ok = rank_centres(shop, &centres);
    for (size_t at = 0; ok && at < CENTRES && at < centres.count; at++) {
        ok = construct_by_paths(shop, centres.items[at].item, NULL, 0);
        if (shop->tree.cost >= least) continue;
        least = shop->tree.cost;
        best = centres.items[at].item;
    }
    VECTOR_FREE(&centres);
    return ok && construct_by_paths(shop, best, NULL, 0);
}
