/* The two exact methods alone, with no reduction but the degree tests. */
#include "src/local/pruned/branch.h"
#include "src/local/pruned/search.h"
#include "tests/support/converted.h"
#include "tests/support/suite.h"

enum { ROUNDS = 1000 };

typedef bool (*Exact)(Run *run, Subproblem *problem);

static bool by_search(Run *run, Subproblem *problem) {
    bool fits;
    return pruned_search(run, problem, &fits);
}

static bool by_branching(Run *run, Subproblem *problem) {
    double progress;
    return branch_and_bound(run, problem, &progress);
}

static void require_optimum(Converted *converted, Exact method) {
    REQUIRE_OK(method(&converted->run, &converted->problem), &converted->error);
    REQUIRE(subproblem_is_closed(&converted->run, &converted->problem));
    REQUIRE(converted_tree_cost(converted) == converted->optimum);
}

static void check_search(Converted *converted) {
    require_optimum(converted, by_search);
}

/* A dual that was cut short has no tree of its own to offer, so the labels must find it. */
static void check_labels(Converted *converted) {
    Run *run = &converted->run;
    Dual dual;
    bool fits;
    uint32_t count = subproblem_terminal_count(&converted->problem);
    if (count < 3) return;
    uint64_t cap = run_allow(run, random_below(&run->random, 3000));
    REQUIRE_OK(
        dual_ascend(run, &converted->problem,
                    (DualOptions){random_below(&run->random, count), true, .stride = DUAL_FINE},
                    &dual),
        &converted->error);
    run->step_cap = cap;
    REQUIRE_OK(pruned_search_with(run, &converted->problem, &dual, &fits), &converted->error);
    REQUIRE(subproblem_is_closed(run, &converted->problem));
    REQUIRE(converted_tree_cost(converted) == converted->optimum);
    dual_free(&dual);
}

static void check_branching(Converted *converted) {
    require_optimum(converted, by_branching);
}

static void check_interruption(Converted *converted) {
    Run *run = &converted->run;
    run_allow(run, random_below(&run->random, 6000));
    Exact method = random_below(&run->random, 2) ? by_search : by_branching;
    REQUIRE_OK(method(run, &converted->problem), &converted->error);
    REQUIRE(cost_min(converted->problem.lower_bound, run->best_cost) <=
            converted_optimum(converted));
}

static void the_search_finds_the_optimum(void) {
    for_converted_instances(1, ROUNDS, check_search);
}

static void the_labels_find_it_with_any_dual(void) {
    for_converted_instances(2, 3 * ROUNDS, check_labels);
}

static void branching_finds_the_optimum(void) {
    for_converted_instances(3, ROUNDS, check_branching);
}

static void an_interrupted_method_claims_no_more_than_it_proved(void) {
    for_converted_instances(4, ROUNDS, check_interruption);
}

/* A ring with chords, whose terminals are four in five of its vertices. */
static Instance crowded_ring(Random *random, uint32_t count) {
    Error error = {0};
    Instance instance = {.vertex_count = count};
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        for (uint32_t step = 1; step <= 2; step++) {
            InstanceEdge edge = {vertex, (vertex + step) % count, 1 + random_below(random, 100000)};
            REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, edge), &error);
        }
        REQUIRE_OK(vertex % 5 == 0 || instance_add_group(&instance, &vertex, 1, &error), &error);
    }
    return instance;
}

static Cost solve_ring(const Instance *instance, void (*check)(Converted *), Cost optimum) {
    Converted converted = {.instance = *instance, .optimum = optimum};
    converted.run =
        (Run){.error = &converted.error, .limits = {.memory = 1U << 30}, .step_cap = COST_INFINITE};
    REQUIRE_OK(
        convert_instance(&converted.run, instance, NULL, &converted.conversion, &converted.problem),
        &converted.error);
    if (check)
        check(&converted);
    else
        REQUIRE_OK(by_branching(&converted.run, &converted.problem), &converted.error);
    Cost cost = converted_tree_cost(&converted);
    subproblem_free(&converted.problem);
    run_free(&converted.run);
    return cost;
}

static void subset_pool_may_span_several_words(void) {
    Random random = {5};
    static const uint32_t sizes[] = {79, 80, 82, 160, 170}; /* 63, 64, 65, 128 and 136 terminals */
    for (size_t at = 0; at < sizeof sizes / sizeof *sizes; at++) {
        Instance instance = crowded_ring(&random, sizes[at]);
        solve_ring(&instance, check_labels, solve_ring(&instance, NULL, 0));
        instance_free(&instance);
    }
}

int main(void) {
    static const Test tests[] = {TEST(the_search_finds_the_optimum),
                                 TEST(the_labels_find_it_with_any_dual),
                                 TEST(branching_finds_the_optimum),
                                 TEST(an_interrupted_method_claims_no_more_than_it_proved),
                                 TEST(subset_pool_may_span_several_words)};
    return RUN_SUITE(tests);
}
