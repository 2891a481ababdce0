#include "src/sharded/growth/growth.h"

#include "src/query/measure.h"
#include "src/query/tidy.h"
#include "src/sharded/growth/move.h"
#include "src/sharded/growth/trace.h"

#include <math.h>

enum {
    STEPS_PER_ARC_AHEAD = 2,
    STEPS_TO_CLOSE_A_GAP = 12, /* each goal is this part of the way from the lower bound up */
    MOST_GUESSES = 4,
    LEAST_ARCS_FOR_A_GUESS = 500,
};

/* The lower bound after so many steps. */
typedef struct {
    uint64_t steps;
    Cost lower;
} Progress;

struct Growth {
    Rounds rounds;
    Standing standing;
    Cost guess; /* only objectives below it are looked for; COST_INFINITE while there is none */
    uint32_t guesses;
    Progress earlier[2]; /* the older first; the steps double from one to the next */
    bool is_interrupted;
};

Growth *growth_create(const QueryContext *context, Error *error) {
    Growth *growth = NULL;
    if (!ALLOCATE_ZEROED(growth, 1, error)) return NULL;
    growth->rounds.context = context;
    if (rounds_open(&growth->rounds, error)) return growth;
    growth_destroy(growth);
    return NULL;
}

void growth_shed(Growth *growth) {
    rounds_shed(&growth->rounds);
    VECTOR_FREE(&growth->standing.rest);
}

void growth_destroy(Growth *growth) {
    rounds_close(&growth->rounds);
    VECTOR_FREE(&growth->standing.rest);
    deallocate(growth);
}

bool growth_warm(Growth *growth, Error *error) {
    for (uint32_t local = 0; local < growth->rounds.search_count; local++)
        if (!search_list_shared_links(&growth->rounds.searches[local], LINKS_FOR_TREES, error))
            return false;
    return true;
}

static bool is_out_of_means(const Rounds *rounds) {
    uint64_t effort = rounds->query->effort;
    return rounds->is_full || rounds->is_late ||
           (effort && rounds->steps + STEPS_PER_ARC_AHEAD * rounds->arcs_ahead > effort);
}

/* The work grows about exponentially with the lower bound. So once a good part of the effort is
 * spent, the last doublings tell how many more the gap would take. Giving way early keeps a query
 * that growth loses from costing much more than the next method alone. */
static bool is_hopeless(Growth *growth, Cost best) {
    enum { PROBATION = 10, TOLERANCE = 4 };
    const Rounds *rounds = &growth->rounds;
    Progress now = {rounds->steps, growth->standing.lower}, then = growth->earlier[0];
    if (now.steps >= 2 * growth->earlier[1].steps) {
        growth->earlier[0] = growth->earlier[1];
        growth->earlier[1] = now;
    }
    uint64_t effort = rounds->query->effort;
    if (effort == 0 || rounds->query->method != METHOD_AUTO || now.steps < effort / PROBATION ||
        best >= COST_INFINITE || then.steps == 0)
        return false;
    double gained = (double)(now.lower - then.lower + rounds->bounds.lightest);
    double factor =
        pow((double)now.steps / (double)then.steps, (double)(best - now.lower) / gained);
    return (double)now.steps * factor > TOLERANCE * (double)effort;
}

/* Replaces the tree by that of the labels, if that is better. */
static bool keep_tree(Growth *growth, Tree *tree, Error *error) {
    Rounds *rounds = &growth->rounds;
    const Query *query = rounds->query;
    Standing *standing = &growth->standing;
    if (standing->best >= tree_value(tree, query)) return true;
    Subset trees[MAX_GROWTH_GROUPS];
    uint32_t count = standing_choose(standing, &rounds->bounds, &query->objective, trees);
    if (!trace_labels(rounds->searches, rounds->context, trees, count, tree, error)) return false;
    if (objective_is_plain(&query->objective))
        return standing->lower >= standing->best || tree_tidy(tree, &query->groups, error);
    /* Edges of weight 0 can make an optimal objective of trees that overlap themselves. */
    return tree_tidy(tree, &query->groups, error) && measure_objective(query, tree, error);
}

/* Until there is a tree, every single terminal may move. That finds a first tree soon, and finds
 * that a terminal lies in a small component before another has flooded its own. */
static void seek_first_tree(GrowthBounds *bounds, bool is_all_that_counts) {
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        if (bounds->size.items[subset] == 1) {
            uint64_t key = bounds->key[subset];
            if (key < KEY_INFINITE)
                bounds->goal[subset] = count_max(bounds->goal[subset], key + key / 8 + 1);
        } else if (is_all_that_counts) {
            bounds->goal[subset] = 0;
        }
    }
}

/* Sets the goals, for a lower bound that is near enough to keep the fronts that matter few. */
static void aim(Growth *growth, Cost best) {
    GrowthBounds *bounds = &growth->rounds.bounds;
    Cost lower = growth->standing.lower, useful = cost_min(best, growth->guess);
    Cost step = cost_max(cost_min(useful - lower, lower) / STEPS_TO_CLOSE_A_GAP, 1);
    standing_aim(&growth->standing, bounds, &growth->rounds.query->objective, useful, lower + step);
    growth_bounds_aim(bounds);
    if (useful >= COST_INFINITE) seek_first_tree(bounds, growth->is_interrupted);
}

/* Where few weights occur, the lower bound is often the optimum long before a tree of that cost is
 * found. If only such a tree is looked for, nearly all labels can be dropped as they arrive. So
 * before a move that is larger than all before it, growth guesses that the bound is right. A wrong
 * guess proves a higher bound, and costs a fresh start. */
