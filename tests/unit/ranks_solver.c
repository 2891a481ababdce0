#include "src/base/clock.h"
#include "src/build/sets/sets_build.h"
#include "src/plan/methods.h"
#include "src/plan/solver.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

typedef struct {
    Instance instance;
    IndexFixture fixture;
    Solver *solver;
    Answer answer;
} Setting;

static void open_setting(Setting *setting, FixtureOptions options) {
    Error error = {0};
    fixture_build(&setting->fixture, test_team(), &setting->instance, options);
    Index *index = &setting->fixture.index;
    REQUIRE_OK(sets_build(index, test_team(), &(SetsOptions){.memory_limit = 1 << 30}, &error),
               &error);
    REQUIRE_OK(setting->solver = solver_create(index, test_team(), &error), &error);
    solver_warm(setting->solver, &setting->answer);
}

static void close_setting(Setting *setting) {
    answer_free(&setting->answer);
    solver_destroy(setting->solver);
    fixture_free(&setting->fixture);
    instance_free(&setting->instance);
}

static bool ask(Setting *setting, const Query *query, Error *error) {
    return TEAM_ATTEMPT(test_team(), error,
                        solver_answer(setting->solver, query, &setting->answer, error));
}

static void check_tree(const Setting *setting, const Query *query, Cost optimum) {
    const Tree *tree = &setting->answer.tree;
    REQUIRE(tree->lower_bound <= optimum && optimum <= tree->cost);
    if (query->method != METHOD_BOUNDED && query->deadline == 0)
        REQUIRE(tree->lower_bound == tree->cost);
    if (optimum >= COST_INFINITE) {
        CU_ASSERT_EQUAL(setting->answer.sides.count, query->groups.count);
        return;
    }
    const char *fault = fixture_tree_fault(&setting->fixture, &setting->instance, tree);
    if (fault) abandon_suite(__FILE__, __LINE__, "the answer", fault);
}

static void check_answer(Setting *setting, const Query *query, Cost optimum) {
    Error error = {0};
    REQUIRE_OK(ask(setting, query, &error), &error);
    check_tree(setting, query, optimum);
}

/* How often each method has given an answer of its own. */
static uint32_t served[MAX_METHODS];

/* The climb and the partition method may decline a wide graph, but never with a deadline. */
static void check_methods(Setting *setting) {
    Cost optimum = brute_force(&setting->instance);
    Query query = fixture_query(&setting->fixture, &setting->instance);
    for (query.method = METHOD_AUTO; method_choice(query.method); query.method++) {
        Error error = {0};
        bool may_decline = query.method == METHOD_CLIMB || query.method == METHOD_PARTITION;
        query.deadline = 0;
        if (may_decline && !ask(setting, &query, &error)) {
            REQUIRE(error.kind == ERROR_LIMIT);
        } else {
            check_answer(setting, &query, optimum);
            served[query.method] += query.groups.count > 2;
        }
        query.deadline = clock_seconds();
        check_answer(setting, &query, optimum);
    }
}

static void every_method_agrees_with_brute_force(void) {
    Random random = {11 + test_team()->size};
    for (uint32_t round = 0; round <= 160 / (test_team()->size * test_team()->size); round++) {
        Setting setting = {.instance = random_graph(&random, round % 2 ? 13 : 90)};
        open_setting(&setting, (FixtureOptions){.shards = 1 + random_below(&random, 4),
                                                .max_width = round % 3 ? 0 : 3});
        for (uint32_t group_size = 1; group_size <= 3; group_size += 2) {
            random_groups(&random, &setting.instance, 1 + random_below(&random, round % 2 ? 12 : 8),
                          group_size);
            check_methods(&setting);
        }
        close_setting(&setting);
    }
    for (uint32_t method = 0; method_choice(method); method++)
        CU_ASSERT(served[method] > 0);
}

/* Whether the query is answered, and then rightly; a refusal must name a limit. */
static bool is_answered(Setting *setting, Query query, Method method, double deadline,
                        Cost optimum) {
    Error error = {0};
    query.method = method;
    query.deadline = deadline;
    if (!ask(setting, &query, &error)) {
        REQUIRE(error.kind == ERROR_LIMIT);
        return false;
    }
    check_tree(setting, &query, optimum);
    return true;
}

