#include "src/base/ledger.h"
#include "src/sharded/sweep/kernels.h"
#include "src/sharded/sweep/sweep.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

static uint64_t solve_and_check(IndexFixture *fixture, Sweep *sweep, const Instance *instance,
                                Simd simd, Cost known_cost, Cost optimum) {
    Error error = {0};
    Tree tree = {0};
    Query query = fixture_query(fixture, instance);
    query.simd = simd;
    query.known_cost = known_cost;
    REQUIRE_OK(sweep_solve(sweep, &query, &tree, &error), &error);
    REQUIRE(tree.cost == optimum);
    const char *fault =
        optimum < COST_INFINITE ? fixture_tree_fault(fixture, instance, &tree) : NULL;
    if (fault) abandon_suite(__FILE__, __LINE__, "the answer", fault);
    uint64_t print = fixture_tree_hash(&tree);
    deallocate(tree.edges.items);
    return print;
}

/* Each query runs spread over the ranks with one instruction set, and on one rank with another.
 * Every second one is told of a tree, the first of them of an optimal one. Frees the instance, and
 * returns the rounds of refinement. */
static uint32_t check_graph(Random *random, Instance instance, uint32_t max_groups,
                            uint32_t largest_closed) {
    enum { QUERIES = 6 };
    uint32_t rounds = 0;
    Error error = {0};
    FixtureOptions options = {
        .shards = 1 + random_below(random, 2) * random_below(random, 6),
        .max_width =
            random_below(random, 2) ? 0 : 1 + random_below(random, largest_closed ? 24 : 6),
        .shuffle = instance.vertex_count < 80 && random_below(random, 2) ? random_next(random) : 0};
    Team alone = team_alone();
    IndexFixture spread, whole;
    fixture_build(&spread, test_team(), &instance, options);
    fixture_build(&whole, &alone, &instance, options);
    Sweep *routed = sweep_create(spread.context, &error),
          *local = sweep_create(whole.context, &error);
    REQUIRE_OK(routed && local, &error);
    sweep_always_refine(routed, largest_closed);
    sweep_always_refine(local, largest_closed);
    for (uint32_t round = 0; round < QUERIES; round++) {
        random_groups(random, &instance, 2 + random_below(random, max_groups - 1),
                      random_below(random, 2) ? 1 : 2 + random_below(random, 3));
        if (fixture_query(&whole, &instance).groups.count < 2) continue;
        Cost optimum = brute_force(&instance);
        Kernels kernels;
        Simd simd = (Simd)(SIMD_PORTABLE + random_below(random, 3));
        if (!kernels_choose(simd, &kernels)) simd = SIMD_PORTABLE;
        Cost known = round % 2 && optimum < COST_INFINITE ? optimum + round / 2 * (optimum / 8) : 0;
        if (round == 4) sweep_shed(routed);
        CU_ASSERT_EQUAL(solve_and_check(&spread, routed, &instance, SIMD_AUTO, known, optimum),
                        solve_and_check(&whole, local, &instance, simd, known, optimum));
        CU_ASSERT_EQUAL(sweep_tally(routed).rounds, sweep_tally(local).rounds);
        rounds += sweep_tally(local).rounds;
    }
    sweep_destroy(routed);
    sweep_destroy(local);
    fixture_free(&spread);
    fixture_free(&whole);
    instance_free(&instance);
    return rounds;
}

static uint32_t trials(uint32_t on_one_rank) {
    const char *effort = getenv("STEIN_TEST_EFFORT");
    uint32_t ranks = test_team()->size;
    return on_one_rank * (effort ? (uint32_t)strtoul(effort, NULL, 10) : 1) / (ranks * ranks) + 1;
}

static void check_graphs(uint64_t seed, uint32_t graphs, uint32_t max_vertices,
                         uint32_t max_groups) {
    Random random = {seed + 100 * test_team()->size};
    for (uint32_t trial = 0; trial < trials(graphs); trial++)
        check_graph(&random, random_graph(&random, max_vertices), max_groups, 0);
}

static void tiny_graphs_with_many_terminals(void) {
    check_graphs(1, 150, 12, 12);
}

static void small_graphs(void) {
    check_graphs(2, 400, 60, 7);
}

static void graphs_deep_enough_to_prune(void) {
    check_graphs(3, 100, 700, 5);
}

/* Grids have subtrees of every size. The weights give many ties or none, and lanes of each width.
 */
