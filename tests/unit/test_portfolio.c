#include "src/base/clock.h"
#include "src/base/ledger.h"
#include "src/local/portfolio/portfolio.h"
#include "tests/support/brute_force.h"
#include "tests/support/converted.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <string.h>

#define AMPLE ((Limits){.memory = 1U << 30})

/* Solves, and requires a valid tree with the optimum between its bounds. */
static Solution solve(const Instance *instance, PortfolioOptions options, Cost optimum) {
    Error error = {0};
    Solution solution = {0};
    Method used;
    REQUIRE_OK(portfolio_solve(instance, &options, &solution, &used, &error), &error);
    REQUIRE(solution.lower_bound <= optimum && optimum <= solution.cost);
    REQUIRE(optimum == COST_INFINITE ? solution.lower_bound == COST_INFINITE
                                     : solution_fault(instance, &solution) == NULL);
    REQUIRE(solution.lower_bound == solution.cost || used == METHOD_BOUNDED);
    return solution;
}

static bool is_proven(const Instance *instance, PortfolioOptions options, Cost optimum) {
    Solution solution = solve(instance, options, optimum);
    deallocate(solution.edges.items);
    return solution.lower_bound == solution.cost;
}

static void every_method_agrees_with_brute_force(void) {
    Random random = {1};
    uint32_t order[64];
    for (int round = 0; round < 1500; round++) {
        Instance instance = random_instance(&random);
        Cost optimum = brute_force(&instance);
        for (uint32_t turn = 0; turn < instance.vertex_count; turn++)
            order[turn] = instance.vertex_count - 1 - turn;
        CU_ASSERT(is_proven(&instance, (PortfolioOptions){METHOD_AUTO, AMPLE, order}, optimum));
        CU_ASSERT(is_proven(&instance, (PortfolioOptions){METHOD_PRUNED, AMPLE, NULL}, optimum));
        if (instance.vertex_count <= 12)
            CU_ASSERT(
                is_proven(&instance, (PortfolioOptions){METHOD_PARTITION, AMPLE, order}, optimum));
        is_proven(&instance, (PortfolioOptions){METHOD_BOUNDED, AMPLE, NULL}, optimum);
        is_proven(&instance,
                  (PortfolioOptions){
                      METHOD_AUTO, {0, AMPLE.memory, 1 + random_below(&random, 20000)}, NULL},
                  optimum);
        is_proven(&instance,
                  (PortfolioOptions){METHOD_AUTO, {clock_seconds(), AMPLE.memory, 0}, NULL},
                  optimum);
        instance_free(&instance);
    }
}

/* A hypercube whose terminals are the corners of even parity, the classic hard case. */
static Instance hypercube(uint32_t dimensions) {
    Error error = {0};
    Instance instance = {.vertex_count = 1U << dimensions};
    for (uint32_t vertex = 0; vertex < instance.vertex_count; vertex++) {
        if (__builtin_parity(vertex)) continue;
        REQUIRE_OK(instance_add_group(&instance, &vertex, 1, &error), &error);
        for (uint32_t bit = 0; bit < dimensions; bit++)
            REQUIRE_OK(
                VECTOR_PUSH(&instance.edges, &error, (InstanceEdge){vertex, vertex ^ 1U << bit, 1}),
                &error);
    }
    return instance;
}

/* SteinLib gives 148 as the optimum of this one, hc8u. */
static void a_hard_instance_gets_the_same_bounded_tree_each_time(void) {
    Instance instance = hypercube(8);
    PortfolioOptions options = {METHOD_BOUNDED, AMPLE, NULL};
    Solution first = solve(&instance, options, 148), second = solve(&instance, options, 148);
    CU_ASSERT(first.lower_bound < first.cost);
    REQUIRE(first.edges.count == second.edges.count);
    CU_ASSERT(memcmp(first.edges.items, second.edges.items, first.edges.count * sizeof(uint32_t)) ==
              0);
    deallocate(first.edges.items);
    deallocate(second.edges.items);
    instance_free(&instance);
}

static void require_refusal(const Instance *instance, PortfolioOptions options,
                            const char *remedy) {
    Error error = {0};
    Solution solution = {0};
    Method used;
    CU_ASSERT_FALSE(portfolio_solve(instance, &options, &solution, &used, &error));
    CU_ASSERT_EQUAL(error.kind, ERROR_LIMIT);
    CU_ASSERT_PTR_NOT_NULL(strstr(error.message, remedy));
    deallocate(solution.edges.items);
}

