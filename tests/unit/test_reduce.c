/* Each reduction alone must find something, and keep the optimum. */
#include "src/local/pruned/branch.h"
#include "src/local/reduce/reduce.h"
#include "tests/support/brute_force.h"
#include "tests/support/converted.h"
#include "tests/support/suite.h"

enum { ROUNDS = 600 };

static ReductionTest test_at_hand;
static int shrunk;

static void require_same_optimum(Converted *converted, uint32_t edges_before) {
    Subproblem *problem = &converted->problem;
    Cost best = converted->run.best_cost;
    if (!subproblem_is_closed(&converted->run, problem)) {
        Cost left = problem->fixed_cost + brute_force(&problem->graph);
        REQUIRE(problem->lower_bound <= left);
        best = cost_min(best, left);
    }
    REQUIRE(best == converted_optimum(converted));
    shrunk += subproblem_is_closed(&converted->run, problem) ||
              subproblem_edge_count(problem) < edges_before;
    double progress;
    REQUIRE_OK(subproblem_is_closed(&converted->run, problem) ||
                   branch_and_bound(&converted->run, problem, &progress),
               &converted->error);
    REQUIRE(converted_tree_cost(converted) == converted->optimum);
}

static void check_test(Converted *converted) {
    uint32_t before = subproblem_edge_count(&converted->problem);
    REQUIRE_OK(reduce_by(&converted->run, &converted->problem, test_at_hand), &converted->error);
    require_same_optimum(converted, before);
}

static void check_bounds(Converted *converted) {
    uint32_t before = subproblem_edge_count(&converted->problem);
    Dual dual;
    Edit edit;
    REQUIRE_OK(dual_ascend(&converted->run, &converted->problem,
                           (DualOptions){.stride = DUAL_COARSE}, &dual) &&
                   dual_measure(&converted->run, &converted->problem, &dual) &&
                   edit_begin(&converted->run, &converted->problem, &edit),
               &converted->error);
    test_reduced_costs(&converted->problem, &dual, &edit);
    REQUIRE_OK(edit_finish(&edit, &converted->problem), &converted->error);
    edit_free(&edit);
    dual_free(&dual);
    require_same_optimum(converted, before);
}

static void check_all(Converted *converted) {
    uint32_t before = subproblem_edge_count(&converted->problem);
    REQUIRE_OK(reduce(&converted->run, &converted->problem, 1), &converted->error);
    require_same_optimum(converted, before);
}

static void run_rounds(uint64_t seed, ReductionTest test, void (*check)(Converted *)) {
    test_at_hand = test;
    shrunk = 0;
    for_converted_instances(seed, ROUNDS, check);
    CU_ASSERT(shrunk > ROUNDS / 5);
}

static void detours(void) {
    run_rounds(1, test_detours, check_test);
}

static void special_distances(void) {
    run_rounds(2, test_special_distances, check_test);
}

static void short_links(void) {
    run_rounds(3, test_short_links, check_test);
}

static void reduced_costs(void) {
    run_rounds(4, NULL, check_bounds);
}

static void all_together(void) {
    run_rounds(5, NULL, check_all);
}

int main(void) {
    static const Test tests[] = {TEST(detours), TEST(special_distances), TEST(short_links),
                                 TEST(reduced_costs), TEST(all_together)};
    return RUN_SUITE(tests);
}
