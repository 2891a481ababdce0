#include "src/local/bounded/construct.h"

#include "src/base/keyed_sort.h"
#include "src/local/instance/voronoi.h"

#include <string.h>

/* Marks the vertex and those on its way to the nearest marked one. */
static void mark_path(const Subproblem *problem, const Nearest *nearest, uint32_t vertex,
                      bool *inside) {
    for (; !inside[vertex]; vertex = subproblem_other_end(problem, nearest[vertex].via, vertex))
        inside[vertex] = true;
}

bool construct_by_regions(Heuristics *heuristics, Cost *bound) {
    const Subproblem *problem = heuristics->problem;
    uint32_t count = problem->graph.vertex_count;
    Scratch scratch = {.error = heuristics->run->error};
    Nearest *nearest;
    Bottlenecks forest;
    Indices crossings = {0};
    TAKE(&scratch, nearest, count, SCRATCH_RAW);
    bottlenecks_take(&forest, &scratch, count);
    bool ok = !scratch.failed;
    if (ok)
        voronoi_grow(heuristics->run, problem, problem->is_terminal, COST_INFINITE,
                     &heuristics->heap, nearest);
    ok = ok && voronoi_span(heuristics->run, problem, nearest, &forest, &crossings);
    if (ok) {
        Cost total = 0, longest = 0;
        memcpy(heuristics->tree.inside, problem->is_terminal, count * sizeof(bool));
        for (size_t at = 0; at < crossings.count; at++) {
            InstanceEdge ends = subproblem_edge(problem, crossings.items[at]);
            longest = voronoi_crossing(nearest, ends);
            total = cost_add(total, longest);
            mark_path(problem, nearest, ends.from, heuristics->tree.inside);
            mark_path(problem, nearest, ends.to, heuristics->tree.inside);
        }
        /* A walk around the cheapest tree is a tour of the terminals. Less its longest leg, the
         * tour spans them, so 2 * optimum >= total + longest. */
        *bound = (total + longest + 1) / 2;
        rooted_tree_span(heuristics, &heuristics->tree);
    }
    VECTOR_FREE(&crossings);
    scratch_free(&scratch);
    return ok;
}

typedef struct {
    Heuristics *heuristics;
    const Cost *leaving; /* if given, only arcs whose entry is 0 may be used */
    Cost *distance;      /* [vertices] from the tree so far */
    uint32_t *previous;  /* [vertices] */
    Cost *lightest;      /* [vertices] the lightest edge of a terminal, else 0 */
    uint8_t *noise;      /* [vertices] an edge grows by its ends' sum, in 512ths */
} PathGrowth;

static void relax(PathGrowth *growth, uint32_t vertex) {
    const Subproblem *problem = growth->heuristics->problem;
    const Adjacency *adjacency = &problem->adjacency;
    FOR_NEIGHBOURS (next, adjacency, vertex) {
        if (growth->leaving && growth->leaving[next - adjacency->neighbours] > 0) continue;
        /* Every tree pays at least a terminal's lightest edge, so that is left out. Otherwise the
         * heavy edges of a group would outweigh the distances to its members. */
        Cost weight = subproblem_step(problem, next->weight, next->to) - growth->lightest[next->to];
        Cost free_part = cost_min(weight, subproblem_step(problem, next->weight, vertex) -
                                              growth->lightest[vertex]);
        double noise = (growth->noise[vertex] + growth->noise[next->to]) / 512.0;
        Cost distance = growth->distance[vertex] + weight + (Cost)((double)free_part * noise + 0.5);
        if (distance >= growth->distance[next->to]) continue;
        growth->distance[next->to] = distance;
        growth->previous[next->to] = vertex;
        heap_lower(&growth->heuristics->heap, next->to, distance);
    }
    growth->heuristics->run->steps += HEAP_STEPS + adjacency_degree(adjacency, vertex);
}

/* One search serves all paths: the vertices of each new path enter it again at distance 0. */
static void grow_from(PathGrowth *growth, uint32_t root) {
    Heuristics *heuristics = growth->heuristics;
    const Subproblem *problem = heuristics->problem;
    bool *inside = heuristics->tree.inside;
    uint32_t missing = problem->leaf_count - problem->may_be_leaf[root];
    inside[root] = true;
    growth->distance[root] = 0;
    heap_lower(&heuristics->heap, root, 0);
    while (missing > 0 && heuristics->heap.count > 0 && !run_is_over(heuristics->run)) {
        uint32_t vertex = heap_pop(&heuristics->heap).item;
        if (inside[vertex] || !problem->may_be_leaf[vertex]) {
            relax(growth, vertex);
            continue;
        }
        for (missing--; !inside[vertex]; vertex = growth->previous[vertex]) {
            inside[vertex] = true;
            growth->distance[vertex] = 0;
            heap_lower(&heuristics->heap, vertex, 0);
        }
    }
    heap_clear(&heuristics->heap);
    heuristics->tree.cost = COST_INFINITE;
    if (missing == 0 || !subproblem_is_plain(problem))
        rooted_tree_span(heuristics, &heuristics->tree);
}

