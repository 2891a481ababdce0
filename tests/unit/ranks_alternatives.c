/* Trees listed from a part of an index, against those listed from the whole graph. test_enumerate
 * holds the latter to brute force. */
#include "src/base/sort.h"
#include "src/local/enumerate/enumerate.h"
#include "src/plan/alternatives.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

enum { MOST_TREES = 12, MOST_AVOIDED = 3 };

static const Tree *tree_at(const Answer *answer, size_t at) {
    return at ? &answer->runners_up.items[at - 1] : &answer->tree;
}

static uint64_t identity(const Tree *tree) {
    return tree->edges.count ? fixture_tree_hash(tree) : tree->root;
}

static Answer list(const IndexFixture *fixture, const Query *query) {
    Error error = {0};
    Answer answer = {0};
    Growth *growth = growth_create(fixture->context, &error);
    REQUIRE_OK(growth && list_alternatives(growth, fixture->context, query, &answer, &error),
               &error);
    growth_destroy(growth);
    return answer;
}

static bool is_member(const Instance *instance, uint32_t vertex) {
    for (size_t at = 0; at < instance->members.count; at++)
        if (instance->members.items[at] == vertex) return true;
    return false;
}

/* Returns a copy of the instance's edges without those of the avoided vertices. */
static Instance avoid_some(Random *random, const Instance *instance, const IndexFixture *fixture,
                           BagId *avoided, size_t *count) {
    Instance rest = *instance;
    bool is_avoided[128] = {false};
    for (uint32_t tries = random_below(random, 3) ? 0 : MOST_AVOIDED; tries > 0; tries--) {
        uint32_t vertex = random_below(random, instance->vertex_count);
        if (is_avoided[vertex] || is_member(instance, vertex)) continue;
        is_avoided[vertex] = true;
        avoided[(*count)++] = fixture->bag_of[vertex];
    }
    sort_uint64(avoided, *count);
    rest.edges.items = NULL;
    rest.edges.count = rest.edges.capacity = 0;
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        if (!is_avoided[edge.from] && !is_avoided[edge.to])
            instance_join(&rest, edge.from, edge.to, edge.weight);
    }
    return rest;
}

static void check_listing(const IndexFixture *fixture, const Instance *instance, const Query *query,
                          const Solutions *expected, const Answer *answer) {
    REQUIRE(expected->count == (answer->tree.cost < COST_INFINITE) + answer->runners_up.count);
    for (size_t at = 0; at < expected->count; at++) {
        const Tree *tree = tree_at(answer, at);
        REQUIRE(tree->cost == expected->items[at].cost && tree->lower_bound == tree->cost);
        REQUIRE(fixture_tree_fault(fixture, instance, tree) == NULL);
        for (size_t other = 0; other < at; other++)
            REQUIRE(identity(tree) != identity(tree_at(answer, other)));
        for (size_t edge = 0; edge < tree->edges.count; edge++)
            for (size_t avoided = 0; avoided < query->avoided_count; avoided++)
                REQUIRE(tree->edges.items[edge].from != query->avoided[avoided] &&
                        tree->edges.items[edge].to != query->avoided[avoided]);
    }
}

static void check_random_query(Random *random, uint32_t round) {
    Error error = {0};
    Team alone = team_alone();
    IndexFixture shared, whole;
    Solutions expected = {0};
    BagId avoided[MOST_AVOIDED];
    Instance instance = random_graph(random, round % 4 == 1 ? 14 : 100);
    random_groups(random, &instance, 1 + random_below(random, 5), round % 5 < 2 ? 4 : 1);
    FixtureOptions options = {.shards = 1 + random_below(random, 2) * random_below(random, 6),
                              .max_width = round % 3 ? 2 + random_below(random, 4) : 0,
                              .shuffle = round % 4 == 1 ? round : 0};
    fixture_build(&shared, test_team(), &instance, options);
    Query query = fixture_query(&shared, &instance);
    query.method = METHOD_ENUMERATE;
    query.top = 2 + random_below(random, MOST_TREES);
    query.avoided = avoided;
    Instance rest = avoid_some(random, &instance, &shared, avoided, &query.avoided_count);
    REQUIRE_OK(enumerate_trees(&rest, query.top, &(Limits){.memory = 1U << 30}, &expected, &error),
               &error);
    Answer answer = list(&shared, &query);
    check_listing(&shared, &instance, &query, &expected, &answer);
    if (test_team()->size > 1) {
        fixture_build(&whole, &alone, &instance, options);
        Answer on_one_rank = list(&whole, &query);
        for (size_t at = 0; at < expected.count; at++)
            REQUIRE(identity(tree_at(&answer, at)) == identity(tree_at(&on_one_rank, at)));
        answer_free(&on_one_rank);
        fixture_free(&whole);
    }
    answer_free(&answer);
    solutions_free(&expected);
    VECTOR_FREE(&rest.edges);
    fixture_free(&shared);
    instance_free(&instance);
}

static void the_same_costs_are_listed_on_any_ranks(void) {
    Random random = {1};
    const char *effort = getenv("STEIN_TEST_EFFORT");
    uint32_t ranks = test_team()->size;
    uint32_t rounds =
        (effort ? (uint32_t)strtoul(effort, NULL, 10) : 1) * 800 / (ranks * ranks * ranks) + 2;
    for (uint32_t round = 0; round < rounds; round++)
        check_random_query(&random, round);
}

/* A path of two edges hangs from a grid, and the effort is far too little to cover that. */
static void a_lone_tree_is_listed_without_covering_the_graph(void) {
    enum { SIDE = 40, CELLS = SIDE * SIDE };
    Error error = {0};
    IndexFixture fixture;
    Instance instance = random_grid(&(Random){0}, SIDE, SIDE, 1);
    instance.vertex_count += 3;
    instance_join(&instance, CELLS / 2, CELLS, 1);
    instance_join(&instance, CELLS, CELLS + 1, 1);
    instance_join(&instance, CELLS, CELLS + 2, 1);
    for (uint32_t vertex = CELLS / 2; vertex <= CELLS + 1; vertex += CELLS / 2 + 1)
        REQUIRE_OK(instance_add_group(&instance, &vertex, 1, &error), &error);
    fixture_build(&fixture, test_team(), &instance, (FixtureOptions){.shards = 1, .max_width = 3});
    Query query = fixture_query(&fixture, &instance);
    query.method = METHOD_ENUMERATE;
    query.top = MOST_TREES;
    query.effort = 2 * CELLS;
    Answer answer = list(&fixture, &query);
    CU_ASSERT(answer.tree.cost == 2 && answer.runners_up.count == 0);
    answer_free(&answer);
    fixture_free(&fixture);
    instance_free(&instance);
}

int main(void) {
    static const Test tests[] = {TEST(the_same_costs_are_listed_on_any_ranks),
                                 TEST(a_lone_tree_is_listed_without_covering_the_graph)};
    return RUN_SUITE_ON_RANKS(tests);
}
