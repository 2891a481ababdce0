/* Gathers an induced subgraph of the sharded graph in one shard, and returns a result for each
 * vertex to its home, in time linear in the subgraph. All is local; the caller delivers the
 * mail. */
#ifndef STEIN_ORDER_SUBGRAPH_H
#define STEIN_ORDER_SUBGRAPH_H

#include "src/build/order/csr_graph.h"
#include "src/build/order/shard_graph.h"
#include "src/team/mail.h"

/* The subgraph that the posted vertices induce. */
typedef struct {
    CsrGraph csr;
    Components components;
    GlobalId *ids;    /* [vertices] */
    uint32_t *value;  /* [vertices] as posted */
    uint32_t *result; /* [vertices] for the caller to fill */
} Subgraph;

typedef struct {
    uint32_t vertex, value;
} VertexResult;

/* A shard must post its vertices in ascending order. `value` is most often the mass. */
bool subgraph_post(Mail *mail, uint32_t shard, const ShardGraph *graph, uint32_t vertex,
                   uint32_t value, Error *error);
/* Posts every vertex that has mass, of all the rank's graphs, to shard 0. */
bool subgraph_post_all(Mail *mail, const ShardGraph *graphs, Error *error);

/* Empties the inbox. Refuses a subgraph that METIS could not count. The arcs
 * of a `coarse` graph have strengths, and may lack their reverses. Free the subgraph in any case.
 */
bool subgraph_read(Mail *mail, uint32_t local, bool coarse, Subgraph *subgraph, Error *error);

/* Posts VertexResult records. */
bool subgraph_reply(Mail *mail, const Subgraph *subgraph, Error *error);

void subgraph_free(Subgraph *subgraph);

#endif
