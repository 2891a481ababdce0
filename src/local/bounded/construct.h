/* Constructive heuristics: Mehlhorn's 2-approximation, and variants of the shortest path heuristic
 * of Takahashi and Matsuyama. One tree takes about one run of Dijkstra's algorithm. Each function
 * leaves its outcome in `heuristics->tree`. */
#ifndef STEIN_BOUNDED_CONSTRUCT_H
#define STEIN_BOUNDED_CONSTRUCT_H

#include "src/local/bounded/dual.h"
#include "src/local/bounded/heuristics.h"

/* Mehlhorn's tree, for a plain subproblem: at most twice the optimum, in near-linear time. It
 * ignores the deadline. `bound` gets the lower bound that the factor of two proves. */
bool construct_by_regions(Heuristics *heuristics, Cost *bound);

/* Grows a tree from the dual's root, a shortest path to the nearest possible leaf at a time, along
 * the arcs that the dual has used up. There may be no tree if the run ends first. */
bool construct_by_dual(Heuristics *heuristics, const Dual *dual);

/* The same from a random root along all edges, with weights that are disturbed at random. */
bool construct_by_chance(Heuristics *heuristics);

/* The best of the trees grown from a few vertices whose distances to the terminals have the least
 * sum. A start at a group would commit to a member too early. Takes a search for each terminal. */
bool construct_by_centres(Heuristics *heuristics);

#endif
