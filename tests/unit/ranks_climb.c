/* The Steiner sets and the climb, against brute force. */
#include "src/base/clock.h"
#include "src/build/sets/sets_build.h"
#include "src/sharded/climb/climb.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

typedef struct {
    const Instance *instance;
    IndexFixture fixture;
    Climb *climb;
    ClimbEstimate estimate;
    Answer answer;
} Climber;

static void climber_open(Climber *climber, Team *team, const Instance *instance,
                         FixtureOptions shape, SetsOptions sets) {
    Error error = {0};
    *climber = (Climber){.instance = instance};
    fixture_build(&climber->fixture, team, instance, shape);
    REQUIRE_OK(sets_build(&climber->fixture.index, team, &sets, &error), &error);
    REQUIRE_OK(climber->climb = climb_create(climber->fixture.context, &error), &error);
}

static void climber_close(Climber *climber) {
    climb_destroy(climber->climb);
    answer_free(&climber->answer);
    fixture_free(&climber->fixture);
}

static uint64_t fact(const Climber *climber, const char *name) {
    return facts_number(&climber->fixture.index.facts, name);
}

static bool try_climb(Climber *climber, const Query *query, Error *error) {
    QueryContext *context = climber->fixture.context;
    context_clear(context);
    bool ok = climb_estimate(climber->climb, query, &climber->estimate, error) &&
              (!climber->estimate.can_serve ||
               climb_solve(climber->climb, query, &climber->answer, error));
    return team_agree(context->team, ok, error);
}

/* Whether the climb served the instance's groups. It may refuse only for a core or a low order. */
static bool check_climb(Climber *climber, Cost optimum) {
    Error error = {0};
    Query query = fixture_query(&climber->fixture, climber->instance);
    if (query.groups.count < 2) return false;
    REQUIRE_OK(try_climb(climber, &query, &error), &error);
    if (!climber->estimate.can_serve) {
        REQUIRE(fact(climber, FACT_CORE_VERTICES) ||
                fact(climber, FACT_SETS_ORDER) < query.groups.count);
        CU_ASSERT(strstr(climber->estimate.reason, "core") ||
                  strstr(climber->estimate.reason, "order"));
        return false;
    }
    const Tree *tree = &climber->answer.tree;
    REQUIRE(tree->cost == optimum);
    REQUIRE(optimum == COST_INFINITE ||
            !fixture_tree_fault(&climber->fixture, climber->instance, tree));
    return true;
}

/* Graphs for each test. Rounds are slow where ranks outnumber cores. */
static uint32_t trials(uint32_t on_one_rank) {
    return on_one_rank / (test_team()->size == 1 ? 1 : 6 * test_team()->size) + 1;
}

typedef struct {
    uint32_t served, refused;
    uint64_t entries;
} Tally;

static Tally check_random_graphs(uint64_t seed, uint32_t max_width, SetsOptions sets) {
    Random random = {seed + 100 * test_team()->size};
    Tally tally = {0};
    for (uint32_t trial = 0; trial < trials(150); trial++) {
        bool is_shuffled = trial % 2;
        Instance instance = random_graph(&random, is_shuffled ? 20 : 50);
        FixtureOptions shape = {1 + random_below(&random, 9), max_width, is_shuffled ? trial : 0};
        Climber climber;
        climber_open(&climber, test_team(), &instance, shape, sets);
        tally.entries += fact(&climber, FACT_SETS_ENTRIES);
        for (uint32_t k = 2; k <= 7; k++) {
            random_groups(&random, &instance, k, random_below(&random, 2) ? 1 : 3);
            bool served = check_climb(&climber, brute_force_by_terminals(&instance));
            tally.served += served;
            tally.refused += !served;
        }
        climber_close(&climber);
        instance_free(&instance);
    }
    return tally;
}

static void default_sets_give_optimal_trees(void) {
    CU_ASSERT(check_random_graphs(1, 0, (SetsOptions){0}).served > 0);
}

