#include "src/local/bounded/local_search.h"

#include "src/base/keyed_sort.h"
#include "src/local/bounded/key_paths.h"
#include "src/local/instance/bottleneck.h"

#include <string.h>

enum { MOST_SPOKES = 8 };

/* The lightest edges from a vertex to the tree, lightest first. */
typedef struct {
    Neighbour spokes[MOST_SPOKES];
    uint32_t count;
} Star;

static void gather_star(const Workshop *shop, uint32_t vertex, Star *star) {
    star->count = 0;
    FOR_NEIGHBOURS (next, &shop->problem->adjacency, vertex) {
        if (!shop->tree.inside[next->to]) continue;
        if (star->count == MOST_SPOKES && star->spokes[MOST_SPOKES - 1].weight <= next->weight)
            continue;
        uint32_t at = star->count < MOST_SPOKES ? star->count++ : MOST_SPOKES - 1;
        for (; at > 0 && star->spokes[at - 1].weight > next->weight; at--)
            star->spokes[at] = star->spokes[at - 1];
        star->spokes[at] = *next;
    }
}

/* Each spoke after the first may replace the edge that parts its end from the spokes taken before.
 * If the gains outweigh the first spoke and those edges are still there, claims them. */
static bool claim_gain(const Star *star, const Bottlenecks *forest, bool *is_claimed) {
    uint32_t ends[MOST_SPOKES] = {star->spokes[0].to}, replaced[MOST_SPOKES], taken = 1;
    Cost gain = 0;
    for (uint32_t at = 1; at < star->count; at++) {
        uint32_t parting = bottleneck_node(forest, star->spokes[at].to, ends[0]);
        for (uint32_t other = 1; other < taken; other++) {
            uint32_t node = bottleneck_node(forest, star->spokes[at].to, ends[other]);
            if (forest->nodes[node].moment < forest->nodes[parting].moment) parting = node;
        }
        if (is_claimed[parting] || forest->nodes[parting].weight <= star->spokes[at].weight)
            continue;
        gain += forest->nodes[parting].weight - star->spokes[at].weight;
        replaced[taken] = parting;
        ends[taken++] = star->spokes[at].to;
    }
    if (gain <= star->spokes[0].weight) return false;
    while (--taken > 0)
        is_claimed[replaced[taken]] = true;
    return true;
}

static bool build_forest(const Workshop *shop, Bottlenecks *forest) {
    const Span *tree = &shop->tree;
    KeyedItems edges = {0};
    bool ok = VECTOR_RESERVE(&edges, tree->count, shop->run->error);
    for (uint32_t at = 1; ok && at < tree->count; at++) {
        uint32_t edge = tree->via[tree->order[at]];
        edges.items[edges.count++] = (HeapEntry){problem_edge(shop->problem, edge).weight, edge};
    }
    ok = ok && keyed_sort(&edges, shop->run->error);
    for (size_t at = 0; ok && at < edges.count; at++) {
        InstanceEdge ends = problem_edge(shop->problem, edges.items[at].item);
        bottlenecks_join(forest, ends.from, ends.to, ends.weight);
    }
    VECTOR_FREE(&edges);
    return ok;
}

/* Adds the vertices that make the spanning tree cheaper. */
static bool insert_vertices(Workshop *shop) {
    uint32_t count = shop->problem->graph.vertex_count;
    Scratch scratch = {.error = shop->run->error};
    Bottlenecks forest;
    bool *is_claimed, gains = false;
    TAKE(&scratch, is_claimed, count, SCRATCH_ZERO);
    bottlenecks_take(&forest, &scratch, count);
    bool ok = !scratch.failed && build_forest(shop, &forest);
    memcpy(shop->trial.inside, shop->tree.inside, count * sizeof(bool));
    for (uint32_t vertex = 0; ok && vertex < count; vertex++) {
        if (shop->tree.inside[vertex]) continue;
        Star star;
        gather_star(shop, vertex, &star);
        shop->run->steps +=
            2 + adjacency_degree(&shop->problem->adjacency, vertex) + 8 * star.count;
        if (star.count > 1 && claim_gain(&star, &forest, is_claimed))
            gains = shop->trial.inside[vertex] = true;
    }
    if (gains) workshop_try(shop);
    scratch_free(&scratch);
    return ok;
}

bool local_search(Workshop *shop, Cost trifle) {
    for (Cost before = COST_INFINITE;
         shop->tree.cost + trifle < before && !run_is_over(shop->run);) {
        before = shop->tree.cost;
        if (!insert_vertices(shop) || !exchange_key_paths(shop)) return false;
    }
    return workshop_offer(shop);
}
