/* Seeded random instances posed as problems, for testing each step of the portfolio alone. */
#ifndef STEIN_TESTS_POSED_H
#define STEIN_TESTS_POSED_H

#include "src/local/portfolio/pose.h"

typedef struct {
    Instance instance;
    Cost optimum; /* by brute force */
    Error error;
    Run run;
    Posing posing;
    Problem problem;
} Posed;

/* Terminals or groups: many on a small graph, or a few on a larger one. */
Instance random_instance(Random *random);

/* Calls `check` on `count` problems that are not closed. In every other one the best cost is just
 * above the optimum, where a bound that is too high by one loses the cheapest tree. */
void for_posed_problems(uint64_t seed, int count, void (*check)(Posed *posed));

/* The optimum in the problem's terms. */
Cost posed_optimum(const Posed *posed);

/* Requires that the run's best tree is a valid one, and returns its cost in the instance. */
Cost posed_tree_cost(Posed *posed);

#endif
