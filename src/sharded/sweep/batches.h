/* Computes d[X] for the subsets by ascending size, in batches of as many as a row has lanes. A size
 * takes one pass over the table to merge, and each batch two passes over the arcs. */
#ifndef STEIN_SWEEP_BATCHES_H
#define STEIN_SWEEP_BATCHES_H

#include "src/sharded/sweep/workspace.h"

/* Local. Starts a batch of single groups, from `first` on, with rows that are 0 at their members.
 */
bool seed_batch(Workspace *work, uint32_t first, uint32_t end, uint32_t lane_bytes, Error *error);

/* Local. Makes a table for the subsets, and stores the first batch, which is spread already. */
bool start_table(Workspace *work, const Query *query, const Subsets *subsets, Error *error);
/* Collective. Fills the rows with the next batch, merged but not yet spread. */
bool next_batch(Workspace *work, const Query *query, Error *error);
/* Local. Copies the rows into the table. */
void store_batch(Workspace *work);
/* Local. Loads the first batch from the table again. */
void reload_first_batch(Workspace *work);
/* The slots, rounded up to whole blocks of the table. */
size_t padded_slots(const Part *part, uint32_t lane_bytes);

static inline bool is_last_batch(const Batch *batch) {
    return batch->first + batch->count == batch->subsets->count;
}

/* How many terminals each subset of the batch has. */
static inline uint32_t batch_size(const Batch *batch) {
    return terminal_set_size(batch->subsets->members[batch->first]);
}

/* Collective. Goes on from the first batch, spread already, through all other subsets, and leaves
 * each shard's best centre in its star. */
bool spread_subsets(Workspace *work, const Query *query, Error *error);

#endif
