#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "tests/support/posed.h"
#include "tests/support/suite.h"

enum { ROUNDS = 600 };

static int tight, improved, poor;

/* Every arc pays exactly for the cuts that it enters, and no more than its weight. */
static void check_dual(Posed *posed) {
    const Problem *problem = &posed->problem;
    uint32_t count = problem_terminal_count(problem);
    Dual dual;
    DualOptions options = {random_below(&posed->run.random, count), true,
                           random_below(&posed->run.random, 64)};
    REQUIRE_OK(dual_ascend(&posed->run, problem, options, &dual), &posed->error);
    for (size_t head = 0; head < problem->graph.vertex_count; head++)
        FOR_NEIGHBOURS (tail, &problem->adjacency, (uint32_t)head) {
            const Cost *in = dual.shares + head * count,
                       *out = dual.shares + (size_t)tail->to * count;
            Cost paid = 0, left = dual.entering[tail - problem->adjacency.neighbours];
            for (uint32_t number = 0; number < count; number++)
                paid += in[number] - cost_min(in[number], out[number]);
            REQUIRE(left <= tail->weight && paid + left == tail->weight);
        }
    CU_ASSERT(problem->fixed_cost + dual.bound <= posed_optimum(posed));
    tight += problem->fixed_cost + dual.bound == posed_optimum(posed);
    dual_free(&dual);
}

static void the_dual_is_feasible_and_mostly_tight(void) {
    for_posed_problems(1, ROUNDS, check_dual);
    CU_ASSERT(tight > ROUNDS * 3 / 4);
}

static void check_first_trees(Posed *posed) {
    Workshop shop;
    Cost bound;
    Cost optimum = posed_optimum(posed) - posed->problem.fixed_cost;
    REQUIRE_OK(workshop_open(&posed->run, &posed->problem, &shop) &&
                   construct_by_regions(&shop, &bound),
               &posed->error);
    CU_ASSERT(bound <= optimum && shop.tree.cost <= 2 * bound);
    posed->run.best_cost = COST_INFINITE;
    REQUIRE_OK(construct_by_chance(&shop) && local_search(&shop, 0), &posed->error);
    CU_ASSERT(shop.tree.cost >= optimum);
    if (posed->posing.ties == 0)
        CU_ASSERT(posed_tree_cost(posed) <=
                  (posed->problem.fixed_cost + shop.tree.cost) * posed->posing.unit);
    workshop_close(&shop);
}

static void first_trees_are_trees_within_twice_the_optimum(void) {
    for_posed_problems(2, ROUNDS, check_first_trees);
}

/* Starts from the spanning tree of all vertices, which is a poor one. */
static void check_local_search(Posed *posed) {
    Workshop shop;
    Cost optimum = posed_optimum(posed) - posed->problem.fixed_cost;
    REQUIRE_OK(workshop_open(&posed->run, &posed->problem, &shop), &posed->error);
    for (uint32_t vertex = 0; vertex < posed->problem.graph.vertex_count; vertex++)
        shop.tree.inside[vertex] = true;
    span_connect(&shop, &shop.tree);
    Cost before = shop.tree.cost;
    REQUIRE_OK(local_search(&shop, 0), &posed->error);
    CU_ASSERT(optimum <= shop.tree.cost && shop.tree.cost <= before);
    poor += before > optimum;
    improved += before > optimum && shop.tree.cost == optimum;
    workshop_close(&shop);
}

static void local_search_mends_most_poor_trees(void) {
    for_posed_problems(3, ROUNDS, check_local_search);
    CU_ASSERT(poor > ROUNDS / 4);
    CU_ASSERT(improved > poor * 2 / 3);
}

int main(void) {
    static const Test tests[] = {TEST(the_dual_is_feasible_and_mostly_tight),
                                 TEST(first_trees_are_trees_within_twice_the_optimum),
                                 TEST(local_search_mends_most_poor_trees)};
    return RUN_SUITE(tests);
}
