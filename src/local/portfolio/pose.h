/* Turns an instance into a problem with plain terminals, and the run's best tree into a solution.
 *
 * A group becomes a new terminal, tied to each member by an edge that costs as much as a whole
 * first tree. A better tree can afford only one tie for each group, so the group is a leaf of it.
 * Every test and bound for plain terminals is thereby valid for groups. */
#ifndef STEIN_PORTFOLIO_POSE_H
#define STEIN_PORTFOLIO_POSE_H

#include "src/local/instance/problem.h"

typedef struct {
    uint32_t root; /* a vertex of the first tree */
    Cost ties;     /* what the ties add to the cost of every tree of the problem */
    Cost unit;     /* the problem's weights count in this */
    /* The ties would have overflowed, so the unit does not divide the weights, which are rounded
     * up. Closing the problem then gives a close bound, but no proof. */
    bool is_rounded;
} Posing;

/* If no tree exists, the problem is closed and the run's best cost is COST_INFINITE. `order` may be
 * NULL. */
bool pose(Run *run, const Instance *instance, const uint32_t *order, Posing *posing,
          Problem *problem);

/* Replaces the solution by the run's best tree, with no cycle and no stray leaf. */
bool pose_solution(Run *run, const Instance *instance, const Posing *posing, const Problem *problem,
                   Solution *solution);

#endif
