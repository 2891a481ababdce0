/* The two methods for many terminals that run on the index itself. */
#include "src/base/clock.h"
#include "src/query/tidy.h"
#include "src/sharded/partition/routed.h"
#include "src/sharded/routed_bound/moats.h"
#include "src/sharded/routed_bound/routed_bound.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <math.h>

/* One query on an index that the ranks share, and on the same index held by this rank alone. */
typedef struct {
    Instance instance;
    Team alone;
    IndexFixture shared, whole;
    Query query;
    Cost optimum;
} Trial;

static void trial_index(Trial *trial, FixtureOptions options) {
    trial->alone = team_alone();
    fixture_build(&trial->shared, test_team(), &trial->instance, options);
    fixture_build(&trial->whole, &trial->alone, &trial->instance, options);
    trial->query = fixture_query(&trial->shared, &trial->instance);
}

/* False if the groups turned out to be one. */
static bool trial_open(Trial *trial, Random *random, uint32_t round) {
    bool is_small = round % 3 == 0, has_groups = round % 2;
    trial->instance = random_graph(random, is_small ? 11 : 36);
    random_groups(random, &trial->instance,
                  2 + random_below(random, is_small && !has_groups ? 9 : 4), has_groups ? 3 : 1);
    trial_index(trial, (FixtureOptions){.shards = 1 + random_below(random, 9),
                                        .shuffle = is_small ? round : 0});
    trial->optimum = brute_force(&trial->instance);
    return trial->query.groups.count > 1;
}

static void trial_close(Trial *trial) {
    fixture_free(&trial->shared);
    fixture_free(&trial->whole);
    instance_free(&trial->instance);
}

static uint32_t rounds(void) {
    return test_team()->size == 1 ? 400 : 150 / test_team()->size;
}

static void check_trees(const Trial *trial, Tree *tree, const Tree *on_one_rank) {
    REQUIRE(tree->lower_bound <= trial->optimum && trial->optimum <= tree->cost);
    REQUIRE(tree->cost == on_one_rank->cost && tree->lower_bound == on_one_rank->lower_bound);
    if (trial->optimum == COST_INFINITE) {
        REQUIRE(tree->lower_bound == COST_INFINITE);
        return;
    }
    Error error = {0};
    REQUIRE(fixture_tree_hash(tree) == fixture_tree_hash(on_one_rank));
    REQUIRE_OK(tree_tidy(tree, &trial->query.groups, &error), &error);
    REQUIRE(fixture_tree_fault(&trial->shared, &trial->instance, tree) == NULL);
}

/* Returns how many tables crossed ranks. */
static uint64_t check_partition(const Trial *trial, Cost upper_bound) {
    Error error = {0};
    Answer answer = {0}, alone = {0};
    REQUIRE_OK(partition_answer(trial->shared.context, &trial->query, upper_bound, &answer, &error),
               &error);
    REQUIRE_OK(partition_answer(trial->whole.context, &trial->query, upper_bound, &alone, &error),
               &error);
    check_trees(trial, &answer.tree, &alone.tree);
    REQUIRE(answer.tree.cost == answer.tree.lower_bound && alone.tables_sent == 0);
    uint64_t sent = answer.tables_sent;
    REQUIRE_OK(team_sum(test_team(), &sent, 1, &error), &error);
    answer_free(&answer);
    answer_free(&alone);
    return sent;
}

static void expect_limit(bool ok, Error *error, const char *words) {
    REQUIRE(!team_agree(test_team(), ok, error));
    CU_ASSERT(error->kind == ERROR_LIMIT && strstr(error->message, words));
}

static void partition_tables_find_the_optimum(void) {
    Error error = {0};
    Random random = {1};
    uint64_t solved = 0, sent = 0;
    for (uint32_t round = 0; round < rounds(); round++) {
        Trial trial;
        PartitionForecast forecast = {.seconds = INFINITY};
        if (trial_open(&trial, &random, round))
            REQUIRE_OK(partition_forecast(trial.shared.context, &trial.query, &forecast, &error),
                       &error);
        if (forecast.seconds < 0.05) {
            sent += check_partition(&trial, round % 4 < 2 ? trial.optimum : COST_INFINITE);
            solved++;
        } else if (forecast.meets_core) {
            Answer answer = {0};
            expect_limit(partition_answer(trial.shared.context, &trial.query, COST_INFINITE,
                                          &answer, &error),
                         &error, "core");
            answer_free(&answer);
        }
        trial_close(&trial);
    }
    CU_ASSERT(4 * solved > rounds());
    CU_ASSERT((sent > 0) == (test_team()->size > 1));
}

