/* The input graph, spread over the ranks as its index is: each shard holds the edges at its own
 * vertices, and a ghost for each neighbour in another shard. It is built in two rounds of mail, and
 * takes 64 bytes a vertex or ghost and 48 an edge. */
#ifndef STEIN_ROUTED_BOUND_SHARDED_GRAPH_H
#define STEIN_ROUTED_BOUND_SHARDED_GRAPH_H

#include "src/base/heap.h"
#include "src/query/context.h"

/* An edge as seen from one of its ends. */
typedef struct {
    uint32_t to; /* an own vertex, or the number of those plus a ghost's position */
    EdgeTag tag;
    Cost weight;
} Arc;

/* How a flood reached a vertex. */
typedef struct {
    Cost distance;   /* COST_INFINITE if it did not */
    BagId from;      /* NO_ID at a source */
    uint32_t base;   /* what its source was called; NO_INDEX if there is none */
    uint32_t vertex; /* in the mail: the receiver's number for the vertex */
} PathLabel;

/* Another shard's ghost of an own vertex. */
typedef struct {
    uint32_t vertex, shard, ghost;
} Mirror;

typedef struct {
    uint32_t shard, count;
    uint64_t *first; /* [count + 1] into `arcs` */
    Arc *arcs;
    Cost *slack; /* beside `arcs`; the dual ascent's, and NULL outside it */
    VECTOR(BagId) ghosts;
    VECTOR(Mirror) mirrors;
    PathLabel *labels; /* [count + ghosts] */
    Heap queue;
} ShardAdjacency;

/* Empty when zeroed. */
typedef struct {
    Mail *mail; /* borrowed */
    uint32_t count;
    ShardAdjacency *parts; /* [count], one for each of this rank's shards */
} ShardedGraph;

/* Collective. The caller closes it, also after a failure. */
bool sharded_graph_open(ShardedGraph *graph, const QueryContext *context, uint64_t memory_limit,
                        Error *error);
void sharded_graph_close(ShardedGraph *graph);

/* NULL if the vertex is another rank's. */
static inline ShardAdjacency *sharded_graph_part(const ShardedGraph *graph, BagId vertex) {
    ShardRange shards = graph->mail->shards;
    return range_has_shard(shards, id_shard(vertex))
               ? &graph->parts[id_shard(vertex) - shards.first]
               : NULL;
}

static inline BagId part_id(const ShardAdjacency *part, uint32_t vertex) {
    return vertex < part->count ? id_make(part->shard, vertex)
                                : part->ghosts.items[vertex - part->count];
}

static inline InputEdge part_edge(const ShardAdjacency *part, uint32_t vertex, const Arc *arc) {
    return (InputEdge){part_id(part, vertex), part_id(part, arc->to), arc->weight, arc->tag};
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument names a new variable */
#define FOR_PARTS(part, graph)                                                                     \
    for (ShardAdjacency *part = (graph)->parts; part < (graph)->parts + (graph)->count; part++)
#define FOR_ARCS(arc, part, vertex)                                                                \
    for (const Arc *arc = (part)->arcs + (part)->first[vertex],                                    \
                   *arc##_end = (part)->arcs + (part)->first[(vertex) + 1];                        \
         arc < arc##_end; arc++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
