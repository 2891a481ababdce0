/* Shortest paths from many sources across ranks. In each round, every shard runs Dijkstra's
 * algorithm on its own vertices and mails what it found for its ghosts. Shards do not see which
 * rank they are on, so ties fall the same way on any number of ranks. A flood takes a round of mail
 * for each time that a shortest path changes shards. */
#ifndef STEIN_ROUTED_BOUND_FLOOD_H
#define STEIN_ROUTED_BOUND_FLOOD_H

#include "src/sharded/routed_bound/sharded_graph.h"

typedef enum { BY_WEIGHT, BY_SLACK, FOR_FREE } Metric;

/* Local: leaves every vertex unreached. */
void flood_reset(ShardedGraph *graph);

/* Local: makes a source of the vertex, if it is this rank's and is not a source already. */
void flood_seed(ShardedGraph *graph, BagId vertex, Cost distance, uint32_t base);
void flood_seed_group(ShardedGraph *graph, const Groups *groups, uint32_t group, uint32_t base);

/* Local: the sources so far will keep their labels, but not spread them. */
void flood_hold_sources(ShardedGraph *graph);

/* All below are collective. */
bool flood_run(ShardedGraph *graph, Metric metric, Error *error);

/* Gives each ghost the label of its vertex. */
bool flood_update_ghosts(ShardedGraph *graph, Error *error);

/* Fills `distances` [members] on all ranks. */
bool flood_read_members(const ShardedGraph *graph, const Groups *groups, Cost *distances,
                        Error *error);

#endif
