/* Mehlhorn's tree across ranks: the Voronoi regions of the terminals, joined along a least spanning
 * tree of the paths that cross from one region to another. It takes one flood, and a gather of k -
 * 1 edges from each rank. */
#ifndef STEIN_ROUTED_BOUND_REGIONS_H
#define STEIN_ROUTED_BOUND_REGIONS_H

#include "src/sharded/routed_bound/representatives.h"

/* Collective: fills the tree on all ranks. Its lower bound holds for trees on these very terminals;
 * it and the cost are COST_INFINITE if they are none or lie apart. */
bool join_regions(ShardedGraph *graph, const Representatives *terminals, Unpacker *unpacker,
                  Tree *tree, Error *error);

#endif