static void tight_budgets_refuse_and_never_mislead(void) {
    CU_ASSERT(check_random_graphs(2, 0, (SetsOptions){.byte_budget = 100}).served > 0);
    CU_ASSERT(check_random_graphs(3, 0, (SetsOptions){.order = 3}).served > 0);
    CU_ASSERT_EQUAL(check_random_graphs(4, 0, (SetsOptions){.memory_limit = 1}).entries, 0);
}

static void a_core_is_refused(void) {
    CU_ASSERT(check_random_graphs(5, 2, (SetsOptions){.order = 12}).refused > 0);
}

/* Grids are full of ties, and their sets have entries of every size. */
static void ties_fall_alike_on_any_number_of_ranks(void) {
    Error error = {0};
    Random random = {6};
    Team alone = team_alone();
    for (uint32_t heaviest = 1; heaviest <= 3; heaviest += 2) {
        Instance instance = random_grid(&random, 7, 12, heaviest);
        Climber spread, whole;
        climber_open(&spread, test_team(), &instance, (FixtureOptions){.shards = 4},
                     (SetsOptions){.order = 6});
        climber_open(&whole, &alone, &instance, (FixtureOptions){.shards = 4},
                     (SetsOptions){.order = 6});
        CU_ASSERT(fact(&whole, FACT_SETS_ENTRIES) > 0);
        for (uint32_t trial = 0; trial < trials(200) + 4; trial++) {
            random_groups(&random, &instance, 3 + trial % 4, 1 + trial % 5 / 4);
            Cost optimum = brute_force_by_terminals(&instance);
            CU_ASSERT(check_climb(&spread, optimum) && check_climb(&whole, optimum));
            CU_ASSERT_EQUAL(fixture_tree_hash(&spread.answer.tree),
                            fixture_tree_hash(&whole.answer.tree));
        }
        REQUIRE_OK(team_sum(test_team(), &spread.answer.tables_sent, 1, &error), &error);
        CU_ASSERT_EQUAL(spread.answer.tables_sent > 0, test_team()->size > 1);
        climber_close(&spread);
        climber_close(&whole);
        instance_free(&instance);
    }
}

static void choose_terminals(Instance *instance, uint32_t first, uint32_t count, uint32_t step) {
    Error error = {0};
    instance->group_count = 0;
    instance->group_first.count = instance->members.count = 0;
    for (uint32_t at = 0; at < count; at++)
        REQUIRE_OK(instance_add_group(instance, &(uint32_t){first + at * step}, 1, &error), &error);
}

static void a_star_serves_as_many_terminals_as_a_table_holds(void) {
    Error error = {0};
    Instance instance = {.vertex_count = 200};
    for (uint32_t leaf = 1; leaf < instance.vertex_count; leaf++)
        instance_join(&instance, 0, leaf, leaf);
    Climber climber;
    climber_open(&climber, test_team(), &instance, (FixtureOptions){.shards = 3}, (SetsOptions){0});
    CU_ASSERT_EQUAL(fact(&climber, FACT_SETS_ORDER), SETS_ANY_ORDER);
    choose_terminals(&instance, 1, 64, 1);
    CU_ASSERT(check_climb(&climber, 64 * 65 / 2));
    choose_terminals(&instance, 1, 65, 1);
    Query query = fixture_query(&climber.fixture, &instance);
    CU_ASSERT(try_climb(&climber, &query, &error) && !climber.estimate.can_serve);
    climber_close(&climber);
    instance_free(&instance);
}

static void close_terminals_need_no_high_order_above_them(void) {
    Random random = {7};
    Instance instance = random_grid(&random, 8, 8, 9);
    uint32_t tail = instance.vertex_count;
    for (instance.vertex_count++; instance.vertex_count < tail + 40; instance.vertex_count++)
        instance_join(&instance, instance.vertex_count - 1, instance.vertex_count, 1);
    instance_join(&instance, 0, tail, 1000);
    Climber climber;
    climber_open(&climber, test_team(), &instance, (FixtureOptions){.shards = 2},
                 (SetsOptions){.order = 3});
    CU_ASSERT_EQUAL(fact(&climber, FACT_SETS_ORDER), 3);
    choose_terminals(&instance, tail + 20, 6, 2);
    CU_ASSERT(check_climb(&climber, 10));
    choose_terminals(&instance, 0, 6, 12);
    CU_ASSERT_FALSE(check_climb(&climber, 0));
    climber_close(&climber);
    instance_free(&instance);
}

