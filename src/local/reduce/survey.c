#include "src/local/reduce/survey.h"

/* Offers `vertex` a terminal for one layer, unless it has that one in a nearer layer. */
static void propose(Survey *survey, uint32_t layer, uint32_t vertex, Nearest from, Cost weight) {
    Nearest *held = &survey->nearest[layer][vertex];
    if (from.distance + weight >= held->distance) return;
    for (uint32_t nearer = 0; nearer < layer; nearer++)
        if (survey->nearest[nearer][vertex].base == from.base) return;
    *held = (Nearest){from.distance + weight, from.base, NO_INDEX};
    heap_lower(&survey->heap, vertex, held->distance);
}

static void fill_layer(Survey *survey, uint32_t layer) {
    const Adjacency *adjacency = &survey->problem->adjacency;
    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++) {
        survey->nearest[layer][vertex] = NOTHING_NEAR;
        FOR_NEIGHBOURS (next, adjacency, vertex)
            for (uint32_t nearer = 0; nearer < layer; nearer++)
                propose(survey, layer, vertex, survey->nearest[nearer][next->to], next->weight);
    }
    while (survey->heap.count > 0) {
        uint32_t vertex = heap_pop(&survey->heap).item;
        FOR_NEIGHBOURS (next, adjacency, vertex)
            propose(survey, layer, next->to, survey->nearest[layer][vertex], next->weight);
        survey->run->steps += HEAP_STEPS + (layer + 1) * adjacency_degree(adjacency, vertex);
    }
}

bool survey_open(Run *run, const Problem *problem, uint32_t depth, Survey *survey) {
    uint32_t count = problem->graph.vertex_count;
    *survey = (Survey){.run = run, .problem = problem, .scratch = {.error = run->error}};
    for (uint32_t layer = 0; layer < depth; layer++)
        TAKE(&survey->scratch, survey->nearest[layer], count, SCRATCH_RAW);
    TAKE(&survey->scratch, survey->probed, count, SCRATCH_RAW);
    TAKE(&survey->scratch, survey->reached, count, SCRATCH_RAW);
    if (survey->scratch.failed || !heap_reserve(&survey->heap, count, run->error)) return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        survey->probed[vertex] = COST_INFINITE;
    for (; survey->depth < depth && !run_is_over(run); survey->depth++)
        if (survey->depth == 0)
            voronoi_grow(run, problem, problem->is_terminal, COST_INFINITE, &survey->heap,
                         survey->nearest[0]);
        else
            fill_layer(survey, survey->depth);
    return true;
}

bool survey_span(Survey *survey) {
    bottlenecks_take(&survey->forest, &survey->scratch, survey->problem->graph.vertex_count);
    return !survey->scratch.failed &&
           voronoi_span(survey->run, survey->problem, survey->nearest[0], &survey->forest, NULL);
}

void survey_close(Survey *survey) {
    scratch_free(&survey->scratch);
    heap_free(&survey->heap);
}

Cost survey_special_distance(const Survey *survey, uint32_t a, uint32_t b, Cost limit) {
    for (uint32_t i = 0; i < survey->depth && survey->nearest[i][a].distance < limit; i++)
        for (uint32_t j = 0; j < survey->depth; j++) {
            Nearest from = survey->nearest[i][a], to = survey->nearest[j][b];
            Cost ends = cost_max(from.distance, to.distance);
            if (ends >= limit) break;
            Cost between = bottleneck_between(&survey->forest, from.base, to.base);
            limit = cost_min(limit, cost_max(ends, between));
            survey->run->steps += 4;
        }
    return limit;
}

void survey_probe(Survey *survey, uint32_t source, uint32_t avoided, Cost radius) {
    enum { LOOKS = 96, LOOKS_AN_EDGE = 8 };
    const Adjacency *adjacency = &survey->problem->adjacency;
    Cost *probed = survey->probed;
    uint64_t looks = LOOKS;
    if (avoided == NO_INDEX) looks += LOOKS_AN_EDGE * (uint64_t)adjacency_degree(adjacency, source);
    while (survey->reached_count > 0)
        probed[survey->reached[--survey->reached_count]] = COST_INFINITE;
    probed[source] = 0;
    survey->reached[survey->reached_count++] = source;
    heap_lower(&survey->heap, source, 0);
    while (survey->heap.count > 0) {
        HeapEntry top = heap_pop(&survey->heap);
        uint32_t degree = adjacency_degree(adjacency, top.item);
        if (degree > looks) break;
        looks -= degree;
        survey->run->steps += HEAP_STEPS + degree;
        FOR_NEIGHBOURS (next, adjacency, top.item) {
            Cost distance = top.key + next->weight;
            if (distance > radius || distance >= probed[next->to] || next->to == avoided) continue;
            if (probed[next->to] == COST_INFINITE)
                survey->reached[survey->reached_count++] = next->to;
            probed[next->to] = distance;
            heap_lower(&survey->heap, next->to, distance);
        }
    }
    heap_clear(&survey->heap);
}
