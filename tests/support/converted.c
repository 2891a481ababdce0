#include "tests/support/converted.h"

#include "tests/support/brute_force.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

Instance random_instance(Random *random) {
    bool is_small = random_below(random, 3) == 0;
    Instance instance = random_graph(random, is_small ? 12 : 48);
    uint32_t count = 2 + random_below(random, is_small ? 12 : 6);
    random_groups(random, &instance, count, random_below(random, 3) == 0 ? 4 : 1);
    return instance;
}

Instance random_prize_instance(Random *random) {
    bool is_small = random_below(random, 3) == 0;
    Instance instance = random_graph(random, is_small ? 11 : 40);
    random_groups(random, &instance, random_below(random, is_small ? 20 : 8),
                  random_below(random, 4) == 0 ? 3 : 1);
    random_objective(random, &instance);
    return instance;
}

Cost converted_optimum(const Converted *converted) {
    return converted->optimum / converted->conversion.unit + converted->conversion.offset;
}

static void for_subproblems(uint64_t seed, int count, bool is_plain,
                            void (*check)(Converted *converted)) {
    Random random = {seed};
    while (count > 0) {
        Converted converted = {.instance = is_plain ? random_instance(&random)
                                                    : random_prize_instance(&random)};
        converted.run = run_begin((Limits){.memory = 1U << 30}, COST_INFINITE, &converted.error);
        converted.run.random = random;
        REQUIRE_OK(convert_instance(&converted.run, &converted.instance, NULL,
                                    &converted.conversion, &converted.problem),
                   &converted.error);
        if (!subproblem_is_closed(&converted.run, &converted.problem) &&
            subproblem_is_plain(&converted.problem) == is_plain) {
            converted.optimum = brute_force(&converted.instance);
            if (count-- % 2)
                converted.run.best_cost =
                    cost_min(converted.run.best_cost, converted_optimum(&converted) + 1);
            check(&converted);
        }
        subproblem_free(&converted.problem);
        run_free(&converted.run);
        instance_free(&converted.instance);
    }
}

void for_converted_instances(uint64_t seed, int count, void (*check)(Converted *converted)) {
    for_subproblems(seed, count, true, check);
}

void for_prize_subproblems(uint64_t seed, int count, void (*check)(Converted *converted)) {
    for_subproblems(seed, count, false, check);
}

Cost converted_tree_cost(Converted *converted) {
    Solution solution = {0};
    REQUIRE_OK(convert_solution(&converted->run, &converted->instance, &converted->conversion,
                                converted->problem.lower_bound, &solution),
               &converted->error);
    REQUIRE(solution_fault(&converted->instance, &solution) == NULL);
    deallocate(solution.edges.items);
    return solution.cost;
}
