#include "src/local/bounded/local_search.h"

#include "src/base/keyed_sort.h"
#include "src/local/bounded/branches.h"
#include "src/local/bounded/key_paths.h"
#include "src/local/instance/bottleneck.h"

#include <string.h>

enum { STAR_EDGES = 8 };

/* The lightest edges from a vertex to the tree, lightest first. */
typedef struct {
    Neighbour edges[STAR_EDGES];
    uint32_t count;
} Star;

static void gather_star(const Heuristics *heuristics, uint32_t vertex, Star *star) {
    star->count = 0;
    FOR_NEIGHBOURS (next, &heuristics->problem->adjacency, vertex) {
        if (!heuristics->tree.inside[next->to]) continue;
        if (star->count == STAR_EDGES && star->edges[STAR_EDGES - 1].weight <= next->weight)
            continue;
        uint32_t at = star->count < STAR_EDGES ? star->count++ : STAR_EDGES - 1;
        for (; at > 0 && star->edges[at - 1].weight > next->weight; at--)
            star->edges[at] = star->edges[at - 1];
        star->edges[at] = *next;
    }
}

/* Each star edge after the first may replace the edge that parts its end from the edges taken
 * before. If the gains outweigh the first star edge and those edges are still there, claims them.
 */
static bool claim_gain(const Star *star, VertexValue value, const Bottlenecks *forest,
                       bool *is_claimed) {
    uint32_t ends[STAR_EDGES] = {star->edges[0].to}, replaced[STAR_EDGES], taken = 1;
    Cost gain = value.prize;
    for (uint32_t at = 1; at < star->count; at++) {
        uint32_t parting = bottleneck_node(forest, star->edges[at].to, ends[0]);
        for (uint32_t other = 1; other < taken; other++) {
            uint32_t node = bottleneck_node(forest, star->edges[at].to, ends[other]);
            if (forest->nodes[node].moment < forest->nodes[parting].moment) parting = node;
        }
        if (is_claimed[parting] || forest->nodes[parting].weight <= star->edges[at].weight)
            continue;
        gain += forest->nodes[parting].weight - star->edges[at].weight;
        replaced[taken] = parting;
        ends[taken++] = star->edges[at].to;
    }
    if (gain <= star->edges[0].weight + value.cost) return false;
    while (--taken > 0)
        is_claimed[replaced[taken]] = true;
    return true;
}

static bool build_forest(const Heuristics *heuristics, Bottlenecks *forest) {
    const RootedTree *tree = &heuristics->tree;
    KeyedItems edges = {0};
    bool ok = VECTOR_RESERVE(&edges, tree->count, heuristics->run->error);
    for (uint32_t at = 1; ok && at < tree->count; at++) {
        uint32_t edge = tree->via[tree->order[at]];
        edges.items[edges.count++] =
            (HeapEntry){subproblem_edge(heuristics->problem, edge).weight, edge};
    }
    ok = ok && keyed_sort(&edges, heuristics->run->error);
    for (size_t at = 0; ok && at < edges.count; at++) {
        InstanceEdge ends = subproblem_edge(heuristics->problem, edges.items[at].item);
        bottlenecks_join(forest, ends.from, ends.to, ends.weight);
    }
    VECTOR_FREE(&edges);
    return ok;
}

/* Adds the vertices that make the spanning tree cheaper. */
static bool insert_vertices(Heuristics *heuristics) {
    uint32_t count = heuristics->problem->graph.vertex_count;
    Scratch scratch = {.error = heuristics->run->error};
    Bottlenecks forest;
    bool *is_claimed, gains = false;
    TAKE(&scratch, is_claimed, count, SCRATCH_ZERO);
    bottlenecks_take(&forest, &scratch, count);
    bool ok = !scratch.failed && build_forest(heuristics, &forest);
    memcpy(heuristics->trial.inside, heuristics->tree.inside, count * sizeof(bool));
    for (uint32_t vertex = 0; ok && vertex < count; vertex++) {
        if (heuristics->tree.inside[vertex]) continue;
        Star star;
        gather_star(heuristics, vertex, &star);
        heuristics->run->steps +=
            2 + adjacency_degree(&heuristics->problem->adjacency, vertex) + 8 * star.count;
        if (star.count > 1 &&
            claim_gain(&star, subproblem_value(heuristics->problem, vertex), &forest, is_claimed))
            gains = heuristics->trial.inside[vertex] = true;
    }
    if (gains) heuristics_accept_trial(heuristics);
    scratch_free(&scratch);
    return ok;
}

bool local_search(Heuristics *heuristics, Cost small_gain) {
    for (Cost before = COST_INFINITE;
         heuristics->tree.cost + small_gain < before && !run_is_over(heuristics->run);) {
        before = heuristics->tree.cost;
        if (!insert_vertices(heuristics) || !add_branches(heuristics) ||
            !exchange_key_paths(heuristics))
            return false;
    }
    return heuristics_offer(heuristics);
}
