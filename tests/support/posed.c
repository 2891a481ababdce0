#include "tests/support/posed.h"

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

Cost posed_optimum(const Posed *posed) {
    return posed->optimum / posed->posing.unit + posed->posing.ties;
}

void for_posed_problems(uint64_t seed, int count, void (*check)(Posed *posed)) {
    Random random = {seed};
    while (count > 0) {
        Posed posed = {.instance = random_instance(&random)};
        posed.run = (Run){.error = &posed.error,
                          .limits = {.memory = 1U << 30},
                          .random = random,
                          .step_cap = COST_INFINITE};
        REQUIRE_OK(pose(&posed.run, &posed.instance, NULL, &posed.posing, &posed.problem),
                   &posed.error);
        if (!problem_is_closed(&posed.run, &posed.problem)) {
            posed.optimum = brute_force(&posed.instance);
            if (count-- % 2)
                posed.run.best_cost = cost_min(posed.run.best_cost, posed_optimum(&posed) + 1);
            check(&posed);
        }
        problem_free(&posed.problem);
        run_free(&posed.run);
        instance_free(&posed.instance);
    }
}

Cost posed_tree_cost(Posed *posed) {
    Solution solution = {0};
    REQUIRE_OK(
        pose_solution(&posed->run, &posed->instance, &posed->posing, &posed->problem, &solution),
        &posed->error);
    REQUIRE(solution_fault(&posed->instance, &solution) == NULL);
    deallocate(solution.edges.items);
    return solution.cost;
}
