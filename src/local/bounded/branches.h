/* Local search for prizes that the tree misses. It grows the forest of shortest paths from the
 * tree, and adds each branch of it whose prizes exceed its cost. One run of Dijkstra's algorithm.
 */
#ifndef STEIN_BOUNDED_BRANCHES_H
#define STEIN_BOUNDED_BRANCHES_H

#include "src/local/bounded/heuristics.h"

/* One pass over the current tree. */
bool add_branches(Heuristics *heuristics);

#endif
