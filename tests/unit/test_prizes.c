/* Prizes and vertex costs on one rank: each step of the portfolio alone, and then all together. */
#include "src/local/bounded/construct.h"
#include "src/local/bounded/lagrange.h"
#include "src/local/bounded/local_search.h"
#include "src/local/partition/partition.h"
#include "src/local/portfolio/portfolio.h"
#include "src/local/portfolio/roots.h"
#include "src/local/portfolio/tighten.h"
#include "src/local/pruned/branch.h"
#include "src/local/reduce/reduce.h"
#include "tests/support/brute_force.h"
#include "tests/support/converted.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

enum { AMPLE = 1 << 30 };

static void branch_to_the_optimum(Converted *self) {
    double progress;
    if (!subproblem_is_closed(&self->run, &self->problem))
        REQUIRE_OK(branch_and_bound(&self->run, &self->problem, &progress), &self->error);
    REQUIRE(subproblem_is_closed(&self->run, &self->problem));
    REQUIRE(self->run.best_cost == converted_optimum(self));
    REQUIRE(converted_tree_cost(self) == self->optimum);
}

static void branching_finds_the_optimum(void) {
    for_prize_subproblems(1, 1000, branch_to_the_optimum);
}

static void delete_detours(Converted *self) {
    REQUIRE_OK(reduce_by(&self->run, &self->problem, test_prize_detours), &self->error);
    branch_to_the_optimum(self);
}

static void detours_keep_an_optimum(void) {
    for_prize_subproblems(2, 1000, delete_detours);
}

static int partitioned;

static void partition_to_the_optimum(Converted *self) {
    Subproblem *problem = &self->problem;
    if (subproblem_edge_count(problem) > 2 * problem->graph.vertex_count) return;
    Instance instance;
    PartitionPlan plan;
    Solution solution = {.cost = subproblem_budget(&self->run, problem)};
    REQUIRE_OK(subproblem_as_instance(problem, &instance, &self->error) &&
                   partition_plan(&instance, NULL, 0, 0, &plan, &self->error),
               &self->error);
    if (subproblem_terminal_count(problem) > 0 && plan.width <= 5) {
        REQUIRE_OK(partition_solve(&instance, &plan, &self->run.limits, &solution, &self->error) &&
                       (solution.edges.count == 0 ||
                        subproblem_offer(&self->run, problem, &solution.edges)),
                   &self->error);
        REQUIRE(problem->fixed_cost + solution.cost == converted_optimum(self));
        REQUIRE(converted_tree_cost(self) == self->optimum);
        partitioned++;
    }
    VECTOR_FREE(&solution.edges);
    partition_plan_free(&plan);
    instance_free(&instance);
}

static void partial_tables_find_the_optimum(void) {
    for_prize_subproblems(10, 500, partition_to_the_optimum);
    CU_ASSERT(partitioned > 150);
}

static int tight_bounds, optimal_trees;

static void bound_from_both_sides(Converted *self) {
    Run *run = &self->run;
    Subproblem *problem = &self->problem;
    Dual dual;
    Heuristics heuristics;
    DualOptions options = {.root = dual_pick_root(run, problem), .stride = DUAL_FINE};
    REQUIRE_OK(dual_ascend(run, problem, options, &dual) &&
                   heuristics_open(run, problem, &heuristics) &&
                   construct_by_dual(&heuristics, &dual) && local_search(&heuristics, 0),
               &self->error);
    Cost optimum = converted_optimum(self);
    Cost bound = cost_min(problem->fixed_cost + dual.bound, run->best_cost);
    REQUIRE(bound <= optimum && optimum <= problem->fixed_cost + heuristics.tree.cost);
    tight_bounds += bound == optimum;
    optimal_trees += run->best_cost == optimum && converted_tree_cost(self) == self->optimum;
    heuristics_close(&heuristics);
    dual_free(&dual);
}

static void the_bounds_hold_and_mostly_meet(void) {
    for_prize_subproblems(3, 1000, bound_from_both_sides);
    CU_ASSERT(tight_bounds > 800);
    CU_ASSERT(optimal_trees > 900);
}

static int tighter_bounds;

static void bound_by_lagrange(Converted *self) {
    Run *run = &self->run;
    Subproblem *problem = &self->problem;
    if (!lagrange_can_serve(run, problem)) return;
    Dual dual, greedy;
    REQUIRE_OK(
        lagrange_dual(run, problem, &dual) && dual_measure(run, problem, &dual) &&
            dual_ascend(run, problem, (DualOptions){dual.root, .stride = DUAL_FINE}, &greedy),
        &self->error);
    REQUIRE(cost_min(problem->fixed_cost + dual.bound, run->best_cost) <= converted_optimum(self));
    tighter_bounds += dual.bound > greedy.bound;
    REQUIRE_OK(reduce_by_dual(run, problem, &dual), &self->error);
    dual_free(&dual);
    dual_free(&greedy);
    branch_to_the_optimum(self);
}

