/* Local search on the current tree, after Uchoa and Werneck. A pass tries every move of its kind
 * in near-linear time, and makes as many as do not disturb each other. */
#ifndef STEIN_BOUNDED_LOCAL_SEARCH_H
#define STEIN_BOUNDED_LOCAL_SEARCH_H

#include "src/local/bounded/heuristics.h"

/* Repeats the passes until they gain no more than `small_gain`, or the run is over. Then offers
 * the tree. */
bool local_search(Heuristics *heuristics, Cost small_gain);

#endif
