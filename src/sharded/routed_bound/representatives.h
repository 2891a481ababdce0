/* Picks a member of each group, so that a method for plain terminals can join them. It takes up to
 * eight floods, and none if all groups are single vertices. */
#ifndef STEIN_ROUTED_BOUND_REPRESENTATIVES_H
#define STEIN_ROUTED_BOUND_REPRESENTATIVES_H

#include "src/sharded/routed_bound/sharded_graph.h"

typedef VECTOR(BagId) Representatives;

/* Collective: fills `representatives`, which starts empty, with distinct vertices that serve all
 * groups. They are the members nearest to a centre, in a component that meets every group. If there
 * is no such component they are none, or they lie apart. */
bool choose_representatives(ShardedGraph *graph, const Groups *groups,
                            Representatives *representatives, Error *error);

/* Fills `order` [groups] by ascending size. */
bool order_groups_by_size(const Groups *groups, uint32_t *order, Error *error);

#endif
