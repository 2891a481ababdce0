/* A pass of the sweep that gives lower bounds L[X][v] at the open vertices, by allowing for merges
 * inside the closed subtrees as well. It costs what any pass does, for subsets of all sizes.
 *
 * Let m[X][v] be the best merge of L at v. Let a tree on X merge X1 and X2 inside a closed subtree,
 * and let B be that subtree's boundary: the open vertices that its arcs reach.
 *
 *   The tree costs at least P[X] = min(m[X][u] over u in B, P[X1] + P[X2]). If the edge to X1 or to
 *   X2 passes some u in B, it splits at u too; otherwise both merge in this subtree as well.
 *
 *   With a path to u in B it costs at least (P[X] + m[X][u]) / 2, since twice that holds the tree
 *   once, and each half with the path once. The pass lowers L[X][u] to this before it spreads.
 *
 * For each merge, that is off by about half the diameter of its subtree. A closed subtree has a
 * slot during the pass, which holds P. */
#ifndef STEIN_SWEEP_LOWER_BOUNDS_H
#define STEIN_SWEEP_LOWER_BOUNDS_H

#include "src/sharded/sweep/workspace.h"

/* Local, where the rows hold the first batch. Lists work->all_subsets by the filter, which may be
 * NULL, and starts their table. Each next_batch then gives the merges m. */
bool lower_bounds_start(Workspace *work, const Query *query, const uint64_t *filter, Error *error);
/* Collective. Turns the merges of the batch into L, and stores that. */
bool lower_bounds_spread(Workspace *work, Error *error);
/* Local. Goes back to the first batch, and to the slots of the open vertices. */
void lower_bounds_end(Workspace *work);

#endif
