/* From the bounds on all subsets to those on the query's objective, and back.
 *
 * A plain query asks for the tree on all groups T. With prizes, the optimum is the least
 * OPT(S) + the prizes outside S, over the subsets S that hold the required groups. With a tree
 * cost, it is the cheapest way to split T into trees and missed groups. Each function takes 2^k
 * steps, or 3^k with a tree cost. */
#ifndef STEIN_GROWTH_OBJECTIVE_H
#define STEIN_GROWTH_OBJECTIVE_H

#include "src/query/query.h"
#include "src/sharded/growth/bounds.h"

enum { MAX_GROWTH_GROUPS = 16 };

/* Empty when zeroed. */
typedef struct {
    Cost best,
        lower; /* in the unit of the objective; COST_INFINITE if no tree is found, or exists */
    /* By subset: the least that its groups add to the objective, beside a tree on the others. */
    VECTOR(Cost) rest;
} Standing;

/* Sets `best` and `lower`. */
bool standing_assess(Standing *standing, const GrowthBounds *bounds, const Objective *objective,
                     Error *error);

/* After that: tells the bounds that only an objective below `useful` is looked for, and that the
 * lower bound should next reach `goal`. */
void standing_aim(const Standing *standing, GrowthBounds *bounds, const Objective *objective,
                  Cost useful, Cost goal);

/* Lists the subsets whose cheapest labels make up `best`, and returns their number. */
uint32_t standing_choose(Standing *standing, const GrowthBounds *bounds, const Objective *objective,
                         Subset trees[MAX_GROWTH_GROUPS]);

#endif
