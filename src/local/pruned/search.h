/* The pruned search: dynamic programming over (subset of the terminals, vertex), by growing size of
 * the subset, that keeps only the labels which a better tree may need. That is the recurrence of
 * Dreyfus and Wagner, so it takes O(3^k n + 2^k m log n) at worst; with tight bounds it serves
 * hundreds of terminals. */
#ifndef STEIN_PRUNED_SEARCH_H
#define STEIN_PRUNED_SEARCH_H

#include "src/local/bounded/dual.h"

/* Up to this many terminals, the search is usually cheap even where the bounds are far apart. */
enum { FEW_TERMINALS = 16 };

/* Finds the cheapest tree and closes the problem, unless the run ends first or the labels outgrow
 * the memory, which `*fits` tells. */
bool pruned_search(Run *run, Subproblem *problem, bool *fits);

/* The same with given prices, which keep their shares, for three terminals or more. */
bool pruned_search_with(Run *run, Subproblem *problem, Dual *dual, bool *fits);

#endif
