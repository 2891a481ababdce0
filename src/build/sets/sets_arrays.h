/* Turns finished Steiner sets into the arrays of src/index/sets.h, in linear time. */
#ifndef STEIN_SETS_SETS_ARRAYS_H
#define STEIN_SETS_SETS_ARRAYS_H

#include "src/build/sets/raise_order.h"

/* Local. Takes over what it can of both. Zeroed `sets` give empty arrays. */
bool sets_add_arrays(Shard *shard, ShardSets *sets, Distances *distances, Error *error);

#endif
