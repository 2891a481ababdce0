/* Seeded random instances as subproblems, for testing each step of the portfolio alone. */
#ifndef STEIN_SUPPORT_CONVERTED_H
#define STEIN_SUPPORT_CONVERTED_H

#include "src/local/portfolio/convert.h"

typedef struct {
    Instance instance;
    Cost optimum; /* by brute force */
    Error error;
    Run run;
    Conversion conversion;
    Subproblem problem;
} Converted;

/* Terminals or groups: many on a small graph, or a few on a larger one. */
Instance random_instance(Random *random);

/* The same, or with no group at all, and with a random objective. */
Instance random_prize_instance(Random *random);

/* Calls `check` on `count` problems that are not closed. In every other one the best cost is just
 * above the optimum, where a bound that is too high by one loses the cheapest tree. */
void for_converted_instances(uint64_t seed, int count, void (*check)(Converted *converted));
/* The same for subproblems that are not plain. */
void for_prize_subproblems(uint64_t seed, int count, void (*check)(Converted *converted));

/* The optimum in the problem's terms. */
Cost converted_optimum(const Converted *converted);

/* Requires that the run's best tree is a valid one, and returns its cost in the instance. */
Cost converted_tree_cost(Converted *converted);

#endif
