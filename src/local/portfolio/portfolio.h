/* Solves an instance with any number of groups, prizes and vertex costs: reduces it, bounds it from
 * both sides, and closes the gap by the pruned search or by the partition method. The time is
 * exponential at worst, and near-linear where the reductions succeed. It needs about 320 bytes a
 * vertex and 200 an edge, and what the exact methods can get. */
#ifndef STEIN_PORTFOLIO_PORTFOLIO_H
#define STEIN_PORTFOLIO_PORTFOLIO_H

#include "src/local/instance/instance.h"
#include "src/query/query.h"

typedef struct {
    Method method; /* METHOD_AUTO, METHOD_PRUNED, METHOD_PARTITION or METHOD_BOUNDED */
    /* A step is one look at an edge or a table entry. Unlike a deadline, a cap on them gives the
     * same result on every run. */
    Limits limits;
    /* [vertex_count] the vertices in an order of elimination; NULL if none is known. */
    const uint32_t *order;
} PortfolioOptions;

/* Replaces `solution`, which is zeroed or holds an earlier one; the caller frees its edges. If no
 * tree exists, its cost and lower bound are COST_INFINITE.
 *
 * The lower bound is below the cost only with METHOD_BOUNDED, a deadline or a cap on effort. With
 * one of these, a limit that is met after the first tree only ends the improving. With none, an
 * instance that is out of reach fails with ERROR_LIMIT. Without a deadline the result depends on
 * the arguments alone. `used` is METHOD_BOUNDED unless the tree is proven least.
 */
bool portfolio_solve(const Instance *instance, const PortfolioOptions *options, Solution *solution,
                     Method *used, Error *error);

#endif
