#include "src/base/clock.h"
#include "src/base/sort.h"
#include "src/local/enumerate/enumerate.h"
#include "tests/support/brute_force.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <string.h>

enum { MOST_EDGES = 13 };
static const Limits AMPLE = {.memory = 1U << 28};

typedef VECTOR(Cost) Costs;

static uint32_t members_of(const Instance *instance, uint32_t group) {
    uint32_t members = 0;
    const uint32_t *first = &instance->group_first.items[group];
    for (uint32_t at = first[0]; at < first[1]; at++)
        members |= 1U << instance->members.items[at];
    return members;
}

static bool serves_and_needs_leaves(const Instance *instance, uint32_t vertices, uint32_t leaves) {
    for (uint32_t group = 0; group < instance->group_count; group++) {
        uint32_t present = members_of(instance, group) & vertices;
        if (!present) return false;
        if (!(present & (present - 1))) leaves &= ~present;
    }
    return leaves == 0;
}

/* The cost of a non-empty set of edges, or COST_INFINITE unless it is a tree that counts. */
static Cost cost_if_listed(const Instance *instance, uint32_t edges) {
    uint32_t vertices = 0, inner = 0, ends[MOST_EDGES], count = 0;
    Cost cost = 0;
    for (uint32_t at = 0; at < instance->edges.count; at++) {
        if (!(edges >> at & 1)) continue;
        InstanceEdge edge = instance->edges.items[at];
        ends[count] = 1U << edge.from | 1U << edge.to;
        inner |= vertices & ends[count];
        vertices |= ends[count++];
        cost += edge.weight;
    }
    if (__builtin_popcount(vertices) != (int)count + 1) return COST_INFINITE;
    uint32_t reached = vertices & -vertices;
    for (uint32_t at = 0; at < count * count; at++)
        if (ends[at % count] & reached) reached |= ends[at % count];
    return reached == vertices && serves_and_needs_leaves(instance, vertices, vertices & ~inner)
               ? cost
               : COST_INFINITE;
}

static Costs costs_of_all_trees(const Instance *instance) {
    Error error = {0};
    Costs costs = {0};
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        if (serves_and_needs_leaves(instance, 1U << vertex, 0))
            REQUIRE_OK(VECTOR_PUSH(&costs, &error, 0), &error);
    for (uint32_t edges = 1; edges < 1U << instance->edges.count; edges++) {
        Cost cost = cost_if_listed(instance, edges);
        if (cost < COST_INFINITE) REQUIRE_OK(VECTOR_PUSH(&costs, &error, cost), &error);
    }
    sort_uint64(costs.items, costs.count);
    return costs;
}

static void check_listing(const Instance *instance, const Costs *costs, uint32_t count) {
    Error error = {0};
    Solutions trees = {0};
    bool listed[(1 << MOST_EDGES) + 32] = {0};
    REQUIRE_OK(enumerate_trees(instance, count, &AMPLE, &trees, &error), &error);
    REQUIRE(trees.count == (count < costs->count ? count : costs->count));
    for (size_t at = 0; at < trees.count; at++) {
        const Solution *tree = &trees.items[at];
        uint32_t edges = 0;
        REQUIRE(tree->cost == costs->items[at] && solution_fault(instance, tree) == NULL);
        for (size_t edge = 0; edge < tree->edges.count; edge++)
            edges |= 1U << tree->edges.items[edge];
        REQUIRE(!edges || cost_if_listed(instance, edges) == tree->cost);
        bool *seen = &listed[edges ? edges : (1 << MOST_EDGES) + tree->root];
        REQUIRE(!*seen);
        *seen = true;
    }
    solutions_free(&trees);
}

static void check_random(uint32_t groups, uint32_t members) {
    Error error = {0};
    Random random = {groups * 100 + members};
    for (uint32_t round = 0; round < 500; round++) {
        Instance instance = random_graph(&random, 11);
        if (round % 5 == 0 && instance.edges.count > 0) {
            InstanceEdge twin = instance.edges.items[0];
            REQUIRE_OK(VECTOR_PUSH(&instance.edges, &error, twin), &error);
        }
        while (instance.edges.count > MOST_EDGES) {
            uint32_t dropped = random_below(&random, (uint32_t)instance.edges.count--);
            instance.edges.items[dropped] = instance.edges.items[instance.edges.count];
        }
        random_groups(&random, &instance, 1 + random_below(&random, groups), members);
        Costs costs = costs_of_all_trees(&instance);
        check_listing(&instance, &costs, 1 + random_below(&random, 8));
        check_listing(&instance, &costs, UINT32_MAX);
        VECTOR_FREE(&costs);
        instance_free(&instance);
    }
}

static void terminals_match_enumeration(void) {
    check_random(8, 1);
}

static void groups_match_enumeration(void) {
    check_random(6, 3);
    check_random(4, 5);
}

static void add_group(Instance *instance, uint32_t one, uint32_t other) {
    Error error = {0};
    REQUIRE_OK(instance_add_group(instance, (uint32_t[]){one, other}, 2, &error), &error);
}

enum { SIDE = 20, CELLS = SIDE * SIDE };

/* It has more paths than any search could try. */
static Instance grid(uint32_t more_vertices) {
    Instance instance = random_grid(&(Random){0}, SIDE, SIDE, 1);
    instance.vertex_count += more_vertices;
    return instance;
}

