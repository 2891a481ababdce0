/* The input graph, spread over the ranks as its index is: each shard holds the edges at its own
 * vertices, and a ghost for each neighbour in another shard. */
#ifndef STEIN_ROUTED_BOUND_SPREAD_GRAPH_H
#define STEIN_ROUTED_BOUND_SPREAD_GRAPH_H

#include "src/base/heap.h"
#include "src/query/context.h"

/* An edge as seen from one of its ends. */
typedef struct {
    uint32_t to; /* an own vertex, or the number of those plus a ghost's position */
    EdgeTag tag;
    Cost weight;
} Spoke;

/* How a flood reached a vertex. */
typedef struct {
    Cost distance;   /* COST_INFINITE if it did not */
    BagId from;      /* NO_ID at a source */
    uint32_t base;   /* what its source was called; NO_INDEX if there is none */
    uint32_t vertex; /* in the mail: the receiver's number for the vertex */
} Mark;

/* Another shard's ghost of an own vertex. */
typedef struct {
    uint32_t vertex, shard, ghost;
} Reflection;

typedef struct {
    uint32_t shard, count;
    uint64_t *first; /* [count + 1] into `spokes` */
    Spoke *spokes;
    Cost *slack; /* beside `spokes`; the dual ascent's, and NULL outside it */
    VECTOR(BagId) ghosts;
    VECTOR(Reflection) reflections;
    Mark *marks; /* [count + ghosts] */
    Heap queue;
} Tract;

/* Empty when zeroed. */
typedef struct {
    Mail *mail; /* borrowed */
    uint32_t count;
    Tract *tracts; /* [count], one for each of this rank's shards */
} SpreadGraph;

/* Collective. The caller closes it, also after a failure. */
bool spread_graph_open(SpreadGraph *spread, const QueryContext *context, uint64_t memory_limit,
                       Error *error);
void spread_graph_close(SpreadGraph *spread);

/* NULL if the vertex is another rank's. */
static inline Tract *spread_graph_tract(const SpreadGraph *spread, BagId vertex) {
    ShardRange shards = spread->mail->shards;
    return range_has_shard(shards, id_shard(vertex))
               ? &spread->tracts[id_shard(vertex) - shards.first]
               : NULL;
}

static inline BagId tract_id(const Tract *tract, uint32_t vertex) {
    return vertex < tract->count ? id_make(tract->shard, vertex)
                                 : tract->ghosts.items[vertex - tract->count];
}

static inline InputEdge tract_edge(const Tract *tract, uint32_t vertex, const Spoke *spoke) {
    return (InputEdge){tract_id(tract, vertex), tract_id(tract, spoke->to), spoke->weight,
                       spoke->tag};
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument names a new variable */
#define FOR_TRACTS(tract, spread)                                                                  \
    for (Tract *tract = (spread)->tracts; tract < (spread)->tracts + (spread)->count; tract++)
#define FOR_SPOKES(spoke, tract, vertex)                                                           \
    for (const Spoke *spoke = (tract)->spokes + (tract)->first[vertex],                            \
                     *spoke##_end = (tract)->spokes + (tract)->first[(vertex) + 1];                \
         spoke < spoke##_end; spoke++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
