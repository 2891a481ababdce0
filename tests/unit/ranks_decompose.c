#include "src/index/edges.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

static bool count_visit(void *context, const InputEdge *edge, Error *error) {
    (void)error;
    ((uint64_t *)context)[edge->tag / 2] += edge->weight;
    return true;
}

static void check_edges(const IndexFixture *fixture, const Instance *instance) {
    Error error = {0};
    uint64_t *seen = NULL;
    REQUIRE_OK(ALLOCATE_ZEROED(seen, instance->edges.count, &error), &error);
    for (uint32_t local = 0; local < fixture->index.range.count; local++)
        REQUIRE_OK(shard_visit_edges(&fixture->index.shards[local], count_visit, seen, &error),
                   &error);
    REQUIRE_OK(team_sum(test_team(), seen, instance->edges.count, &error), &error);
    for (size_t at = 0; at < instance->edges.count; at++)
        CU_ASSERT_EQUAL(seen[at], instance->edges.items[at].weight);
    deallocate(seen);
}

static void check_unpacking(const IndexFixture *fixture) {
    Error error = {0};
    uint64_t expected = 0, unpacked = 0;
    Tree tree = {0};
    for (uint32_t local = 0; local < fixture->index.range.count; local++) {
        const Bags *bags = &fixture->context->bags[local];
        for (uint32_t bag = 0; bag < bags->count; bag++) {
            for (uint32_t at = 0; at < bags_arc_count(bags, bag); at++) {
                expected += bags->weight[bags->first_arc[bag] + at];
                REQUIRE_OK(unpack_arc(fixture->context->unpacker, bags_id(bags, bag), at, &error),
                           &error);
            }
        }
    }
    REQUIRE_OK(team_sum(test_team(), &expected, 1, &error) &&
                   unpack_finish(fixture->context->unpacker, &tree, &error),
               &error);
    for (size_t at = 0; at < tree.edges.count; at++)
        unpacked += tree.edges.items[at].weight;
    CU_ASSERT_EQUAL(unpacked, expected);
    deallocate(tree.edges.items);
}

static void every_edge_survives_and_arcs_unpack_to_their_weight(void) {
    Random random = {2};
    for (uint32_t round = 0; round < 240 / test_team()->size; round++) {
        Instance instance = random_graph(&random, 60);
        IndexFixture fixture;
        fixture_build(&fixture, test_team(), &instance,
                      (FixtureOptions){.shards = 1 + random_below(&random, 5),
                                       .max_width = round % 3 ? 0 : 1 + random_below(&random, 5),
                                       .shuffle = round % 2 ? 0 : 1 + round});
        check_edges(&fixture, &instance);
        check_unpacking(&fixture);
        fixture_free(&fixture);
        instance_free(&instance);
    }
}

int main(void) {
    static const Test tests[] = {TEST(every_edge_survives_and_arcs_unpack_to_their_weight)};
    return RUN_SUITE_ON_RANKS(tests);
}
