/* The other suites trust the brute-force solvers, so the two are held to each other. */
#include "tests/support/brute_force.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

static void both_solvers_agree(void) {
    Random random = {1};
    for (int round = 0; round < 500; round++) {
        Instance instance = random_graph(&random, 10);
        random_groups(&random, &instance, 1 + random_below(&random, 6), 1 + (uint32_t)round % 3);
        CU_ASSERT_EQUAL(brute_force_by_subsets(&instance), brute_force_by_terminals(&instance));
        instance_free(&instance);
    }
}

static void faulty_trees_are_caught(void) {
    InstanceEdge edges[] = {{0, 1, 1}, {1, 2, 1}, {0, 2, 1}, {2, 3, 1}};
    uint32_t first[] = {0, 1, 2}, members[] = {0, 2}, chosen[] = {0, 1, 2, 3};
    Instance instance = {4, {edges, 4, 4}, 2, {first, 3, 3}, {members, 2, 2}, NULL, NULL};
    CU_ASSERT_PTR_NULL(solution_fault(&instance, &(Solution){{chosen, 2, 2}, 0, 2, 2}));
    CU_ASSERT_PTR_NOT_NULL(solution_fault(&instance, &(Solution){{chosen, 2, 2}, 0, 3, 3}));
    CU_ASSERT_PTR_NOT_NULL(solution_fault(&instance, &(Solution){{chosen, 3, 3}, 0, 3, 3}));
    CU_ASSERT_PTR_NOT_NULL(solution_fault(&instance, &(Solution){{chosen + 2, 2, 2}, 0, 2, 2}));
    CU_ASSERT_PTR_NOT_NULL(solution_fault(&instance, &(Solution){{chosen, 0, 0}, 0, 0, 0}));
}

int main(void) {
    static const Test tests[] = {TEST(both_solvers_agree), TEST(faulty_trees_are_caught)};
    return RUN_SUITE(tests);
}
