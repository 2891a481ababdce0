/* Takes the subsets through the rows, as many at a time as a row has lanes. */
#ifndef STEIN_SWEEP_BATCHES_H
#define STEIN_SWEEP_BATCHES_H

#include "src/sharded/sweep/workspace.h"

/* Local. Starts a batch of single groups, from `first` on, with rows that are 0 at their members.
 */
bool seed_batch(Workspace *work, uint32_t first, uint32_t end, uint32_t lane_bytes, Error *error);

/* Collective. Goes on from the first batch, spread already, through all other subsets, and leaves
 * each shard's best centre in its star. */
bool spread_subsets(Workspace *work, const Query *query, Error *error);

#endif
