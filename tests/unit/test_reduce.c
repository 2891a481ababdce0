/* Each reduction alone must find something, and keep the optimum. */
#include "src/local/pruned/branch.h"
#include "src/local/reduce/reduce.h"
#include "tests/support/brute_force.h"
#include "tests/support/posed.h"
#include "tests/support/suite.h"

enum { ROUNDS = 600 };

static ReductionTest test_at_hand;
static int shrunk;

static void require_same_optimum(Posed *posed, uint32_t edges_before) {
    Problem *problem = &posed->problem;
    Cost best = posed->run.best_cost;
    if (!problem_is_closed(&posed->run, problem)) {
        Cost left = problem->fixed_cost + brute_force(&problem->graph);
        REQUIRE(problem->lower_bound <= left);
        best = cost_min(best, left);
    }
    REQUIRE(best == posed_optimum(posed));
    shrunk += problem_is_closed(&posed->run, problem) || problem_edge_count(problem) < edges_before;
    double progress;
    REQUIRE_OK(problem_is_closed(&posed->run, problem) ||
                   branch_and_bound(&posed->run, problem, &progress),
               &posed->error);
    REQUIRE(posed_tree_cost(posed) == posed->optimum);
}

static void check_test(Posed *posed) {
    uint32_t before = problem_edge_count(&posed->problem);
    REQUIRE_OK(reduce_by(&posed->run, &posed->problem, test_at_hand), &posed->error);
    require_same_optimum(posed, before);
}

static void check_bounds(Posed *posed) {
    uint32_t before = problem_edge_count(&posed->problem);
    Dual dual;
    Edit edit;
    REQUIRE_OK(
        dual_ascend(&posed->run, &posed->problem, (DualOptions){.stride = DUAL_COARSE}, &dual) &&
            dual_measure(&posed->run, &posed->problem, &dual) &&
            edit_begin(&posed->run, &posed->problem, &edit),
        &posed->error);
    test_reduced_costs(&posed->problem, &dual, &edit);
    REQUIRE_OK(edit_finish(&edit, &posed->problem), &posed->error);
    edit_free(&edit);
    dual_free(&dual);
    require_same_optimum(posed, before);
}

static void check_all(Posed *posed) {
    uint32_t before = problem_edge_count(&posed->problem);
    REQUIRE_OK(reduce(&posed->run, &posed->problem, 1), &posed->error);
    require_same_optimum(posed, before);
}

static void run_rounds(uint64_t seed, ReductionTest test, void (*check)(Posed *)) {
    test_at_hand = test;
    shrunk = 0;
    for_posed_problems(seed, ROUNDS, check);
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