static void fractional_prices_keep_an_optimum(void) {
    for_prize_subproblems(6, 600, bound_by_lagrange);
    for_converted_instances(7, 400, bound_by_lagrange);
    CU_ASSERT(tighter_bounds > 5);
}

static void split_and_tighten(Converted *self) {
    Subproblem rooted = {0};
    double progress;
    if (subproblem_terminal_count(&self->problem) == 0) {
        REQUIRE_OK(split_at_root(&self->run, &self->problem, &rooted) &&
                       tighten(&self->run, &rooted),
                   &self->error);
        if (!subproblem_is_closed(&self->run, &rooted))
            REQUIRE_OK(branch_and_bound(&self->run, &rooted, &progress), &self->error);
    }
    REQUIRE_OK(tighten(&self->run, &self->problem), &self->error);
    branch_to_the_optimum(self);
    subproblem_free(&rooted);
}

static void roots_and_tightening_keep_an_optimum(void) {
    for_prize_subproblems(8, 500, split_and_tighten);
    for_converted_instances(9, 300, split_and_tighten);
}

/* Requires a valid tree with the optimum between its bounds, and returns whether they meet. */
static bool is_proven(const Instance *instance, Method method, Limits limits, Cost optimum) {
    Error error = {0};
    Solution solution = {0};
    Method used;
    REQUIRE_OK(portfolio_solve(instance, &(PortfolioOptions){method, limits, NULL}, &solution,
                               &used, &error),
               &error);
    REQUIRE(solution.lower_bound <= optimum && optimum <= solution.cost);
    REQUIRE(optimum == COST_INFINITE || solution_fault(instance, &solution) == NULL);
    deallocate(solution.edges.items);
    return solution.lower_bound == solution.cost;
}

static void the_portfolio_agrees_with_brute_force(void) {
    Random random = {4};
    for (int round = 0; round < 3000; round++) {
        Instance instance = random_prize_instance(&random);
        Cost optimum = brute_force(&instance);
        CU_ASSERT(is_proven(&instance, METHOD_AUTO, (Limits){0, AMPLE, 0}, optimum));
        is_proven(&instance, METHOD_AUTO, (Limits){0, AMPLE, 1 + random_below(&random, 8000)},
                  optimum);
        if (instance.vertex_count <= 8 && round % 4 == 0)
            CU_ASSERT(is_proven(&instance, METHOD_PARTITION, (Limits){0, AMPLE, 0}, optimum));
        is_proven(&instance, METHOD_BOUNDED, (Limits){clock_seconds(), AMPLE, 0}, optimum);
        instance_free(&instance);
    }
}

static void scale_amount(Random *random, Cost *amount, Cost most) {
    if (*amount > 0 && *amount < COST_INFINITE)
        *amount = most - random_next(random) % (random_below(random, 2) ? 5 : most);
}

/* All amounts add up to nearly COST_INFINITE. Groups then allow only a bound. */
static void the_largest_amounts_do_not_wrap(void) {
    Random random = {5};
    for (int round = 0; round < 1500; round++) {
        Instance instance = random_graph(&random, 9);
        bool has_groups = round % 3 == 0;
        random_groups(&random, &instance, 1 + random_below(&random, 9), has_groups ? 3 : 1);
        random_objective(&random, &instance);
        Cost most = (COST_INFINITE - 1) / (instance.group_count +
                                           instance.vertex_count * (instance.vertex_costs ? 2 : 1));
        for (size_t edge = 0; edge < instance.edges.count; edge++)
            scale_amount(&random, &instance.edges.items[edge].weight, most);
        for (uint32_t group = 0; instance.prizes && group < instance.group_count; group++)
            scale_amount(&random, &instance.prizes[group], most);
        for (uint32_t vertex = 0; instance.vertex_costs && vertex < instance.vertex_count; vertex++)
            scale_amount(&random, &instance.vertex_costs[vertex], most);
        Limits limits = {0, AMPLE, has_groups ? 10000000 : 0};
        CU_ASSERT(is_proven(&instance, METHOD_AUTO, limits, brute_force(&instance)) || has_groups);
        instance_free(&instance);
    }
}

int main(void) {
    static const Test tests[] = {
        TEST(branching_finds_the_optimum),           TEST(detours_keep_an_optimum),
        TEST(partial_tables_find_the_optimum),       TEST(the_bounds_hold_and_mostly_meet),
        TEST(fractional_prices_keep_an_optimum),     TEST(roots_and_tightening_keep_an_optimum),
        TEST(the_portfolio_agrees_with_brute_force), TEST(the_largest_amounts_do_not_wrap)};
    return RUN_SUITE(tests);
}
