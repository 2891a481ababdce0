/* Shortest paths from many sources across ranks. In each round, every shard runs Dijkstra's
 * algorithm on its own vertices and mails what it found for its ghosts. Shards do not see which
 * rank they are on, so ties fall the same way on any number of ranks. */
#ifndef STEIN_ROUTED_BOUND_FLOOD_H
#define STEIN_ROUTED_BOUND_FLOOD_H

#include "src/sharded/routed_bound/spread_graph.h"

typedef enum { BY_WEIGHT, BY_SLACK, FOR_FREE } Fare;

/* Local: leaves every vertex unreached. */
void flood_reset(SpreadGraph *spread);

/* Local: makes a source of the vertex, if it is this rank's and is not a source already. */
void flood_seed(SpreadGraph *spread, BagId vertex, Cost distance, uint32_t base);
void flood_seed_group(SpreadGraph *spread, const Groups *groups, uint32_t group, uint32_t base);

/* Local: the sources so far will keep their marks, but not spread them. */
void flood_dam(SpreadGraph *spread);

/* All below are collective. */
bool flood_run(SpreadGraph *spread, Fare fare, Error *error);

/* Gives each ghost the mark of its vertex. */
bool flood_reflect(SpreadGraph *spread, Error *error);

/* Fills `distances` [members] on all ranks. */
bool flood_read_members(const SpreadGraph *spread, const Groups *groups, Cost *distances,
                        Error *error);

#endif
