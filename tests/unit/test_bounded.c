#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "tests/support/converted.h"
#include "tests/support/suite.h"

enum { ROUNDS = 600 };

static int tight, improved, poor;

/* Every arc pays exactly for the cuts that it enters, and no more than its weight. */
static void check_dual(Converted *converted) {
    const Subproblem *problem = &converted->problem;
    uint32_t count = subproblem_terminal_count(problem);
    Dual dual;
    DualOptions options = {random_below(&converted->run.random, count), true,
                           .stride = random_below(&converted->run.random, 64)};
    REQUIRE_OK(dual_ascend(&converted->run, problem, options, &dual), &converted->error);
    for (size_t head = 0; head < problem->graph.vertex_count; head++)
        FOR_NEIGHBOURS (tail, &problem->adjacency, (uint32_t)head) {
            const Cost *in = dual.shares + head * count,
                       *out = dual.shares + (size_t)tail->to * count;
            Cost paid = 0, left = dual.entering[tail - problem->adjacency.neighbours];
            for (uint32_t number = 0; number < count; number++)
                paid += in[number] - cost_min(in[number], out[number]);
            REQUIRE(left <= tail->weight && paid + left == tail->weight);
        }
    CU_ASSERT(problem->fixed_cost + dual.bound <= converted_optimum(converted));
    tight += problem->fixed_cost + dual.bound == converted_optimum(converted);
    dual_free(&dual);
}

static void the_dual_is_feasible_and_mostly_tight(void) {
    for_converted_instances(1, ROUNDS, check_dual);
    CU_ASSERT(tight > ROUNDS * 3 / 4);
}

static void check_first_trees(Converted *converted) {
    Heuristics heuristics;
    Cost bound;
    Cost optimum = converted_optimum(converted) - converted->problem.fixed_cost;
    REQUIRE_OK(heuristics_open(&converted->run, &converted->problem, &heuristics) &&
                   construct_by_regions(&heuristics, &bound),
               &converted->error);
    CU_ASSERT(bound <= optimum && heuristics.tree.cost <= 2 * bound);
    converted->run.best_cost = COST_INFINITE;
    REQUIRE_OK(construct_by_chance(&heuristics) && local_search(&heuristics, 0), &converted->error);
    CU_ASSERT(heuristics.tree.cost >= optimum);
    if (converted->conversion.offset == 0)
        CU_ASSERT(converted_tree_cost(converted) <=
                  (converted->problem.fixed_cost + heuristics.tree.cost) *
                      converted->conversion.unit);
    heuristics_close(&heuristics);
}

static void first_trees_are_trees_within_twice_the_optimum(void) {
    for_converted_instances(2, ROUNDS, check_first_trees);
}

/* Starts from the spanning tree of all vertices, which is a poor one. */
static void check_local_search(Converted *converted) {
    Heuristics heuristics;
    Cost optimum = converted_optimum(converted) - converted->problem.fixed_cost;
    REQUIRE_OK(heuristics_open(&converted->run, &converted->problem, &heuristics),
               &converted->error);
    for (uint32_t vertex = 0; vertex < converted->problem.graph.vertex_count; vertex++)
        heuristics.tree.inside[vertex] = true;
    rooted_tree_span(&heuristics, &heuristics.tree);
    Cost before = heuristics.tree.cost;
    REQUIRE_OK(local_search(&heuristics, 0), &converted->error);
    CU_ASSERT(optimum <= heuristics.tree.cost && heuristics.tree.cost <= before);
    poor += before > optimum;
    improved += before > optimum && heuristics.tree.cost == optimum;
    heuristics_close(&heuristics);
}

static void local_search_mends_most_poor_trees(void) {
    for_converted_instances(3, ROUNDS, check_local_search);
    CU_ASSERT(poor > ROUNDS / 4);
    CU_ASSERT(improved > poor * 2 / 3);
}

int main(void) {
    static const Test tests[] = {TEST(the_dual_is_feasible_and_mostly_tight),
                                 TEST(first_trees_are_trees_within_twice_the_optimum),
                                 TEST(local_search_mends_most_poor_trees)};
    return RUN_SUITE(tests);
}