static bool make_guess(Growth *growth, Cost best) {
    const Rounds *rounds = &growth->rounds;
    const Objective *objective = &rounds->query->objective;
    if (growth->guess < COST_INFINITE || growth->guesses >= MOST_GUESSES ||
        growth->is_interrupted || rounds->arcs_ahead < LEAST_ARCS_FOR_A_GUESS + rounds->arcs_behind)
        return false;
    Cost step = objective_is_plain(objective)
                    ? rounds->bounds.lightest
                    : objective_weight(objective, rounds->bounds.lightest);
    Cost guess = cost_add(growth->standing.lower, cost_max(step, 1));
    if (guess >= best) return false;
    growth->guess = guess;
    growth->guesses++;
    return true;
}

static bool drop_guess(Growth *growth, Tree *tree, Error *error) {
    growth->guess = COST_INFINITE;
    return keep_tree(growth, tree, error) && rounds_restart(&growth->rounds, error);
}

/* Whether a query that may stop early would have no other way to a tree. */
static bool needs_a_tree(const Query *query) {
    return query->method == METHOD_BOUNDED || (query->deadline > 0 && query->effort == 0);
}

static bool grow(Growth *growth, Tree *tree, Error *error) {
    Rounds *rounds = &growth->rounds;
    const Query *query = rounds->query;
    Standing *standing = &growth->standing;
    for (;;) {
        if (!rounds_survey(rounds, error) ||
            !standing_assess(standing, &rounds->bounds, &query->objective, error))
            return false;
        Cost best = cost_min(standing->best, tree_value(tree, query));
        if (standing->lower >= best || (growth->is_interrupted && best < COST_INFINITE))
            return true;
        if (growth->guess < COST_INFINITE &&
            (standing->lower >= growth->guess || growth->is_interrupted)) {
            if (!drop_guess(growth, tree, error)) return false;
            continue;
        }
        aim(growth, best);
        if (!rounds_plan(rounds, error)) return false;
        growth->is_interrupted = is_out_of_means(rounds) || is_hopeless(growth, best);
        if (growth->is_interrupted &&
            (rounds->is_full || best < COST_INFINITE || !needs_a_tree(query)))
            return true;
        if (make_guess(growth, best)) aim(growth, best);
        if (!rounds_move(rounds, objective_is_plain(&query->objective) ? standing->lower : 0,
                         error))
            return false;
    }
}

/* Asks for any path between each two groups for which it is not yet known whether there is one. */
static bool aim_at_open_pairs(GrowthBounds *bounds) {
    bool has_open_pairs = false;
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        bool is_open = bounds->size.items[subset] == 2 && bounds->found[subset] >= COST_INFINITE &&
                       bounds->lower[subset] < COST_INFINITE;
        bounds->useful[subset] = bounds->wanted[subset] = is_open ? COST_INFINITE : 0;
        has_open_pairs |= is_open;
    }
    growth_bounds_aim(bounds);
    return has_open_pairs;
}

/* Leaves the sides empty if it runs out of means. */
static bool find_sides(Rounds *rounds, Indices *sides, Error *error) {
    GrowthBounds *bounds = &rounds->bounds;
    bool ok = rounds_restart(rounds, error) && rounds_survey(rounds, error);
    while (ok && aim_at_open_pairs(bounds)) {
        if (!rounds_plan(rounds, error)) return false;
        if (is_out_of_means(rounds)) return true;
        ok = rounds_move(rounds, 0, error) && rounds_survey(rounds, error);
    }
    for (uint32_t group = 0; ok && group < bounds->group_count; group++) {
        uint32_t first = 0;
        while (first < group && bounds->found[1U << first | 1U << group] >= COST_INFINITE)
            first++;
        ok = VECTOR_PUSH(sides, error, first);
    }
    return ok;
}

static bool begin(Growth *growth, const Query *query, Error *error) {
    growth->guess = COST_INFINITE;
    growth->guesses = 0;
    growth->earlier[0] = growth->earlier[1] = (Progress){0, 0};
    growth->is_interrupted = false;
    return rounds_begin(&growth->rounds, query, error);
}

bool growth_bound(Growth *growth, const Query *query, Rounds **rounds, Cost *lower, Error *error) {
    Tree tree = {.cost = COST_INFINITE};
    bool ok = begin(growth, query, error) && grow(growth, &tree, error);
    *rounds = &growth->rounds;
    *lower = growth->standing.lower;
    tree_free(&tree);
    return ok;
}

bool growth_solve(Growth *growth, const Query *query, Answer *answer, Error *error) {
    Tree *tree = &answer->tree;
    if (!begin(growth, query, error) || !grow(growth, tree, error) ||
        !keep_tree(growth, tree, error))
        return false;
    tree->lower_bound = cost_min(growth->standing.lower, tree_value(tree, query));
    if (tree->lower_bound >= COST_INFINITE)
        return find_sides(&growth->rounds, &answer->sides, error);
    bool may_stop = query->effort > 0 || query->deadline > 0;
    char limit[SIZE_TEXT_SIZE];
    return !growth->is_interrupted || !growth->rounds.is_full ||
           (may_stop && tree->cost < COST_INFINITE) ||
           FAIL(error, ERROR_LIMIT,
                "for %u terminals growth needs more than %s on a rank; give it more --memory or "
                "ranks, or accept a bounded answer with --time-limit or --method bounded",
                query->groups.count, size_text((double)query->memory_limit, limit));
}
