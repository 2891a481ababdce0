#include "src/index/edges.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <string.h>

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

static bool are_equal(const Shard *one, const Shard *other) {
    bool equal = one->arrays.count == other->arrays.count;
    for (size_t at = 0; equal && at < one->arrays.count; at++) {
        const Array *array = &one->arrays.items[at], *twin = shard_find(other, array->name);
        equal = twin && array_bytes(twin) == array_bytes(array) &&
                (array->rows == 0 || memcmp(twin->data, array->data, array_bytes(array)) == 0);
    }
    return equal;
}

/* Every shard has more edges than travel in one round. */
static void the_shards_do_not_depend_on_the_ranks(void) {
    enum { VERTICES = 12000, LINKS = 9, SHARDS = 3 };
    Random random = {3};
    Instance instance = {.vertex_count = VERTICES};
    for (uint32_t vertex = LINKS; vertex < VERTICES; vertex++)
        for (uint32_t link = 0, span = vertex / LINKS; link < (vertex % 50 ? LINKS : 2); link++)
            instance_join(&instance, vertex, link * span + random_below(&random, span),
                          1 + random_below(&random, 99));
    Team alone = team_alone();
    IndexFixture spread, whole;
    fixture_build(&spread, test_team(), &instance, (FixtureOptions){.shards = SHARDS});
    check_edges(&spread, &instance);
    if (test_team()->size > 1 && spread.index.range.count > 0) {
        fixture_build(&whole, &alone, &instance, (FixtureOptions){.shards = SHARDS});
        for (const Shard *shard = spread.index.shards;
             shard < spread.index.shards + spread.index.range.count; shard++)
            CU_ASSERT(are_equal(shard, &whole.index.shards[shard->id]));
        fixture_free(&whole);
    }
    fixture_free(&spread);
    instance_free(&instance);
}

int main(void) {
    static const Test tests[] = {TEST(every_edge_survives_and_arcs_unpack_to_their_weight),
                                 TEST(the_shards_do_not_depend_on_the_ranks)};
    return RUN_SUITE_ON_RANKS(tests);
}
