/* A lower bound by dual ascent across ranks.
 *
 * Direct a tree away from its member of the smallest group, the root. It must enter every vertex
 * set that holds a whole group and nothing of the root. Such sets are grown as moats around groups,
 * and each edge pays, in each direction, for the moats that it enters, out of its slack. Many moats
 * grow in one flood, each until it meets another's region. About half then rest, and the others go
 * on through them, so k groups take about log k floods. */
#ifndef STEIN_ROUTED_BOUND_MOATS_H
#define STEIN_ROUTED_BOUND_MOATS_H

#include "src/sharded/routed_bound/sharded_graph.h"

/* Collective: raises the tree's lower bound. It stops at the tree's cost, and between floods once
 * the deadline, if not 0, has passed. */
bool grow_moats(ShardedGraph *graph, const Groups *groups, double deadline, Tree *tree,
                Error *error);

#endif