static void prepare(PathGrowth *growth, uint32_t noise_range) {
    Heuristics *heuristics = growth->heuristics;
    const Subproblem *problem = heuristics->problem;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        heuristics->tree.inside[vertex] = false;
        growth->distance[vertex] = COST_INFINITE;
        if (noise_range)
            growth->noise[vertex] = (uint8_t)random_below(&heuristics->run->random, noise_range);
        if (!problem->is_terminal[vertex]) continue;
        growth->lightest[vertex] = COST_INFINITE;
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
            growth->lightest[vertex] = cost_min(growth->lightest[vertex], next->weight);
    }
    heuristics->run->steps += problem->graph.vertex_count;
}

static bool construct_by_paths(Heuristics *heuristics, uint32_t root, const Cost *leaving,
                               uint32_t noise_range) {
    uint32_t count = heuristics->problem->graph.vertex_count;
    Scratch scratch = {.error = heuristics->run->error};
    PathGrowth growth = {.heuristics = heuristics, .leaving = leaving};
    TAKE(&scratch, growth.distance, count, SCRATCH_RAW);
    TAKE(&scratch, growth.previous, count, SCRATCH_RAW);
    TAKE(&scratch, growth.lightest, count, SCRATCH_ZERO);
    TAKE(&scratch, growth.noise, count, SCRATCH_ZERO);
    bool ok = !scratch.failed;
    if (ok) {
        prepare(&growth, noise_range);
        grow_from(&growth, root);
    }
    scratch_free(&scratch);
    return ok;
}

bool construct_by_dual(Heuristics *heuristics, const Dual *dual) {
    return construct_by_paths(heuristics, dual->root_vertex, dual->leaving, 0);
}

/* A terminal, or else a vertex with a chance in proportion to its prize. */
static uint32_t random_root(const Subproblem *problem, Random *random) {
    uint32_t terminals = subproblem_terminal_count(problem), vertex = 0;
    if (terminals > 0) return subproblem_terminal(problem, random_below(random, terminals));
    for (Cost left = random_next(random) % problem->total_prize;
         left >= problem->values[vertex].prize;)
        left -= problem->values[vertex++].prize;
    return vertex;
}

bool construct_by_chance(Heuristics *heuristics) {
    Random *random = &heuristics->run->random;
    uint32_t root = random_root(heuristics->problem, random);
    return construct_by_paths(heuristics, root, NULL, 32U << random_below(random, 4));
}

/* Fills `centres` with the vertices by the sum of their distances to the terminals. */
static bool rank_centres(Heuristics *heuristics, KeyedItems *centres) {
    const Subproblem *problem = heuristics->problem;
    uint32_t count = problem->graph.vertex_count, terminals = subproblem_terminal_count(problem);
    bool *is_source = memset(heuristics->trial.inside, 0, count * sizeof(bool));
    Nearest *nearest;
    if (!VECTOR_RESERVE(centres, count, heuristics->run->error) ||
        !ALLOCATE(nearest, count, heuristics->run->error))
        return false;
    for (centres->count = 0; centres->count < count; centres->count++)
        centres->items[centres->count] = (HeapEntry){0, (uint32_t)centres->count};
    for (uint32_t number = 0; number < terminals && !run_is_over(heuristics->run); number++) {
        is_source[subproblem_terminal(problem, number)] = true;
        voronoi_grow(heuristics->run, problem, is_source, COST_INFINITE, &heuristics->heap,
                     nearest);
        is_source[subproblem_terminal(problem, number)] = false;
        for (uint32_t vertex = 0; vertex < count; vertex++)
            centres->items[vertex].key =
                cost_add(centres->items[vertex].key, nearest[vertex].distance);
    }
    deallocate(nearest);
    return keyed_sort(centres, heuristics->run->error);
}

bool construct_by_centres(Heuristics *heuristics) {
    enum { CENTRES = 4 };
    KeyedItems centres = {0};
    uint32_t best = 0;
    Cost least = COST_INFINITE;
    bool ok = rank_centres(heuristics, &centres);
    for (size_t at = 0; ok && at < CENTRES && at < centres.count; at++) {
        ok = construct_by_paths(heuristics, centres.items[at].item, NULL, 0);
        if (heuristics->tree.cost >= least) continue;
        least = heuristics->tree.cost;
        best = centres.items[at].item;
    }
    VECTOR_FREE(&centres);
    return ok && construct_by_paths(heuristics, best, NULL, 0);
}