static void expect_trees(Instance *instance, uint32_t asked, size_t count, Cost last_cost) {
    Error error = {0};
    Solutions trees = {0};
    REQUIRE_OK(enumerate_trees(instance, asked, &AMPLE, &trees, &error), &error);
    REQUIRE(trees.count == count && trees.items[count - 1].cost == last_cost);
    solutions_free(&trees);
    instance_free(instance);
}

static void a_plateau_of_equal_trees_is_not_flooded(void) {
    Instance instance = grid(0);
    add_group(&instance, 0, 0);
    add_group(&instance, CELLS - 1, CELLS - 1);
    add_group(&instance, CELLS / 2 + SIDE / 2, SIDE - 1);
    expect_trees(&instance, 100, 100, 2 * (SIDE - 1));
}

static void dead_ends_are_not_explored(void) {
    Instance instance = grid(4);
    instance_join(&instance, CELLS, 0, 1);
    instance_join(&instance, 0, CELLS + 1, 1);
    instance_join(&instance, CELLS + 1, CELLS + 2, 1);
    instance_join(&instance, CELLS + 1, CELLS + 3, 1);
    add_group(&instance, CELLS, CELLS);
    add_group(&instance, CELLS + 1, CELLS - 1); /* any path to the far corner would be needless */
    add_group(&instance, CELLS + 2, CELLS + 3);
    expect_trees(&instance, 10, 2, 3);
}

/* With this little memory, a search that strays into the grid is refused. */
static void expect_few_trees(Instance *instance, size_t count) {
    Error error = {0};
    Solutions trees = {0};
    Limits limits = {.memory = 100 * (instance->vertex_count + instance->edges.count)};
    REQUIRE_OK(enumerate_trees(instance, 10, &limits, &trees, &error), &error);
    CU_ASSERT_EQUAL(trees.count, count);
    solutions_free(&trees);
    instance_free(instance);
}

static void nested_groups_count_as_the_smallest(void) {
    Error error = {0};
    Instance instance = grid(0);
    uint32_t members[40];
    for (uint32_t at = 0; at < 40; at++)
        members[at] = 7 * at;
    for (size_t size = 40; size >= 4; size -= 2)
        REQUIRE_OK(instance_add_group(&instance, members, size, &error), &error);
    expect_few_trees(&instance, 4);
}

static void a_block_beside_the_terminals_is_left_out(void) {
    Instance instance = grid(2);
    instance_join(&instance, 0, CELLS, 1);
    instance_join(&instance, 0, CELLS + 1, 1);
    instance_join(&instance, CELLS, CELLS + 1, 1000);
    for (uint32_t vertex = 0; vertex <= CELLS; vertex += CELLS)
        add_group(&instance, vertex, vertex);
    expect_few_trees(&instance, 2);
}

/* Most paths between two spokes pass both hubs, and seem to cost less than they do. */
static void the_turns_at_a_hub_are_refuted_together(void) {
    enum { SPOKES = 20000 };
    Error error = {0};
    Solutions trees = {0};
    Instance instance = {.vertex_count = SPOKES + 2};
    for (uint32_t spoke = 0; spoke < SPOKES; spoke++) {
        instance_join(&instance, SPOKES, spoke, 1);
        instance_join(&instance, SPOKES + 1, spoke, spoke < 2 ? 100000 + spoke : spoke);
    }
    add_group(&instance, 0, 0);
    add_group(&instance, 1, 1);
    REQUIRE_OK(enumerate_trees(&instance, 5, &(Limits){.memory = 1U << 28, .effort = 100 * SPOKES},
                               &trees, &error),
               &error);
    static const Cost costs[] = {2, 100004, 100005, 100005, 100006};
    for (size_t at = 0; at < 5; at++)
        CU_ASSERT_EQUAL(trees.items[at].cost, costs[at]);
    solutions_free(&trees);
    instance_free(&instance);
}

static void expect_refusal(const Instance *instance, Limits limits, const char *remedy) {
    Error error = {0};
    Solutions trees = {0};
    CU_ASSERT_FALSE(enumerate_trees(instance, UINT32_MAX, &limits, &trees, &error));
    CU_ASSERT(error.kind == ERROR_LIMIT && strstr(error.message, remedy) && trees.count == 0);
}

static void limits_are_honoured(void) {
    Instance instance = grid(0);
    add_group(&instance, 0, 0);
    add_group(&instance, CELLS - 1, CELLS - 1);
    expect_refusal(&instance, (Limits){.memory = 1 << 20}, "--memory");
    expect_refusal(&instance,
                   (Limits){.deadline = clock_seconds() + 0.01, .memory = UINT64_MAX / 2},
                   "--time-limit");
    for (uint32_t vertex = 1; vertex < 16; vertex++)
        add_group(&instance, vertex, vertex);
    expect_refusal(&instance, AMPLE, "up to 16");
    instance_free(&instance);
}

int main(void) {
    static const Test tests[] = {TEST(terminals_match_enumeration),
                                 TEST(groups_match_enumeration),
                                 TEST(a_plateau_of_equal_trees_is_not_flooded),
                                 TEST(dead_ends_are_not_explored),
                                 TEST(nested_groups_count_as_the_smallest),
                                 TEST(a_block_beside_the_terminals_is_left_out),
                                 TEST(the_turns_at_a_hub_are_refuted_together),
                                 TEST(limits_are_honoured)};
    return RUN_SUITE(tests);
}