static void closed_subtrees_hide_no_better_tree(void) {
    static const uint32_t heaviest[] = {1, 2, 9, 1000, 1000000, UINT32_MAX};
    Random random = {4 + 100 * test_team()->size};
    uint32_t rounds = 0;
    for (uint32_t trial = 0; trial < trials(36) + 3; trial++) {
        uint32_t most = trial % 4 == 3 ? 10 : 7, side = most > 7 ? 6 : 16;
        Instance instance = trial % 7 == 6 ? random_graph(&random, side * side)
                                           : random_grid(&random, 4 + random_below(&random, side),
                                                         6 + random_below(&random, side),
                                                         heaviest[random_below(&random, 6)]);
        rounds += check_graph(&random, instance, most, 8U << random_below(&random, 7));
    }
    CU_ASSERT(rounds > 0);
}

static void a_long_strip_is_refined_within_its_effort(void) {
    Error error = {0};
    Random random = {5};
    Instance instance = random_grid(&random, 6, 1000, 1000);
    IndexFixture fixture;
    fixture_build(&fixture, test_team(), &instance, (FixtureOptions){.shards = 2});
    Sweep *sweep = sweep_create(fixture.context, &error);
    REQUIRE_OK(sweep, &error);
    random_groups(&random, &instance, 6, 1);
    Query query = fixture_query(&fixture, &instance);
    Tree tree = {0};
    query.effort = 1;
    REQUIRE_OK(sweep_solve(sweep, &query, &tree, &error), &error);
    CU_ASSERT(tree.cost == COST_INFINITE && tree.lower_bound == 0);
    solve_and_check(&fixture, sweep, &instance, SIMD_AUTO, 0, brute_force(&instance));
    CU_ASSERT(sweep_tally(sweep).rounds > 0);
    sweep_destroy(sweep);
    fixture_free(&fixture);
    instance_free(&instance);
}

static void sides_tell_the_components(void) {
    Error error = {0};
    Instance instance = {.vertex_count = 30};
    for (uint32_t vertex = 0; vertex < 30; vertex++) {
        REQUIRE_OK(instance_add_group(&instance, &vertex, 1, &error), &error);
        if (vertex % 10)
            REQUIRE(VECTOR_PUSH(&instance.edges, &error, (InstanceEdge){vertex, vertex - 1, 5}));
    }
    IndexFixture fixture;
    fixture_build(&fixture, test_team(), &instance, (FixtureOptions){.shards = 3, .shuffle = 7});
    Sweep *sweep = sweep_create(fixture.context, &error);
    Query query = fixture_query(&fixture, &instance);
    Indices sides = {0};
    REQUIRE_OK(sweep && sweep_sides(sweep, &query.groups, &sides, &error), &error);
    for (uint32_t group = 0; group < 30; group++)
        CU_ASSERT_EQUAL(sides.items[group], group / 10 * 10);
    deallocate(sides.items);
    sweep_destroy(sweep);
    fixture_free(&fixture);
    instance_free(&instance);
}

static void memory_follows_the_graph_and_not_the_shards(void) {
    enum { SHARDS = 64 };
    Error error = {0};
    Instance instance = {.vertex_count = 3};
    for (uint32_t vertex = 0; vertex < 3; vertex++)
        instance_join(&instance, vertex, (vertex + 1) % 3, 1);
    IndexFixture fixture;
    fixture_build(&fixture, test_team(), &instance, (FixtureOptions){.shards = SHARDS});
    uint64_t before = ledger_held();
    Sweep *sweep = sweep_create(fixture.context, &error);
    REQUIRE_OK(sweep && sweep_warm(sweep, &error), &error);
    CU_ASSERT(ledger_held() - before < SHARDS * 4096);
    sweep_destroy(sweep);
    fixture_free(&fixture);
    instance_free(&instance);
}

int main(void) {
    static const Test tests[] = {TEST(tiny_graphs_with_many_terminals),
                                 TEST(small_graphs),
                                 TEST(graphs_deep_enough_to_prune),
                                 TEST(closed_subtrees_hide_no_better_tree),
                                 TEST(a_long_strip_is_refined_within_its_effort),
                                 TEST(sides_tell_the_components),
                                 TEST(memory_follows_the_graph_and_not_the_shards)};
    return RUN_SUITE_ON_RANKS(tests);
}
