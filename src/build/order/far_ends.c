#include "src/build/order/far_ends.h"

enum { SOON = 16, LATER = 2 * SOON, BUCKETS = 1024 };

static const unsigned char *record_of(const FarEnds *arcs, size_t at) {
    return arcs->records + at * arcs->layout.bytes;
}

static uint32_t vertex_of(const FarEnds *arcs, size_t at) {
    return (uint32_t)narrow_word(&arcs->layout, record_of(arcs, at), ARC_VERTEX);
}

static GlobalId neighbour_of(const FarEnds *arcs, size_t at) {
    return narrow_word(&arcs->layout, record_of(arcs, at), ARC_NEIGHBOUR);
}

void far_ends_count(ShardGraph *graph, FarEnds arcs) {
    for (size_t at = 0; at < arcs.count; at++) {
        if (at + LATER < arcs.count)
            __builtin_prefetch(&graph->rows[vertex_of(&arcs, at + LATER)], 1);
        graph->rows[vertex_of(&arcs, at)].capacity++;
    }
}

static void insert_in_order(ShardGraph *graph, FarEnds arcs) {
    for (size_t at = 0; at < arcs.count; at++) {
        if (at + LATER < arcs.count) {
            __builtin_prefetch(&graph->rows[vertex_of(&arcs, at + LATER)]);
            shard_graph_prefetch(graph, vertex_of(&arcs, at + SOON),
                                 neighbour_of(&arcs, at + SOON));
        }
        shard_graph_add(graph, vertex_of(&arcs, at), neighbour_of(&arcs, at));
    }
}

/* A counting sort by the leading bits of the slot. `bucket` is scratch, with an entry an arc. */
static void sort_by_slot(const ShardGraph *graph, FarEnds arcs, uint16_t *bucket,
                         unsigned char *sorted) {
    size_t next[BUCKETS + 1] = {0};
    uint32_t shift = 0;
    while (graph->slot_count >> shift >= BUCKETS)
        shift++;
    for (size_t at = 0; at < arcs.count; at++) {
        if (at + LATER < arcs.count) __builtin_prefetch(&graph->rows[vertex_of(&arcs, at + LATER)]);
        uint64_t slot =
            shard_graph_first_slot(graph, vertex_of(&arcs, at), neighbour_of(&arcs, at));
        bucket[at] = (uint16_t)(slot >> shift);
        next[bucket[at] + 1]++;
    }
    for (uint32_t at = 0; at < BUCKETS; at++)
        next[at + 1] += next[at];
    for (size_t at = 0; at < arcs.count; at++)
        memcpy(sorted + next[bucket[at]]++ * arcs.layout.bytes, record_of(&arcs, at),
               arcs.layout.bytes);
}

bool far_ends_insert(ShardGraph *graph, FarEnds arcs, Error *error) {
    uint16_t *bucket = NULL;
    unsigned char *sorted = NULL;
    bool ok = true;
    if (graph->slot_count > MOST_SLOTS_FILLED_AT_RANDOM) {
        ok = ALLOCATE(bucket, arcs.count, error) &&
             ALLOCATE(sorted, arcs.count * arcs.layout.bytes + sizeof(uint64_t), error);
        if (ok) sort_by_slot(graph, arcs, bucket, sorted);
        arcs.records = sorted;
    }
    if (ok) insert_in_order(graph, arcs);
    deallocate(bucket);
    deallocate(sorted);
    return ok;
}
