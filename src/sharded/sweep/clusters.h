/* Finds the subsets that can hang from one edge of an optimal tree, when there are many terminals.
 *
 * Without its branch on X, the tree still joins the other terminals, to which those of X could be
 * attached by shortest paths. So cost(branch on X) <= attach(X), and each part that the branch
 * merges meets the same test. On a map only clusters of nearby terminals pass it, which are
 * typically a seventh of the subsets and have a fiftieth of the splits.
 *
 * The subsets are tested by ascending size, each by its least merge in lower_bounds.h. A size
 * repeats the passes of those before it, so the whole takes about two sweeps over the subsets that
 * pass. */
#ifndef STEIN_SWEEP_CLUSTERS_H
#define STEIN_SWEEP_CLUSTERS_H

#include "src/sharded/sweep/workspace.h"

/* With fewer terminals, the test drops less than it costs. */
enum { FEWEST_TO_CLUSTER = 8 };

/* Whether find_clusters tries the query. From FEWEST_TO_CLUSTER on, it needs work->size. */
bool may_find_clusters(const Workspace *work);

/* Collective, where the rows hold the first batch. Points `*filter` at work->filter, filled with
 * the subsets that pass and their complements; or leaves it alone if too many pass for that to pay.
 * With closed subtrees it may set work->gave_way. */
bool find_clusters(Workspace *work, const Query *query, const uint64_t **filter, Error *error);

#endif
