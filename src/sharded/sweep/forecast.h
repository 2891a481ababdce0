/* What the passes of a sweep take, from their sizes alone. The figures are the same on any machine
 * and for any number of ranks, since choices follow from them. */
#ifndef STEIN_SWEEP_FORECAST_H
#define STEIN_SWEEP_FORECAST_H

#include "src/sharded/sweep/workspace.h"

/* Collective: sets work->size. */
bool measure_size(Workspace *work, Error *error);

/* Seconds on one core, for work->size and that many subsets towards a centre: for a sweep over the
 * open vertices, to open every closed subtree and sweep, and for one round of refine.h. */
double seconds_of_open(const Workspace *work, SubsetCounts counts);
double seconds_to_sweep(const Workspace *work, SubsetCounts counts);
double seconds_to_refine(const Workspace *work, SubsetCounts counts);

/* All that follows refine_start. It is hopeful where many trees tie. */
double seconds_to_finish(const Workspace *work, bool seeks_clusters);

/* Whether that much more stays within the query's effort. If not, it sets work->gave_way. The
 * second also counts it as spent. */
bool can_afford(Workspace *work, const Query *query, double seconds);
bool spend(Workspace *work, const Query *query, double seconds);

#endif
