/* Finds the few bags and subsets that an optimal tree can use, by branch and bound from the top of
 * the decomposition down.
 *
 * A subtree without terminals starts closed, and has no rows. Distances between the open vertices
 * are still exact, so a sweep over them gives a real tree, whose cost U is an upper bound. A second
 * pass gives the lower bounds m and L of lower_bounds.h. With Y the complement of X, a tree costs
 *
 *   at least m[X][v] + L[Y][v] for some X, if it merges at v; and likewise in a closed subtree;
 *   at least L[X][v] + L[Y][v] for some v, if one of its edges parts X from Y.
 *
 * The open vertices, closed subtrees and subsets that cannot match U by these are dropped for good.
 * The other subtrees are opened down to an eighth of their size, and the next round begins. There
 * are O(log n) rounds, each the cost of about three sweeps over what is left. They end once it is
 * cheaper to open everything. */
#ifndef STEIN_SWEEP_REFINE_H
#define STEIN_SWEEP_REFINE_H

#include "src/sharded/sweep/workspace.h"

/* The most nodes that a subtree may have and start closed; 0 where the index is too small or too
 * wide for that to pay. */
uint32_t refine_largest_closed(const Workspace *work, uint32_t terminals);

/* Collective, after the single terminals are spread. Descends from the paths above them, and leaves
 * subtrees closed only if a round is worth its cost. */
bool refine_start(Workspace *work, Error *error);

/* Collective. Runs the rounds until no subtree is closed, and lists work->subsets. Sets
 * work->gave_way instead if the rounds and the sweep after them would pass the query's effort. */
bool refine_finish(Workspace *work, const Query *query, Error *error);

#endif
