#include "src/local/partition/ties.h"

#include "src/base/random.h"

enum { NOISE_BITS = 12 };

static uint32_t bit_length(uint64_t value) {
    return value ? 64 - (uint32_t)__builtin_clzll(value) : 0;
}

bool break_ties(const Instance *instance, Instance *untied, uint32_t *shift, Error *error) {
    *untied = (Instance){.vertex_count = instance->vertex_count};
    Cost total = 1;
    for (size_t at = 0; at < instance->edges.count; at++)
        total = cost_add(total, instance->edges.items[at].weight);
    for (uint32_t group = 0; group < instance->group_count; group++)
        if (!instance_requires(instance, group)) total = cost_add(total, instance->prizes[group]);
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        total = cost_add(total, instance_vertex_cost(instance, vertex));
    *shift = NOISE_BITS + bit_length(instance->vertex_count);
    if (total >= COST_INFINITE >> *shift) *shift = 0;
    if (!VECTOR_RESERVE(&untied->edges, instance->edges.count, error)) return false;
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        if (*shift) edge.weight = edge.weight << *shift | scramble(at) >> (64 - NOISE_BITS);
        untied->edges.items[untied->edges.count++] = edge;
    }
    return true;
}
