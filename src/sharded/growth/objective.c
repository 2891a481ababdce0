#include "src/sharded/growth/objective.h"

static Cost prize_of(const Objective *objective, uint32_t group) {
    return objective->prizes ? objective->prizes[group] : PRIZE_REQUIRED;
}

/* What one tree of this cost adds to the objective. */
static Cost price_of_tree(const Objective *objective, Cost cost) {
    return cost_add(objective_weight(objective, cost),
                    objective->has_tree_cost ? objective->tree_cost : 0);
}

/* The cheapest way to deal with `subset`, given that for all smaller ones. Its first group is
 * missed, which leaves `*tree` 0, or lies in a tree of its own. */
static Cost least_rest(const Cost *rest, const Cost *costs, const Objective *objective,
                       Subset subset, Subset *tree) {
    Subset upper = subset & (subset - 1), first = subset ^ upper;
    Cost least = cost_add(prize_of(objective, (uint32_t)__builtin_ctz(subset)), rest[upper]);
    *tree = 0;
    for (Subset others = upper; objective->has_tree_cost; others = (others - 1) & upper) {
        Cost cost = price_of_tree(objective, costs[first | others]) + rest[upper ^ others];
        if (cost < least) {
            least = cost;
            *tree = first | others;
        }
        if (others == 0) break;
    }
    return least;
}

/* The optimum if trees cost `costs`. Without a tree cost, `*tree` is the subset that gives it. */
static Cost least_objective(Cost *rest, const Cost *costs, const Objective *objective, Subset all,
                            Subset *tree) {
    rest[0] = 0;
    for (Subset subset = 1; subset <= all; subset++)
        rest[subset] = least_rest(rest, costs, objective, subset, tree);
    if (objective->has_tree_cost) return rest[all];
    Cost least = COST_INFINITE;
    for (Subset subset = 1; subset <= all; subset++) {
        if (rest[all ^ subset] >= least) continue;
        Cost cost = price_of_tree(objective, costs[subset]) + rest[all ^ subset];
        if (cost >= least) continue;
        least = cost;
        *tree = subset;
    }
    return least;
}

bool standing_assess(Standing *standing, const GrowthBounds *bounds, const Objective *objective,
                     Error *error) {
    Subset all = bounds->all, tree = 0;
    standing->best = bounds->found[all];
    standing->lower = bounds->lower[all];
    if (objective_is_plain(objective)) return true;
    if (!VECTOR_RESERVE(&standing->rest, (size_t)all + 1, error)) return false;
    standing->best = least_objective(standing->rest.items, bounds->found, objective, all, &tree);
    standing->lower = least_objective(standing->rest.items, bounds->lower, objective, all, &tree);
    return true;
}

/* The least cost of a tree that brings the objective to `value`, beside `others`. */
static Cost cost_to_reach(const Objective *objective, Cost value, Cost others) {
    others = cost_add(others, price_of_tree(objective, 0));
    if (others >= value) return 0;
    Cost weight = (value - others - 1) / objective->weight_factor + 1;
    return value >= COST_INFINITE || weight >= COST_INFINITE / objective->weight_unit
               ? COST_INFINITE
               : weight * objective->weight_unit;
}

void standing_aim(const Standing *standing, GrowthBounds *bounds, const Objective *objective,
                  Cost useful, Cost goal) {
    bool is_plain = objective_is_plain(objective);
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        Cost others = is_plain ? 0 : standing->rest.items[bounds->all ^ subset];
        bounds->useful[subset] = is_plain ? 0 : cost_to_reach(objective, useful, others);
        bounds->wanted[subset] = is_plain ? 0 : cost_to_reach(objective, goal, others);
    }
    if (!is_plain) return;
    bounds->useful[bounds->all] = useful;
    bounds->wanted[bounds->all] = goal;
}

uint32_t standing_choose(Standing *standing, const GrowthBounds *bounds, const Objective *objective,
                         Subset trees[MAX_GROWTH_GROUPS]) {
    trees[0] = bounds->all;
    if (objective_is_plain(objective)) return 1;
    least_objective(standing->rest.items, bounds->found, objective, bounds->all, &trees[0]);
    if (!objective->has_tree_cost) return 1;
    uint32_t count = 0;
    for (Subset left = bounds->all, tree = 0; left;) {
        least_rest(standing->rest.items, bounds->found, objective, left, &tree);
        if (tree) trees[count++] = tree;
        left = tree ? left ^ tree : left & (left - 1);
    }
    return count;
}
