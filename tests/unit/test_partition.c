#include "src/base/clock.h"
#include "src/local/partition/partition.h"
#include "src/local/partition/rank_basis.h"
#include "tests/support/brute_force.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <math.h>
#include <string.h>

static const Limits AMPLE = {.memory = 1U << 30};

static void solve(const Instance *instance, const Indices *given, Solution *solution) {
    Error error = {0};
    PartitionPlan plan;
    REQUIRE_OK(partition_plan(instance, given->items, given->count, 0, &plan, &error), &error);
    REQUIRE_OK(partition_solve(instance, &plan, &AMPLE, solution, &error), &error);
    partition_plan_free(&plan);
}

static bool is_quick(const Instance *instance) {
    Error error = {0};
    PartitionPlan plan;
    REQUIRE_OK(partition_plan(instance, NULL, 0, 0, &plan, &error), &error);
    bool quick = plan.seconds < 0.03;
    partition_plan_free(&plan);
    return quick;
}

static void check_optimal(const Instance *instance, const Solution *solution, Cost optimum) {
    REQUIRE(solution->cost == optimum && solution->lower_bound == optimum);
    REQUIRE(optimum == COST_INFINITE || solution_fault(instance, solution) == NULL);
}

/* Solves from nothing, then from a dearer tree's cost, then from the optimum. */
static void check_instance(const Instance *instance, const Indices *given) {
    Cost optimum = brute_force(instance);
    Solution solution = {.cost = COST_INFINITE};
    solve(instance, given, &solution);
    check_optimal(instance, &solution, optimum);
    for (Cost excess = 2; optimum < COST_INFINITE && excess-- > 0;) {
        if (excess) solution.edges.count = 0;
        solution.cost = optimum + excess;
        solution.lower_bound = 0;
        solve(instance, given, &solution);
        check_optimal(instance, &solution, optimum);
    }
    VECTOR_FREE(&solution.edges);
}

static void check_random(uint32_t rounds, uint32_t vertices, uint32_t groups, uint32_t members) {
    Random random = {vertices * 1000 + groups * 10 + members};
    uint32_t checked = 0;
    for (uint32_t round = 0; round < rounds; round++) {
        Instance instance = random_graph(&random, vertices);
        random_groups(&random, &instance, 1 + random_below(&random, groups), members);
        if (is_quick(&instance)) {
            check_instance(&instance, &(Indices){0});
            checked++;
        }
        instance_free(&instance);
    }
    CU_ASSERT(2 * checked > rounds);
}

static void many_terminals_match_brute_force(void) {
    check_random(300, 13, 16, 1);
}

static void larger_graphs_match_brute_force(void) {
    check_random(80, 50, 6, 1);
}

static void groups_match_brute_force(void) {
    check_random(300, 12, 5, 3);
    check_random(60, 40, 4, 3);
}

static void parallel_edges_and_partial_orders_are_taken(void) {
    Error error = {0};
    Random random = {7};
    for (uint32_t round = 0; round < 150; round++) {
        Instance instance = random_graph(&random, 8);
        random_groups(&random, &instance, 4, 1 + round % 2);
        Indices given = {0};
        for (size_t at = instance.edges.count; at-- > 0;) {
            InstanceEdge twin = instance.edges.items[at];
            twin.weight = twin.weight / (1 + at % 2) + at % 2;
            REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, twin), &error);
            REQUIRE_OK(VECTOR_PUSH(&given, &error, twin.to), &error);
        }
        check_instance(&instance, &given);
        VECTOR_FREE(&given);
        instance_free(&instance);
    }
}

/* Unit weights, with a terminal at every `spacing`-th vertex. */
static Instance grid(uint32_t rows, uint32_t columns, uint32_t spacing) {
    Error error = {0};
    Instance instance = {.vertex_count = rows * columns};
    for (uint32_t vertex = 0; vertex < instance.vertex_count; vertex++) {
        InstanceEdge right = {vertex, vertex + 1, 1}, down = {vertex, vertex + columns, 1};
        if (right.to % columns) REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, right), &error);
        if (down.to < instance.vertex_count)
            REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, down), &error);
        if (vertex % spacing == 0)
            REQUIRE_OK(instance_add_group(&instance, &vertex, 1, &error), &error);
    }
    return instance;
}

static void thousands_of_terminals_on_a_strip(void) {
    Instance instance = grid(3000, 3, 3); /* the first column */
    Solution solution = {.cost = COST_INFINITE};
    solve(&instance, &(Indices){0}, &solution);
    check_optimal(&instance, &solution, 2999);
    VECTOR_FREE(&solution.edges);
    instance_free(&instance);
}

static void limits_are_honoured(void) {
    Error error = {0};
    Instance instance = grid(10, 10, 7);
    PartitionPlan plan;
    REQUIRE_OK(partition_plan(&instance, NULL, 0, 0, &plan, &error), &error);
    Solution solution = {.cost = COST_INFINITE, .lower_bound = 5};
    CU_ASSERT(partition_solve(&instance, &plan, &(Limits){clock_seconds(), AMPLE.memory, 0},
                              &solution, &error));
    CU_ASSERT(solution.cost == COST_INFINITE && solution.lower_bound == 5);
    CU_ASSERT_FALSE(
        partition_solve(&instance, &plan, &(Limits){.memory = 50000}, &solution, &error));
    CU_ASSERT(error.kind == ERROR_LIMIT && strstr(error.message, "--memory"));
    partition_plan_free(&plan);
    instance_free(&instance);
}

static void a_wide_graph_is_refused(void) {
    Error error = {0};
    Instance instance = grid(70, 70, 7);
    PartitionPlan plan;
    Solution solution = {.cost = COST_INFINITE};
    REQUIRE_OK(partition_plan(&instance, NULL, 0, 0, &plan, &error), &error);
    CU_ASSERT(isinf(plan.seconds));
    CU_ASSERT_FALSE(partition_solve(&instance, &plan, &AMPLE, &solution, &error));
    CU_ASSERT(error.kind == ERROR_LIMIT);
    partition_plan_free(&plan);
    instance_free(&instance);
}

static void the_fifteen_partitions_of_four_have_a_basis_of_eight(void) {
    Error error = {0};
    Table table = {0};
    for (uint32_t code = 0; code < 2 * 3 * 4; code++) {
        Entry entry = {.labels = labels_apart(), .touched = slots_below(4), .cost = code};
        uint8_t *label = entry.labels.of;
        label[1] = code % 2;
        label[2] = (uint8_t)(code / 2 % 3);
        label[3] = (uint8_t)(code / 6);
        if (label[label[2]] == label[2] && label[label[3]] == label[3])
            REQUIRE_OK(VECTOR_PUSH(&table.entries, &error, entry), &error);
    }
    CU_ASSERT_EQUAL(table.entries.count, 15);
    REQUIRE_OK(keep_rank_basis(&table, &(TableBudget){.limits = AMPLE}, &error), &error);
    CU_ASSERT(table.entries.count == 8 && table.entries.items[0].cost == 0);
    VECTOR_FREE(&table.entries);
}

int main(void) {
    static const Test tests[] = {TEST(many_terminals_match_brute_force),
                                 TEST(larger_graphs_match_brute_force),
                                 TEST(groups_match_brute_force),
                                 TEST(parallel_edges_and_partial_orders_are_taken),
                                 TEST(thousands_of_terminals_on_a_strip),
                                 TEST(limits_are_honoured),
                                 TEST(a_wide_graph_is_refused),
                                 TEST(the_fifteen_partitions_of_four_have_a_basis_of_eight)};
    return RUN_SUITE(tests);
}
