#include "src/local/pruned/rest_bound.h"

static const Cost *shares_of(const RestBound *rest_bound, uint32_t vertex) {
    return rest_bound->dual->shares +
           (size_t)vertex * subproblem_terminal_count(rest_bound->problem);
}

void rest_bound_take(RestBound *rest_bound, Scratch *scratch, const Subproblem *problem,
                     const Dual *dual) {
    uint32_t count = subproblem_terminal_count(problem);
    *rest_bound = (RestBound){.problem = problem, .dual = dual};
    TAKE(scratch, rest_bound->terminals, count, SCRATCH_RAW);
    TAKE(scratch, rest_bound->outer_prices, count, SCRATCH_RAW);
    TAKE(scratch, rest_bound->prices, count, SCRATCH_RAW);
    for (uint32_t number = 0; !scratch->failed && number < count; number++)
        rest_bound->prices[number] =
            shares_of(rest_bound, subproblem_terminal(problem, number))[number];
}

void rest_bound_select(RestBound *rest_bound, const SubsetPool *subsets, uint32_t subset) {
    const Subproblem *problem = rest_bound->problem;
    uint32_t count = subproblem_terminal_count(problem), size = 0, outside = count;
    uint32_t *terminals = rest_bound->terminals;
    Cost *outer_prices = rest_bound->outer_prices;
    rest_bound->inner_price = 0;
    for (uint32_t number = 0; number < count; number++) {
        bool is_inside = subset_has(subsets, subset, number);
        terminals[is_inside ? size++ : --outside] = number;
        outer_prices[number] = is_inside ? 0 : rest_bound->prices[number];
        rest_bound->inner_price += is_inside ? rest_bound->prices[number] : 0;
    }
    for (; outside < count; outside++) {
        const Cost *shares =
            shares_of(rest_bound, subproblem_terminal(problem, terminals[outside]));
        for (uint32_t at = 0; at < size; at++)
            outer_prices[terminals[at]] =
                cost_max(outer_prices[terminals[at]], shares[terminals[at]]);
    }
    rest_bound->size = size;
    rest_bound->has_root = subset_has(subsets, subset, rest_bound->dual->root);
}

Cost rest_bound_at(const RestBound *rest_bound, uint32_t vertex) {
    const Dual *dual = rest_bound->dual;
    const Cost *shares = shares_of(rest_bound, vertex), *outer_prices = rest_bound->outer_prices;
    Cost rest = 0;
    if (rest_bound->has_root) {
        /* The rest starts at the vertex, and enters the cuts that hold a terminal but not that. */
        for (uint32_t number = 0; number < subproblem_terminal_count(rest_bound->problem); number++)
            rest += outer_prices[number] - cost_min(outer_prices[number], shares[number]);
        return rest + dual->to_terminal[vertex];
    }
    /* The rest starts at the root, and enters the cuts that hold a terminal or the vertex. */
    for (uint32_t at = 0; at < rest_bound->size; at++)
        rest +=
            cost_max(outer_prices[rest_bound->terminals[at]], shares[rest_bound->terminals[at]]);
    return rest + dual->bound - rest_bound->inner_price + dual->from_root[vertex];
}

Cost rest_bound_excess(const RestBound *rest_bound, uint32_t vertex, Cost cost) {
    const Cost *shares = shares_of(rest_bound, vertex);
    uint32_t count = subproblem_terminal_count(rest_bound->problem);
    if (rest_bound->has_root)
        for (uint32_t at = rest_bound->size; at < count; at++)
            cost -= shares[rest_bound->terminals[at]];
    else
        for (uint32_t at = 0; at < rest_bound->size; at++)
            cost += shares[rest_bound->terminals[at]];
    return cost - rest_bound->inner_price;
}
