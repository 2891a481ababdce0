/* Converts an instance with groups into a subproblem whose terminals and prizes are single
 * vertices, and the best tree of that back into a solution. It takes at most one run of Dijkstra's
 * algorithm.
 *
 * A group becomes a new vertex, joined to each member by a group edge whose weight M is the cost of
 * a whole first tree. The vertex is a terminal, or has the group's prize plus M. So every tree pays
 * M once for each group, a better tree cannot afford it twice, and the group is a leaf or absent.
 * Every test and bound for single vertices is thereby valid for groups. */
#ifndef STEIN_PORTFOLIO_CONVERT_H
#define STEIN_PORTFOLIO_CONVERT_H

#include "src/local/instance/subproblem.h"

typedef struct {
    uint32_t root; /* a vertex of the first tree, which is the best of one vertex if any */
    Cost offset;   /* what the group edges add to the cost of every tree */
    Cost unit;     /* the problem's weights count in this */
    bool is_plain; /* the instance has no prizes, no vertex costs and no weight of 0 */
    /* The group edges would have overflowed, so the unit does not divide the weights, which are
     * rounded: up for a plain instance, and else down. Closing the subproblem then gives a close
     * bound, but no proof. */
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
