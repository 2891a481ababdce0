/* Brings as much of the graph around a tree to the first shard as its rank has room for. It takes
 * one flood from the tree. */
#ifndef STEIN_ROUTED_BOUND_VICINITY_H
#define STEIN_ROUTED_BOUND_VICINITY_H

#include "src/sharded/routed_bound/sharded_graph.h"

/* Collective. Leaves InputEdge records in the inbox of shard 0: each edge among the vertices that
 * are nearest to the tree, and for each of those with an edge to a farther one, the lightest such
 * edge, with NO_ID as its `to`. Vertices and edges are at most `room` in all; if the tree's own
 * vertices need more, nothing is sent. */
bool gather_vicinity(ShardedGraph *graph, const Tree *tree, uint64_t room, Error *error);

#endif
