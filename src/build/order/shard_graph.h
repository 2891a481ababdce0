/* One shard's vertices of a graph that is spread over all shards, with their neighbours.
 *
 * A short row is a list and a long one a hash table, so that a hub finds, loses and gains a
 * neighbour in constant time. Rows never grow: peeling raises no degree. */
#ifndef STEIN_ORDER_SHARD_GRAPH_H
#define STEIN_ORDER_SHARD_GRAPH_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    uint64_t first; /* in `slots` */
    uint32_t capacity, degree;
} AdjacencyRow;

typedef struct {
    uint32_t shard, count;
    AdjacencyRow *rows; /* [count] */
    /* [count] how many input vertices each stands for; 0 once a vertex has left the graph */
    uint32_t *mass;
    GlobalId *slots;     /* neighbours; NO_ID where free */
    uint64_t slot_count; /* set by shard_graph_lay_out */
    uint32_t *strength;  /* beside `slots`: the edges that an arc stands for; NULL if 1 each */
} ShardGraph;

static inline uint32_t add_saturating(uint32_t a, uint32_t b) {
    return a > UINT32_MAX - b ? UINT32_MAX : a + b;
}

static inline GlobalId *shard_graph_row(const ShardGraph *graph, uint32_t vertex) {
    return graph->slots + graph->rows[vertex].first;
}

/* Vertices without mass or room. After a failure, shard_graph_free is still allowed. */
bool shard_graph_create(ShardGraph *graph, uint32_t shard, uint32_t count, Error *error);
void shard_graph_free(ShardGraph *graph);

/* Gives each row room for as many neighbours as its capacity says. */
bool shard_graph_lay_out(ShardGraph *graph, Error *error);

/* The slot that shard_graph_has, _add and _remove look at first. */
uint64_t shard_graph_first_slot(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour);
/* Starts to load that slot. */
void shard_graph_prefetch(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour);

bool shard_graph_has(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour);
/* Does nothing if the neighbour is there already. */
void shard_graph_add(ShardGraph *graph, uint32_t vertex, GlobalId neighbour);
/* The neighbour must be there. */
void shard_graph_remove(ShardGraph *graph, uint32_t vertex, GlobalId neighbour);

/* Copies out the neighbours and returns their number. Shrinks a table that has become sparse. */
uint32_t shard_graph_list(ShardGraph *graph, uint32_t vertex, GlobalId *neighbours);

/* Moves the neighbours to the front of every row. Rows are plain lists from then on, and the
 * functions above no longer apply. */
void shard_graph_freeze(ShardGraph *graph);

/* An arc of a coarse graph, on its way to the shard of its tail. */
typedef struct {
    uint32_t tail, strength;
    GlobalId head;
} CoarseArc;

/* Makes frozen rows of `arcs`, merging parallel ones and keeping the `keep` strongest a row. */
bool shard_graph_merge_arcs(ShardGraph *graph, const CoarseArc *arcs, size_t count, uint32_t keep,
                            Error *error);

#endif
