/* Shrinks a spread graph by merging its vertices into clusters. */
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
 * with a wish for the cluster of each vertex of `fine`: NO_ID for those without mass. */
bool coarsen_graph(Mail *mail, const Fragment *fine, CoarsenOptions options, Fragment *coarse,
                   Fetch *clusters, Error *error);

#endif