static void limits_end_a_climb_and_leave_it_usable(void) {
    Error error = {0};
    Random random = {8};
    Instance instance = random_grid(&random, 6, 10, 1);
    Climber climber;
    climber_open(&climber, test_team(), &instance, (FixtureOptions){.shards = 2},
                 (SetsOptions){.order = 12});
    choose_terminals(&instance, 0, 12, 5);
    Query query = fixture_query(&climber.fixture, &instance);
    query.memory_limit = 100;
    CU_ASSERT(try_climb(&climber, &query, &error) && strstr(climber.estimate.reason, "memory"));
    query.memory_limit = 30000;
    CU_ASSERT(!try_climb(&climber, &query, &error) && error.kind == ERROR_LIMIT &&
              strstr(error.message, "--memory"));
    query.memory_limit = 1 << 30;
    query.deadline = clock_seconds();
    CU_ASSERT(!try_climb(&climber, &query, &error) && error.kind == ERROR_LIMIT &&
              strstr(error.message, "--time-limit"));
    choose_terminals(&instance, 0, 4, 17);
    CU_ASSERT(check_climb(&climber, brute_force_by_terminals(&instance)));
    climber_close(&climber);
    instance_free(&instance);
}

static bool finishes_within(Climber *climber, uint64_t effort) {
    Error error = {0};
    Query query = fixture_query(&climber->fixture, climber->instance);
    query.effort = effort;
    REQUIRE_OK(try_climb(climber, &query, &error), &error);
    const Tree *tree = &climber->answer.tree;
    REQUIRE(tree->lower_bound == (tree->cost < COST_INFINITE ? tree->cost : 0));
    return tree->cost < COST_INFINITE;
}

static void the_least_effort_is_the_same_on_any_number_of_ranks(void) {
    Random random = {9};
    Team alone = team_alone();
    Instance instance = random_grid(&random, 6, 12, 3);
    Climber spread, whole;
    climber_open(&spread, test_team(), &instance, (FixtureOptions){.shards = 5},
                 (SetsOptions){.order = 5});
    climber_open(&whole, &alone, &instance, (FixtureOptions){.shards = 5},
                 (SetsOptions){.order = 5});
    for (uint32_t trial = 0; trial < 4; trial++) {
        random_groups(&random, &instance, 5, 1 + trial % 2);
        uint64_t too_little = 0;
        for (uint64_t step = 1 << 24; step; step /= 2)
            if (!finishes_within(&whole, too_little + step)) too_little += step;
        REQUIRE(too_little > 0);
        CU_ASSERT_FALSE(finishes_within(&spread, too_little));
        CU_ASSERT(finishes_within(&spread, too_little + 1));
        CU_ASSERT_EQUAL(spread.answer.tree.cost, brute_force_by_terminals(&instance));
    }
    climber_close(&spread);
    climber_close(&whole);
    instance_free(&instance);
}

int main(void) {
    static const Test tests[] = {TEST(default_sets_give_optimal_trees),
                                 TEST(tight_budgets_refuse_and_never_mislead),
                                 TEST(a_core_is_refused),
                                 TEST(ties_fall_alike_on_any_number_of_ranks),
                                 TEST(a_star_serves_as_many_terminals_as_a_table_holds),
                                 TEST(close_terminals_need_no_high_order_above_them),
                                 TEST(limits_end_a_climb_and_leave_it_usable),
                                 TEST(the_least_effort_is_the_same_on_any_number_of_ranks)};
    return RUN_SUITE_ON_RANKS(tests);
}
