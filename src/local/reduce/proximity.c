#include "src/local/reduce/proximity.h"

/* Offers `vertex` a terminal for one layer, unless it has that one in a nearer layer. */
static void propose(Proximity *proximity, uint32_t layer, uint32_t vertex, Nearest from,
                    Cost weight) {
    Nearest *held = &proximity->nearest[layer][vertex];
    if (from.distance + weight >= held->distance) return;
    for (uint32_t nearer = 0; nearer < layer; nearer++)
        if (proximity->nearest[nearer][vertex].base == from.base) return;
    *held = (Nearest){from.distance + weight, from.base, NO_INDEX};
    heap_lower(&proximity->heap, vertex, held->distance);
}

static void fill_layer(Proximity *proximity, uint32_t layer) {
    const Adjacency *adjacency = &proximity->problem->adjacency;
    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++) {
        proximity->nearest[layer][vertex] = NOTHING_NEAR;
        FOR_NEIGHBOURS (next, adjacency, vertex)
            for (uint32_t nearer = 0; nearer < layer; nearer++)
                propose(proximity, layer, vertex, proximity->nearest[nearer][next->to],
                        next->weight);
    }
    while (proximity->heap.count > 0) {
        uint32_t vertex = heap_pop(&proximity->heap).item;
        FOR_NEIGHBOURS (next, adjacency, vertex)
            propose(proximity, layer, next->to, proximity->nearest[layer][vertex], next->weight);
        proximity->run->steps += HEAP_STEPS + (layer + 1) * adjacency_degree(adjacency, vertex);
    }
}

bool proximity_open(Run *run, const Subproblem *problem, uint32_t depth, Proximity *proximity) {
    uint32_t count = problem->graph.vertex_count;
    *proximity = (Proximity){.run = run, .problem = problem, .scratch = {.error = run->error}};
    for (uint32_t layer = 0; layer < depth; layer++)
        TAKE(&proximity->scratch, proximity->nearest[layer], count, SCRATCH_RAW);
    TAKE(&proximity->scratch, proximity->probed, count, SCRATCH_RAW);
    TAKE(&proximity->scratch, proximity->reached, count, SCRATCH_RAW);
    if (proximity->scratch.failed || !heap_reserve(&proximity->heap, count, run->error))
        return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        proximity->probed[vertex] = COST_INFINITE;
    for (; proximity->depth < depth && !run_is_over(run); proximity->depth++)
        if (proximity->depth == 0)
            voronoi_grow(run, problem, problem->is_terminal, COST_INFINITE, &proximity->heap,
                         proximity->nearest[0]);
        else
            fill_layer(proximity, proximity->depth);
    return true;
}

bool proximity_span(Proximity *proximity) {
    bottlenecks_take(&proximity->forest, &proximity->scratch,
                     proximity->problem->graph.vertex_count);
    return !proximity->scratch.failed &&
           voronoi_span(proximity->run, proximity->problem, proximity->nearest[0],
                        &proximity->forest, NULL);
}

void proximity_close(Proximity *proximity) {
    scratch_free(&proximity->scratch);
    heap_free(&proximity->heap);
}

Cost proximity_special_distance(const Proximity *proximity, uint32_t a, uint32_t b, Cost limit) {
    for (uint32_t i = 0; i < proximity->depth && proximity->nearest[i][a].distance < limit; i++)
        for (uint32_t j = 0; j < proximity->depth; j++) {
            Nearest from = proximity->nearest[i][a], to = proximity->nearest[j][b];
            Cost ends = cost_max(from.distance, to.distance);
            if (ends >= limit) break;
            Cost between = bottleneck_between(&proximity->forest, from.base, to.base);
            limit = cost_min(limit, cost_max(ends, between));
            proximity->run->steps += 4;
        }
    return limit;
}

void proximity_probe(Proximity *proximity, uint32_t source, uint32_t avoided, Cost radius) {
    enum { LOOKS = 96, LOOKS_AN_EDGE = 8 };
    const Adjacency *adjacency = &proximity->problem->adjacency;
    Cost *probed = proximity->probed;
    uint64_t looks = LOOKS;
    if (avoided == NO_INDEX) looks += LOOKS_AN_EDGE * (uint64_t)adjacency_degree(adjacency, source);
    while (proximity->reached_count > 0)
        probed[proximity->reached[--proximity->reached_count]] = COST_INFINITE;
    probed[source] = 0;
    proximity->reached[proximity->reached_count++] = source;
    heap_lower(&proximity->heap, source, 0);
    while (proximity->heap.count > 0) {
        HeapEntry top = heap_pop(&proximity->heap);
        uint32_t degree = adjacency_degree(adjacency, top.item);
        if (degree > looks) break;
        looks -= degree;
        proximity->run->steps += HEAP_STEPS + degree;
        FOR_NEIGHBOURS (next, adjacency, top.item) {
            Cost distance = top.key + next->weight;
            if (distance > radius || distance >= probed[next->to] || next->to == avoided) continue;
            if (probed[next->to] == COST_INFINITE)
                proximity->reached[proximity->reached_count++] = next->to;
            probed[next->to] = distance;
            heap_lower(&proximity->heap, next->to, distance);
        }
    }
    heap_clear(&proximity->heap);
}
