#include "src/index/inspect/verify.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

static bool verify(const IndexFixture *fixture, Error *error) {
    Team *team = test_team();
    return team_agree(team, verify_decomposition(&fixture->index, team, error), error);
}

static void sound_decompositions_pass(void) {
    Error error = {0};
    Random random = {1};
    for (uint32_t trial = 0; trial < 120 / test_team()->size / test_team()->size + 6; trial++) {
        Instance instance = random_graph(&random, 40);
        IndexFixture fixture;
        fixture_build(&fixture, test_team(), &instance,
                      (FixtureOptions){1 + trial % 5, trial % 3 * 2, trial % 2 * trial});
        CU_ASSERT(verify(&fixture, &error));
        fixture_free(&fixture);
        instance_free(&instance);
    }
}

/* Each spoils one bag, and returns false if that bag does not lend itself. */
typedef bool (*Damage)(const Bags *bags, uint32_t bag);

static BagRef *heads_of(const Bags *bags, uint32_t bag) {
    return (BagRef *)bags->head + bags->first_arc[bag];
}

static bool lose_the_vertex(const Bags *bags, uint32_t bag) {
    ((VertexId *)bags->vertex)[bag].id ^= 1;
    return true;
}

static bool take_a_stranger_in(const Bags *bags, uint32_t bag) {
    if (bag == 0 || bags_arc_count(bags, bag) < 2 ||
        bags->route[bags->first_arc[bag] + 1].via == NO_INDEX)
        return false;
    heads_of(bags, bag)[1] = 0;
    return true;
}

static bool close_a_cycle(const Bags *bags, uint32_t bag) {
    if (bags_arc_count(bags, bag) != 1) return false;
    heads_of(bags, bag)[0] = bag;
    return true;
}

static bool lead_nowhere(const Bags *bags, uint32_t bag) {
    if (bags_arc_count(bags, bag) == 0) return false;
    heads_of(bags, bag)[0] = 1000000;
    return true;
}

static bool join_the_core(const Bags *bags, uint32_t bag) {
    if (bags_arc_count(bags, bag) == 0) return false;
    ((uint8_t *)bags->flags)[bag] |= BAG_IN_CORE;
    return true;
}

static bool disown_an_edge(const Bags *bags, uint32_t bag) {
    Route *route = (Route *)bags->route + bags->first_arc[bag];
    if (bags_arc_count(bags, bag) == 0 || route->via != NO_INDEX) return false;
    route->via = 0;
    return true;
}

/* No bag holds the lowest vertices of two shards. */
static bool stretch_an_edge(const Bags *bags, uint32_t bag) {
    if (bag >= bags->displaced_count) return false;
    DisplacedEdge *edge = (DisplacedEdge *)bags->displaced + bag;
    edge->from = id_make(0, 0);
    edge->to = id_make(1, 0);
    return true;
}

/* A strip, some of whose edges are longer than the way round, with a tail. */
static Instance strip(void) {
    Error error = {0};
    Random random = {2};
    Instance instance = {.vertex_count = 400};
    for (uint32_t to = 1; to < instance.vertex_count; to++)
        for (uint32_t step = 1; step <= (to < 390 ? 7 : 1) && step <= to; step += 3) {
            InstanceEdge edge = {to - step, to, random_below(&random, 4) ? 1 : 50};
            REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, edge), &error);
        }
    return instance;
}

static void check_damage(Damage damage, const char *expected) {
    Error error = {0};
    Instance instance = strip();
    IndexFixture fixture;
    fixture_build(&fixture, test_team(), &instance, (FixtureOptions){.shards = 2});
    uint64_t damaged = 0;
    for (uint32_t local = 0; local < fixture.index.range.count; local++) {
        const Bags *bags = &fixture.context->bags[local];
        for (uint32_t bag = 0; !damaged && bag < bags->count; bag++)
            damaged = damage(bags, bag);
    }
    REQUIRE_OK(team_sum(test_team(), &damaged, 1, &error), &error);
    REQUIRE(damaged);
    CU_ASSERT_FALSE(verify(&fixture, &error));
    CU_ASSERT(error.kind == ERROR_DAMAGED && strstr(error.message, expected));
    fixture_free(&fixture);
    instance_free(&instance);
}

static void each_broken_condition_is_named(void) {
    check_damage(lose_the_vertex, "a vertex is in no bag");
    check_damage(stretch_an_edge, "an edge is in no bag");
    check_damage(disown_an_edge, "the number of edges");
    check_damage(take_a_stranger_in, "not connected");
    check_damage(close_a_cycle, "too early for a tree");
    check_damage(lead_nowhere, "leads nowhere");
    check_damage(join_the_core, "the core has a parent");
}

int main(void) {
    static const Test tests[] = {TEST(sound_decompositions_pass),
                                 TEST(each_broken_condition_is_named)};
    return RUN_SUITE_ON_RANKS(tests);
}