static void more_memory_never_turns_an_answer_into_a_refusal(void) {
    Random random = {5};
    uint32_t refusals = 0;
    for (uint32_t round = 0; round <= 24 / (test_team()->size * test_team()->size); round++) {
        Setting setting = {.instance = random_graph(&random, 60)};
        open_setting(&setting,
                     (FixtureOptions){.shards = 1 + round % 3, .max_width = round % 2 * 3});
        random_groups(&random, &setting.instance, 5 + round % 4, 1 + round % 2);
        Cost optimum = brute_force(&setting.instance);
        Query query = fixture_query(&setting.fixture, &setting.instance);
        bool was_exact = false, was_bounded = false;
        for (query.memory_limit = 500; query.memory_limit < 1 << 20; query.memory_limit *= 2) {
            bool is_exact = is_answered(&setting, query, METHOD_AUTO, 0, optimum);
            bool is_bounded = is_answered(&setting, query, METHOD_BOUNDED, 0, optimum);
            CU_ASSERT(is_exact >= was_exact && is_bounded >= was_bounded);
            if (is_bounded)
                CU_ASSERT(is_answered(&setting, query, METHOD_AUTO, clock_seconds(), optimum));
            was_exact = is_exact;
            was_bounded = is_bounded;
            refusals += !is_exact;
        }
        CU_ASSERT(was_exact && was_bounded);
        close_setting(&setting);
    }
    CU_ASSERT(refusals > 0);
}

/* A ring of 100 unit edges, with a terminal at every `step`-th vertex. */
static Setting ring(uint32_t step) {
    Error error = {0};
    Setting setting = {.instance.vertex_count = 100};
    for (uint32_t vertex = 0; vertex < 100; vertex++) {
        InstanceEdge edge = {vertex, (vertex + 1) % 100, 1};
        REQUIRE_OK(VECTOR_PUSH(&setting.instance.edges, &error, edge), &error);
        if (vertex % step == 0)
            REQUIRE_OK(instance_add_group(&setting.instance, &vertex, 1, &error), &error);
    }
    return setting;
}

static void a_refusal_says_what_is_needed_and_leaves_the_solver_usable(void) {
    Error error = {0};
    Setting setting = ring(4);
    open_setting(&setting, (FixtureOptions){.shards = 2});
    Query query = fixture_query(&setting.fixture, &setting.instance);
    query.method = METHOD_SWEEP;
    CU_ASSERT_FALSE(ask(&setting, &query, &error));
    CU_ASSERT(error.kind == ERROR_LIMIT && strstr(error.message, "25 terminals") &&
              strstr(error.message, "--time-limit"));
    query.method = METHOD_AUTO;
    check_answer(&setting, &query, 96);
    query.method = METHOD_PARTITION;
    check_answer(&setting, &query, 96);
    close_setting(&setting);
}

static void any_memory_gives_a_bounded_answer_or_names_the_limit(void) {
    Setting setting = ring(4);
    open_setting(&setting, (FixtureOptions){.shards = 2});
    Query query = fixture_query(&setting.fixture, &setting.instance);
    bool has_answered = false;
    for (query.memory_limit = 1000; query.memory_limit < 400000;
         query.memory_limit += query.memory_limit / 3) {
        Error error = {0};
        query.method = METHOD_BOUNDED;
        has_answered = has_answered || ask(&setting, &query, &error);
        if (has_answered) check_answer(&setting, &query, 96);
        query.method = METHOD_AUTO;
        CU_ASSERT(ask(&setting, &query, &error) ? setting.answer.tree.cost == 96
                                                : error.kind == ERROR_LIMIT);
    }
    CU_ASSERT(has_answered);
    close_setting(&setting);
}

/* A path has nothing to branch in, so its climb and its reduction are far cheaper than 3^15 merges.
 */
static void the_planner_leaves_the_sweep_where_another_method_is_cheaper(void) {
    Setting setting = ring(7);
    setting.instance.edges.count--;
    open_setting(&setting, (FixtureOptions){.shards = 1});
    Query query = fixture_query(&setting.fixture, &setting.instance);
    check_answer(&setting, &query, 98);
    CU_ASSERT(setting.answer.method == METHOD_CLIMB || setting.answer.method == METHOD_PRUNED);
    close_setting(&setting);
}

static void repeated_groups_count_once(void) {
    Setting setting = ring(10);
    open_setting(&setting, (FixtureOptions){.shards = 2});
    Query query = fixture_query(&setting.fixture, &setting.instance);
    size_t first[61];
    BagId members[120];
    for (size_t at = 0; at < 120; at++) {
        first[(at + 1) / 2] = at + at % 2;
        members[at] = query.groups.members[at / 2 % 10];
    }
    query.groups = (Groups){60, first, members};
    query.method = METHOD_SWEEP;
    check_answer(&setting, &query, 90);
    close_setting(&setting);
}

int main(void) {
    static const Test tests[] = {TEST(every_method_agrees_with_brute_force),
                                 TEST(a_refusal_says_what_is_needed_and_leaves_the_solver_usable),
                                 TEST(any_memory_gives_a_bounded_answer_or_names_the_limit),
                                 TEST(more_memory_never_turns_an_answer_into_a_refusal),
                                 TEST(the_planner_leaves_the_sweep_where_another_method_is_cheaper),
                                 TEST(repeated_groups_count_once)};
    return RUN_SUITE_ON_RANKS(tests);
}
