#include "src/sharded/growth/bounds.h"

bool growth_bounds_reset(GrowthBounds *bounds, uint32_t group_count, Error *error) {
    uint64_t **arrays[] = {&bounds->found,       &bounds->key,        &bounds->cap,
                           &bounds->merge_limit, &bounds->push_limit, &bounds->lower,
                           &bounds->branch,      &bounds->future,     &bounds->wanted,
                           &bounds->useful,      &bounds->goal,       &bounds->first_limit,
                           &bounds->witness,     &bounds->cover,      &bounds->away};
    size_t subsets = (size_t)1 << group_count, count = sizeof arrays / sizeof *arrays;
    if (!VECTOR_RESERVE(&bounds->storage, count * subsets, error) ||
        !VECTOR_RESERVE(&bounds->size, subsets, error))
        return false;
    for (size_t at = 0; at < count; at++)
        *arrays[at] = bounds->storage.items + at * subsets;
    bounds->group_count = group_count;
    bounds->all = (Subset)subsets - 1;
    bounds->steps = 0;
    for (Subset subset = 0; subset < subsets; subset++) {
        bounds->size.items[subset] =
            (uint8_t)(subset ? bounds->size.items[subset >> 1] + (subset & 1) : 0);
        bounds->lower[subset] = bounds->witness[subset] = 0;
    }
    return true;
}

void growth_bounds_lift_caps(GrowthBounds *bounds) {
    bounds->tightening_steps = 4 * split_count(bounds->group_count);
    for (Subset subset = 0; subset <= bounds->all; subset++) {
        bounds->cap[subset] = bounds->merge_limit[subset] = bounds->first_limit[subset] =
            COST_INFINITE;
        bounds->push_limit[subset] =
            2U * bounds->size.items[subset] <= bounds->group_count ? COST_INFINITE : 0;
    }
}

void growth_bounds_free(GrowthBounds *bounds) {
    VECTOR_FREE(&bounds->storage);
    VECTOR_FREE(&bounds->size);
}

/* Half the sum, rounded up. */
static Cost middle(uint64_t a, uint64_t b) {
    if (a >= KEY_INFINITE || b >= KEY_INFINITE) return COST_INFINITE;
    return cost_min(a / 2 + b / 2 + ((a | b) & 1), COST_INFINITE);
}

static Cost meeting(const GrowthBounds *bounds, Subset one, Subset other) {
    return cost_max(middle(bounds->key[one], bounds->key[other]),
                    cost_max(bounds->branch[one] + bounds->lower[other],
                             bounds->branch[other] + bounds->lower[one]));
}

static Cost minus(Cost value, Cost amount) {
    return value >= COST_INFINITE && amount < COST_INFINITE ? value
                                                            : value - cost_min(value, amount);
}

/* No tree on a subset costs more than one on a larger subset. */
static Cost lower_of_subsets(const GrowthBounds *bounds, Subset subset) {
    Cost lower = bounds->lower[subset];
    for (Subset rest = subset; rest; rest &= rest - 1)
        lower = cost_max(lower, bounds->lower[subset ^ (rest & -rest)]);
    return lower;
}

/* The term of lower[one + other] for this split. */
static Cost term(const GrowthBounds *bounds, Subset one, Subset other) {
    const uint8_t *size = bounds->size.items;
    if (size[one] == size[other]) return meeting(bounds, one, other);
    return size[one] < size[other] ? bounds->branch[one] + bounds->lower[other]
                                   : bounds->branch[other] + bounds->lower[one];
}

/* The least term, or any that is no more than `known`. Few fronts move in a round, so the term that
 * was least before is tried first. */
static Cost least_term(GrowthBounds *bounds, Subset subset, Cost known) {
    const uint8_t *size = bounds->size.items;
    const Cost *branch = bounds->branch, *lower = bounds->lower;
    Subset witness = (Subset)bounds->witness[subset];
    Cost least =
        witness ? cost_min(term(bounds, witness, subset ^ witness), COST_INFINITE) : COST_INFINITE;
    /* Each split is met once, by the side that lacks the lowest terminal. */
    Subset upper = subset & (subset - 1);
    uint32_t steps = 0;
    for (Subset one = upper; one && least > known; one = (one - 1) & upper, steps++) {
        Subset small = 2 * size[one] < size[subset] ? one : subset ^ one;
        if (branch[small] + lower[subset ^ small] >= least) continue;
        Cost cost = term(bounds, one, subset ^ one);
        if (cost >= least) continue;
        least = cost;
        bounds->witness[subset] = one;
    }
    bounds->steps += steps;
    return least;
}

/* A label that is yet to come holds a branch on some part Y that is yet to be pushed. */
static Cost least_future_branch(GrowthBounds *bounds, Subset subset) {
    Cost least = COST_INFINITE;
    for (Subset part = (subset - 1) & subset; part; part = (part - 1) & subset)
        least = cost_min(least, bounds->future[part] + bounds->lower[subset ^ part]);
    bounds->steps += (uint64_t)1 << bounds->size.items[subset];
    return cost_min(bounds->branch[subset],
                    cost_add(cost_max(least, bounds->lower[subset]), bounds->lightest));
}

void growth_bounds_raise(GrowthBounds *bounds) {
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        bounds->branch[subset] = middle(bounds->key[subset], bounds->lightest);
        Cost cap = bounds->cap[subset] = cost_min(bounds->cap[subset], bounds->found[subset]);
        Cost lower = lower_of_subsets(bounds, subset);
        if (lower < cap) lower = cost_max(lower, cost_min(cap, least_term(bounds, subset, lower)));
        bounds->lower[subset] = lower;
    }
    bounds->steps += 16 * (uint64_t)bounds->all;
}

