/* Two slow solvers that share no code with the product, and a check that an answer is a tree. */
#ifndef STEIN_TESTS_BRUTE_FORCE_H
#define STEIN_TESTS_BRUTE_FORCE_H

#include "src/local/instance/instance.h"

enum { BRUTE_FORCE_MAX_VERTICES = 16 };

/* The least spanning tree over all vertex subsets that touch every group; any number of groups. */
Cost brute_force_by_subsets(const Instance *instance);
/* Dreyfus-Wagner with Bellman-Ford, for larger graphs and up to about ten groups. */
Cost brute_force_by_terminals(const Instance *instance);
/* Whichever of the two suits the instance. All give COST_INFINITE if no tree exists. */
Cost brute_force(const Instance *instance);

/* NULL if the solution is a tree of its stated cost that touches every group, and each of whose
 * leaves is its only member of one; otherwise what is wrong. */
const char *solution_fault(const Instance *instance, const Solution *solution);

#endif
