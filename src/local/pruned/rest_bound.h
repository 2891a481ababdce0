/* Lower bounds on the rest of a tree, given one of its labels. The rest must enter certain cuts of
 * a dual ascent, so
 *
 *     cost(rest) >= the prices of those cuts + a reduced distance to or from the label's vertex
 *
 * Selecting a subset takes O(k^2), and a bound at one vertex O(k). */
#ifndef STEIN_PRUNED_REST_BOUND_H
#define STEIN_PRUNED_REST_BOUND_H

#include "src/local/bounded/dual.h"
#include "src/local/pruned/subset_pool.h"

typedef struct {
    const Subproblem *problem;
    const Dual *dual; /* with shares and reduced distances */
    Cost *prices;     /* [terminals] the price of all the cuts of each */
    /* For the subset at hand: */
    uint32_t *terminals; /* [terminals] numbers: those in the subset, then those outside it */
    uint32_t size;
    bool has_root;
    Cost *outer_prices; /* [terminals] the price of the cuts of each that hold a terminal outside */
    Cost inner_price;   /* of all the cuts of the subset's terminals */
} RestBound;

void rest_bound_take(RestBound *rest_bound, Scratch *scratch, const Subproblem *problem,
                     const Dual *dual);
void rest_bound_select(RestBound *rest_bound, const SubsetPool *subsets, uint32_t subset);

/* The rest of a needed label at this vertex costs at least so much. */
Cost rest_bound_at(const RestBound *rest_bound, uint32_t vertex);

/* What a label costs beyond the prices that it has to pay. The excess of a merged label is the sum
 * of its parts', and that of a whole tree is its cost less the dual's bound. */
Cost rest_bound_excess(const RestBound *rest_bound, uint32_t vertex, Cost cost);

#endif
