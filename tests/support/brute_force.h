/* Two slow solvers that share no code with the product, and a check that an answer is a tree. All
 * heed prizes and vertex costs. */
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

typedef struct {
    uint32_t trees;
    Cost cost;
} ForestValue;

/* Over all vertex subsets: the cheapest forest if each tree costs `tree_cost`; or if that is
 * COST_INFINITE, the cheapest of those with the fewest trees, and one at least. */
ForestValue brute_force_forest(const Instance *instance, Cost tree_cost);

/* The costs of the chosen vertices and the prizes that they miss; COST_INFINITE if they miss a
 * required group. */
Cost brute_force_penalty(const Instance *instance, const bool *chosen);

/* NULL if the solution is a tree of its stated cost, with vertex costs and missed prizes, that
 * touches every required group, and each of whose
 * leaves is its only member of one; otherwise what is wrong. */
const char *solution_fault(const Instance *instance, const Solution *solution);

#endif
