/* Picks a member of each group, so that a method for plain terminals can join them. */
#ifndef STEIN_ROUTED_BOUND_DELEGATES_H
#define STEIN_ROUTED_BOUND_DELEGATES_H

#include "src/sharded/routed_bound/spread_graph.h"

typedef VECTOR(BagId) Delegates;

/* Collective: fills `delegates`, which starts empty, with distinct vertices that serve all groups.
 * They are the members nearest to a centre, in a component that meets every group. If there is no
 * such component they are none, or they lie apart. */
bool choose_delegates(SpreadGraph *spread, const Groups *groups, Delegates *delegates,
                      Error *error);

/* Fills `order` [groups] by ascending size. */
bool order_groups_by_size(const Groups *groups, uint32_t *order, Error *error);

#endif
