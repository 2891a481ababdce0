/* Converts an instance with groups into a subproblem with plain terminals, and the best tree of
 * that back into a solution. It takes at most one run of Dijkstra's algorithm.
 *
 * A group becomes a new terminal, joined to each member by a group edge that costs as much as a
 * whole first tree. A better tree can afford only one such edge for each group, so the group is a
 * leaf of it. Every test and bound for plain terminals is thereby valid for groups. */
#ifndef STEIN_PORTFOLIO_CONVERT_H
#define STEIN_PORTFOLIO_CONVERT_H

#include "src/local/instance/subproblem.h"

typedef struct {
    uint32_t root; /* a vertex of the first tree */
    Cost offset;   /* what the group edges add to the cost of every tree */
    Cost unit;     /* the problem's weights count in this */
    /* The group edges would have overflowed, so the unit does not divide the weights, which are
     * rounded up. Closing the problem then gives a close bound, but no proof. */
    bool is_rounded;
} Conversion;

/* If no tree exists, the problem is closed and the run's best cost is COST_INFINITE. `order` may be
 * NULL. */
bool convert_instance(Run *run, const Instance *instance, const uint32_t *order,
                      Conversion *conversion, Subproblem *problem);

/* Replaces the solution by the run's best tree, with no cycle and no spare leaf. `bound` is the
 * lower bound of the subproblem. */
bool convert_solution(Run *run, const Instance *instance, const Conversion *conversion, Cost bound,
                      Solution *solution);

#endif
