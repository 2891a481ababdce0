/* Computes d[X] for the subsets by ascending size, in batches of as many as a row has lanes. A size
 * takes one pass over the table to merge, and each batch two passes over the arcs. */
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
