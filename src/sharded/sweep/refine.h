/* Finds the few bags and subsets that an optimal tree can use, by branch and bound from the top of
 * the decomposition down. On a road network that leaves the sweep about 1 bag in 100.
 *
 * A subtree without terminals starts closed: it has no rows, only its boundary B, the open vertices
 * that its arcs reach. Distances between open vertices are still exact, so the sweep over them
 * gives a real tree, whose cost U is an upper bound. A second pass, over subsets of all sizes,
 * gives lower bounds L[X][v] that allow for merges inside the closed subtrees as well.
 *
 * Let m[X][v] be the best merge of L at v, and let a tree on X merge X1 and X2 at a closed x.
 *
 *   It costs at least P[X] = min(m[X][u] over u in B, P[X1] + P[X2]). If the edge to X1 or to X2
 *   passes some u in B, the tree splits at u too; otherwise both merge in this subtree as well.
 *
 *   With a path to u in B, it costs at least (P[X] + m[X][u]) / 2. Twice that tree holds itself
 *   once, and each half with the path once. The pass lowers L[X][u] to this before it spreads.
 *
 * The bound is off by about half the subtree's diameter. A whole tree that merges at v costs at
 * least m[X][v] + L[Y][v] for some X and its complement Y, and one with an edge between X and Y at
 * least L[X][v] + L[Y][v] for some v. Whatever cannot match U by these is dropped for good: open
 * vertices, closed subtrees and subsets. The other subtrees are opened down to an eighth of their
 * size, and the next round begins. There are O(log n) rounds, each the cost of about three sweeps
 * over what is left. They end once it is cheaper to open everything. */
#ifndef STEIN_SWEEP_REFINE_H
#define STEIN_SWEEP_REFINE_H

#include "src/sharded/sweep/workspace.h"

/* Collective, after the single terminals are spread. Descends from the paths above them, and sets
 * work->size. Leaves subtrees closed only if a round is worth its cost. */
bool refine_start(Workspace *work, Error *error);

/* Collective. Runs the rounds until no subtree is closed, and filters work->subsets. Sets
 * work->gave_way instead if the rounds and the sweep after them would pass the query's effort. */
bool refine_finish(Workspace *work, const Query *query, Error *error);

#endif
