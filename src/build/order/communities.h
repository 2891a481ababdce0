/* Tells whether a wide graph has communities, between which a partition could cut few edges.
 *
 * In a community, two neighbours of a vertex often have another neighbour in common. In a random
 * graph, however skewed its degrees, they have one no more often than the neighbours of two
 * unrelated vertices do. The test compares those two figures on a sample, in three rounds of
 * bounded size. */
#ifndef STEIN_ORDER_COMMUNITIES_H
#define STEIN_ORDER_COMMUNITIES_H

#include "src/build/order/ordering.h"

/* Collective, on the vertices that have mass. */
bool has_communities(Ordering *ordering, bool *found, Error *error);

#endif