static void what_is_out_of_reach_is_refused_with_a_remedy(void) {
    Instance instance = hypercube(8);
    require_refusal(&instance, (PortfolioOptions){METHOD_AUTO, {.memory = 1000}, NULL}, "--memory");
    require_refusal(&instance, (PortfolioOptions){METHOD_AUTO, {.memory = 1U << 20}, NULL},
                    "--time-limit SECONDS or --method bounded");
    require_refusal(&instance, (PortfolioOptions){METHOD_PARTITION, AMPLE, NULL}, "--method");
    instance_free(&instance);
}

/* Once some ceiling allows a bounded tree, so does every higher one. */
static void a_tree_survives_the_ceiling(void) {
    Instance instance = hypercube(8);
    PortfolioOptions options = {METHOD_AUTO, {0, AMPLE.memory, 600000}, NULL};
    uint32_t answered = 0, refused = 0;
    void *ballast = allocate(PROCESS_BYTES, 1, &(Error){0}); /* no ceiling is set very low */
    for (uint64_t room = 1 << 14; room < 1 << 21; room += room / 8) {
        Error error = {0};
        Solution solution = {0};
        Method used;
        ledger_set_limit(PROCESS_BYTES + ledger_held() + room);
        bool ok = portfolio_solve(&instance, &options, &solution, &used, &error);
        ledger_set_limit(0);
        REQUIRE(ok || (answered == 0 && error.kind == ERROR_CEILING));
        REQUIRE(!ok ||
                (solution_fault(&instance, &solution) == NULL && solution.lower_bound <= 148));
        answered += ok;
        refused += !ok;
        deallocate(solution.edges.items);
    }
    CU_ASSERT(answered > 0 && refused > 0);
    deallocate(ballast);
    instance_free(&instance);
}

static void a_long_path_and_parallel_edges(void) {
    enum { LENGTH = 200000 };
    Error error = {0};
    Instance instance = {.vertex_count = LENGTH + 1};
    for (uint32_t vertex = 0; vertex < LENGTH; vertex++)
        REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, (InstanceEdge){vertex, vertex + 1, 999}) &&
                       VECTOR_PUSH(&instance.edges, &error, (InstanceEdge){vertex + 1, vertex, 3}),
                   &error);
    for (uint32_t vertex = 0; vertex <= LENGTH; vertex += LENGTH / 2)
        REQUIRE_OK(instance_add_group(&instance, &vertex, 1, &error), &error);
    CU_ASSERT(is_proven(&instance, (PortfolioOptions){METHOD_AUTO, AMPLE, NULL}, (Cost)3 * LENGTH));
    instance_free(&instance);
}

/* The weights add up to nearly COST_INFINITE, so group edges would overflow. */
static void the_largest_weights_do_not_wrap(void) {
    Random random = {2};
    for (int round = 0; round < 400; round++) {
        Instance instance = random_graph(&random, 10);
        random_groups(&random, &instance, 2 + random_below(&random, 8), round % 2 ? 3 : 1);
        Cost most = (COST_INFINITE - 1) / (instance.edges.count + 1);
        for (size_t edge = 0; edge < instance.edges.count; edge++)
            instance.edges.items[edge].weight =
                most - random_next(&random) % (round % 4 < 2 ? 5 : most);
        Cost optimum = brute_force(&instance);
        CU_ASSERT(is_proven(&instance, (PortfolioOptions){METHOD_AUTO, AMPLE, NULL}, optimum));
        is_proven(&instance, (PortfolioOptions){METHOD_BOUNDED, AMPLE, NULL}, optimum);
        instance_free(&instance);
    }
}

int main(void) {
    static const Test tests[] = {TEST(every_method_agrees_with_brute_force),
                                 TEST(a_hard_instance_gets_the_same_bounded_tree_each_time),
                                 TEST(a_tree_survives_the_ceiling),
                                 TEST(a_long_path_and_parallel_edges),
                                 TEST(the_largest_weights_do_not_wrap),
                                 TEST(what_is_out_of_reach_is_refused_with_a_remedy)};
    return RUN_SUITE(tests);
}
