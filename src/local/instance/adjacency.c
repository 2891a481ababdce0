#include "src/local/instance/adjacency.h"

bool adjacency_build(Adjacency *adjacency, const Instance *instance, Error *error) {
    const InstanceEdge *edges = instance->edges.items;
    size_t edge_count = instance->edges.count, count = instance->vertex_count;
    *adjacency = (Adjacency){.vertex_count = instance->vertex_count};
    if (edge_count > INT32_MAX)
        return FAIL(error, ERROR_LIMIT,
                    "a graph of %zu edges is too large for one rank; the limit is %d", edge_count,
                    INT32_MAX);
    if (!ALLOCATE_ZEROED(adjacency->first, count + 1, error) ||
        !ALLOCATE(adjacency->neighbours, 2 * edge_count, error))
        return false;
    uint32_t *first = adjacency->first;
    for (size_t edge = 0; edge < edge_count; edge++) {
        first[edges[edge].from]++;
        first[edges[edge].to]++;
    }
    for (size_t vertex = 0; vertex < count; vertex++)
        first[vertex + 1] += first[vertex];
    for (uint32_t edge = (uint32_t)edge_count; edge-- > 0;) {
        InstanceEdge ends = edges[edge];
        adjacency->neighbours[--first[ends.from]] = (Neighbour){ends.to, edge, ends.weight};
        adjacency->neighbours[--first[ends.to]] = (Neighbour){ends.from, edge, ends.weight};
    }
    return true;
}

void adjacency_free(Adjacency *adjacency) {
    deallocate(adjacency->first);
    deallocate(adjacency->neighbours);
    *adjacency = (Adjacency){0};
}
