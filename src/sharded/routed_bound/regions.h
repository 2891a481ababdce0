/* Mehlhorn's tree across ranks: the Voronoi regions of the terminals, joined along a least spanning
 * tree of the paths that cross from one region to another. */
#ifndef STEIN_ROUTED_BOUND_REGIONS_H
#define STEIN_ROUTED_BOUND_REGIONS_H

#include "src/sharded/routed_bound/delegates.h"

/* Collective: fills the tree on all ranks. Its lower bound holds for trees on these very terminals;
 * it and the cost are COST_INFINITE if they are none or lie apart. */
bool join_regions(SpreadGraph *spread, const Delegates *terminals, Unpacker *unpacker, Tree *tree,
                  Error *error);

#endif