/* The key from which on every branch in a front costs at least this much. */
static uint64_t key_for_branch(const GrowthBounds *bounds, Cost cost) {
    return cost >= COST_INFINITE ? KEY_INFINITE : 2 * cost - 1 - bounds->lightest;
}

/* A term of lower[subset] is below what is wanted. Either its front or the bound on its rest can
 * raise it, so both are asked to; the cheaper one will. */
static void want_term(GrowthBounds *bounds, Subset subset, Subset small, uint64_t enough) {
    Subset rest = subset ^ small;
    Cost wanted = bounds->wanted[subset];
    uint64_t goal = key_for_branch(bounds, minus(wanted, bounds->lower[rest]));
    bounds->goal[small] = count_max(bounds->goal[small], count_min(goal, enough));
    bounds->wanted[rest] = cost_max(bounds->wanted[rest], minus(wanted, bounds->branch[small]));
}

static void want_terms(GrowthBounds *bounds, Subset subset) {
    const uint8_t *size = bounds->size.items;
    Cost wanted = bounds->wanted[subset];
    Subset upper = subset & (subset - 1);
    for (Subset one = upper; one; one = (one - 1) & upper) {
        Subset other = subset ^ one, small = size[one] < size[other] ? one : other;
        if (bounds->branch[small] + bounds->lower[subset ^ small] >= wanted) continue;
        if (size[one] != size[other]) {
            want_term(bounds, subset, small, KEY_INFINITE);
        } else if (meeting(bounds, one, other) < wanted) {
            want_term(bounds, subset, one, 2 * wanted - 1 - bounds->key[other]);
            want_term(bounds, subset, other, 2 * wanted - 1 - bounds->key[one]);
        }
    }
    bounds->steps += (uint64_t)1 << size[upper];
}

/* A tree on `subset` that is still looked for has a use for labels of its parts, and for the bounds
 * on what is left when a branch is taken away. */
static void pass_cap_down(GrowthBounds *bounds, Subset subset) {
    const uint8_t *size = bounds->size.items;
    Cost cap = bounds->cap[subset];
    bounds->merge_limit[subset] = cost_max(bounds->merge_limit[subset], cap);
    for (Subset part = (subset - 1) & subset; part; part = (part - 1) & subset) {
        Subset rest = subset ^ part;
        Cost limit = minus(cap, bounds->lower[rest]);
        bounds->merge_limit[part] = cost_max(bounds->merge_limit[part], limit);
        if (size[part] > size[rest]) continue;
        bounds->push_limit[part] = cost_max(bounds->push_limit[part], limit);
        bounds->useful[rest] = cost_max(bounds->useful[rest], minus(cap, bounds->future[part]));
    }
    bounds->steps += (uint64_t)3 << size[subset];
}

void growth_bounds_aim(GrowthBounds *bounds) {
    memset(bounds->goal, 0, ((size_t)bounds->all + 1) * sizeof *bounds->goal);
    for (Subset subset = bounds->all; subset > 0; subset--) {
        bounds->wanted[subset] = cost_min(bounds->wanted[subset], bounds->cap[subset]);
        if (bounds->lower[subset] < bounds->wanted[subset]) want_terms(bounds, subset);
    }
}

static void lower_caps(GrowthBounds *bounds) {
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        bounds->future[subset] =
            bounds->push_limit[subset] ? least_future_branch(bounds, subset) : COST_INFINITE;
        bounds->merge_limit[subset] = bounds->push_limit[subset] = 0;
    }
    for (Subset subset = bounds->all; subset > 0; subset--) {
        bounds->cap[subset] = cost_min(bounds->cap[subset], bounds->useful[subset]);
        if (bounds->lower[subset] < bounds->cap[subset]) pass_cap_down(bounds, subset);
    }
}

/* Bounds the cost of joining `subset` to a vertex v without labels, in a tree that has a further
 * branch at v. Each branch at v that points to the centre has yet to be pushed; `cover` is the
 * least sum of such. If v is not the centre, the branch that holds the centre has more than half of
 * the tree's terminals, and an arc more than their tree. */
static void bound_away(GrowthBounds *bounds, Subset subset) {
    const uint8_t *size = bounds->size.items;
    Cost cover = bounds->future[subset], away = COST_INFINITE;
    if (size[subset] > 1) away = bounds->lower[subset];
    for (Subset part = (subset - 1) & subset; part; part = (part - 1) & subset) {
        Cost others = bounds->cover[subset ^ part];
        cover = cost_min(cover, bounds->future[part] + others);
        if (2 * size[part] > size[subset] + 1) away = cost_min(away, bounds->lower[part] + others);
    }
    bounds->cover[subset] = cover;
    bounds->away[subset] = cost_min(cover, away + bounds->lightest);
    bounds->steps += (uint64_t)2 << size[subset];
}

static void limit_firsts(GrowthBounds *bounds) {
    const uint8_t *size = bounds->size.items;
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        bound_away(bounds, subset);
        bounds->first_limit[subset] = 0;
    }
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        Cost cap = bounds->cap[subset];
        if (bounds->lower[subset] >= cap) continue;
        for (Subset part = (subset - 1) & subset; part; part = (part - 1) & subset)
            if (2 * size[part] <= size[subset])
                bounds->first_limit[part] =
                    cost_max(bounds->first_limit[part], minus(cap, bounds->away[subset ^ part]));
        bounds->steps += (uint64_t)1 << size[subset];
    }
}

void growth_bounds_tighten(GrowthBounds *bounds) {
    uint64_t before = bounds->steps;
    lower_caps(bounds);
    limit_firsts(bounds);
    bounds->tightening_steps = bounds->steps - before;
}
