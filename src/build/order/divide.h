/* Divides what is left of the graph into parts of equal mass, with METIS: on the graph itself if
 * one rank can gather it, and otherwise on a coarse version. Coarsening is linear in the arcs. */
#ifndef STEIN_ORDER_DIVIDE_H
#define STEIN_ORDER_DIVIDE_H

#include "src/build/order/fetch.h"
#include "src/build/order/ordering.h"

/* Collective. A narrow graph is divided into the cells of the hierarchy, and a wide one among the
 * shards. Returns, for each of the rank's shards, an entry whose `wanted` holds the part of every
 * vertex that has mass; release it with fetches_free. NULL on failure. */
Fetch *divide_graph(Ordering *ordering, bool narrow, Error *error);

/* The same for a graph in which no partition would cut much less than any other. A vertex stays in
 * its home shard, unless that has more than its share of the mass. One round, and linear time. */
Fetch *balance_homes(Ordering *ordering, Error *error);

#endif