/* Returns the answer's cost and lower bound, without its edges. */
static Tree check_bounded(const Trial *trial) {
    Error error = {0};
    Answer answer = {0}, alone = {0};
    REQUIRE_OK(routed_bound_answer(trial->shared.context, &trial->query, &answer, &error), &error);
    REQUIRE_OK(routed_bound_answer(trial->whole.context, &trial->query, &alone, &error), &error);
    check_trees(trial, &answer.tree, &alone.tree);
    Tree bounds = {.cost = answer.tree.cost, .lower_bound = answer.tree.lower_bound};
    answer_free(&answer);
    answer_free(&alone);
    return bounds;
}

/* With no tree to stop at, so that any excess would show. */
static Cost moat_bound(const Trial *trial) {
    Error error = {0};
    ShardedGraph graph;
    Tree tree = {.cost = COST_INFINITE - 1};
    REQUIRE_OK(sharded_graph_open(&graph, trial->shared.context, UINT64_MAX, &error) &&
                   grow_moats(&graph, &trial->query.groups, 0, &tree, &error),
               &error);
    sharded_graph_close(&graph);
    return tree.lower_bound;
}

static void bounds_enclose_the_optimum(void) {
    Random random = {2};
    double moat_share = 0, trees = 0;
    for (uint32_t round = 0; round < rounds(); round++) {
        Trial trial;
        if (trial_open(&trial, &random, round)) {
            /* Enough for the sharded graph, but not for all of it as the vicinity. */
            size_t edges = trial.instance.edges.count;
            trial.query.memory_limit = 64 * trial.instance.vertex_count + 330 * edges;
            check_bounded(&trial);
            trial.query.deadline = clock_seconds() / 2;
            Tree first = check_bounded(&trial);
            if (round % 2 == 0) REQUIRE(first.cost <= 2 * first.lower_bound);
            if (trial.optimum > 0 && trial.optimum < COST_INFINITE) {
                Cost bound = moat_bound(&trial);
                REQUIRE(bound <= trial.optimum);
                moat_share += (double)bound / (double)trial.optimum;
                trees++;
            }
        }
        trial_close(&trial);
    }
    CU_ASSERT(moat_share > 0.9 * trees);
}

/* Every second rung has a terminal, on alternate rails. */
static void open_ladder(Trial *trial, uint32_t rungs) {
    Error error = {0};
    Random random = {3};
    trial->instance = (Instance){.vertex_count = 2 * rungs};
    for (uint32_t vertex = 1; vertex < 2 * rungs; vertex++) {
        for (uint32_t back = 2 - vertex % 2; back <= 2 && back <= vertex; back++)
            REQUIRE_OK(
                VECTOR_PUSH(&trial->instance.edges, &error,
                            (InstanceEdge){vertex - back, vertex, 1 + random_below(&random, 9)}),
                &error);
        if (vertex % 8 == 0 || vertex % 8 == 5)
            REQUIRE_OK(instance_add_group(&trial->instance, &vertex, 1, &error), &error);
    }
    trial_index(trial, (FixtureOptions){.shards = 8});
}

static void both_agree_on_hundreds_of_terminals(void) {
    Error error = {0};
    Trial trial;
    Answer answer = {0};
    open_ladder(&trial, 400);
    QueryContext *context = trial.shared.context;
    REQUIRE_OK(partition_answer(context, &trial.query, COST_INFINITE, &answer, &error), &error);
    trial.optimum = answer.tree.cost;
    check_partition(&trial, COST_INFINITE);
    Tree bounds = check_bounded(&trial);
    CU_ASSERT(bounds.cost == trial.optimum && bounds.lower_bound == trial.optimum);

    uint32_t given_up = 0;
    for (trial.query.effort = 1000;; trial.query.effort += trial.query.effort / 2, given_up++) {
        REQUIRE_OK(
            partition_answer(trial.whole.context, &trial.query, COST_INFINITE, &answer, &error),
            &error);
        Cost alone = answer.tree.cost;
        REQUIRE_OK(partition_answer(context, &trial.query, COST_INFINITE, &answer, &error), &error);
        REQUIRE(answer.tree.cost == alone);
        if (alone == trial.optimum) break;
        REQUIRE(alone == COST_INFINITE && answer.tree.lower_bound == 0);
    }
    CU_ASSERT(given_up > 0);

    trial.query.effort = 0;
    trial.query.deadline = clock_seconds() / 2;
    REQUIRE_OK(partition_answer(context, &trial.query, COST_INFINITE, &answer, &error), &error);
    CU_ASSERT(answer.tree.cost == COST_INFINITE && answer.tree.lower_bound == 0);

    trial.query.memory_limit = 2000;
    expect_limit(partition_answer(context, &trial.query, COST_INFINITE, &answer, &error), &error,
                 "--memory");
    expect_limit(routed_bound_answer(context, &trial.query, &answer, &error), &error, "--memory");
    answer_free(&answer);
    trial_close(&trial);
}

int main(void) {
    static const Test tests[] = {TEST(partition_tables_find_the_optimum),
                                 TEST(bounds_enclose_the_optimum),
                                 TEST(both_agree_on_hundreds_of_terminals)};
    return RUN_SUITE_ON_RANKS(tests);
}
