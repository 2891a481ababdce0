#include "src/local/partition/greedy_order.h"

bool greedy_order(const Instance *instance, GreedyRule rule, Indices *order, Error *error) {
    GreedyElimination graph;
    order->count = 0;
    bool ok = greedy_open(&graph, instance->vertex_count, rule, error);
    for (size_t edge = 0; ok && edge < instance->edges.count; edge++)
        ok = greedy_connect(&graph, instance->edges.items[edge].from,
                            instance->edges.items[edge].to, error);
    for (uint32_t vertex; ok && (ok = greedy_step(&graph, &vertex, error)) && vertex != NO_INDEX;)
        ok = VECTOR_PUSH(order, error, vertex);
    greedy_close(&graph);
    return ok;
}
