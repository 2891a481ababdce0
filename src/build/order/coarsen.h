/* One level of multilevel coarsening: merges the vertices of a sharded graph into clusters,
 * which leaves about 0.6 times as many. Work and traffic are linear in the arcs. */
#ifndef STEIN_ORDER_COARSEN_H
#define STEIN_ORDER_COARSEN_H

#include "src/build/order/fetch.h"
#include "src/build/order/ordering.h"

typedef struct {
    uint32_t seed;
    uint64_t mass_limit; /* of a cluster of several vertices */
    bool thin;           /* keep only a few strong arcs of each vertex */
} CoarsenOptions;

/* Collective. Fills the zeroed `coarse` with a vertex for each cluster, and the zeroed `clusters`
 * with the cluster of each vertex of `fine`: NO_ID for those without mass. */
bool coarsen_graph(Mail *mail, const ShardGraph *fine, CoarsenOptions options, ShardGraph *coarse,
                   Fetch *clusters, Error *error);

#endif
