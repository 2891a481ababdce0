/* The index's reduced graph for one query: the core, the bags above the terminals, and those that
 * may hold a branch, joined by as few arcs as keep their distances. It has an optimal tree. Listing
 * it takes time linear in its size. */
#ifndef STEIN_PLAN_REDUCED_H
#define STEIN_PLAN_REDUCED_H

#include "src/query/unpack.h"

/* Local: appends a shard's edges of the reduced graph to `pieces`, as Piece records. */
bool reduced_graph_list(const Shard *shard, const Bags *bags, const Groups *groups, Buffer *pieces,
                        Error *error);

#endif
