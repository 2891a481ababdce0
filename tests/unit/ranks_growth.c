/* Growth against brute force, on indexes with any core, shards and ranks. */
#include "src/base/clock.h"
#include "src/base/sort.h"
#include "src/plan/solver.h"
#include "src/sharded/growth/paths.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

typedef struct {
    Instance instance;
    IndexFixture fixture;
    Growth *growth;
    Answer answer;
} Setting;

static uint32_t rounds_for(uint32_t alone) {
    const char *effort = getenv("STEIN_TEST_EFFORT");
    uint32_t ranks = test_team()->size;
    return (effort ? (uint32_t)strtoul(effort, NULL, 10) : 1) * alone / (ranks * ranks * ranks) + 2;
}

static FixtureOptions random_options(Random *random, uint32_t round) {
    return (FixtureOptions){.shards = 1 + random_below(random, 2) * random_below(random, 6),
                            .max_width = round % 3 ? 2 + random_below(random, 3) : 0,
                            .shuffle = round % 4 == 1 ? 1 + round : 0};
}

static void open_setting(Setting *setting, Team *team, FixtureOptions options) {
    Error error = {0};
    fixture_build(&setting->fixture, team, &setting->instance, options);
    REQUIRE_OK(setting->growth = growth_create(setting->fixture.context, &error), &error);
}

static void close_setting(Setting *setting) {
    answer_free(&setting->answer);
    growth_destroy(setting->growth);
    fixture_free(&setting->fixture);
}

static const Tree *grow(Setting *setting, const Query *query) {
    Error error = {0};
    tree_clear(&setting->answer.tree);
    setting->answer.sides.count = 0;
    REQUIRE_OK(growth_solve(setting->growth, query, &setting->answer, &error), &error);
    return &setting->answer.tree;
}

static void check_tree(const IndexFixture *fixture, const Instance *instance, const Tree *tree,
                       Cost optimum) {
    REQUIRE(tree->lower_bound <= optimum && optimum <= tree->cost);
    const char *fault =
        tree->cost < COST_INFINITE ? fixture_tree_fault(fixture, instance, tree) : NULL;
    if (fault) abandon_suite(__FILE__, __LINE__, "the answer", fault);
}

/* The instance, with only the groups of `subset`. Shares the edges. */
static Cost optimum_of_subset(const Instance *instance, uint32_t subset) {
    Error error = {0};
    Instance part = {.vertex_count = instance->vertex_count, .edges = instance->edges};
    const uint32_t *first = instance->group_first.items;
    for (uint32_t group = 0; group < instance->group_count; group++)
        if (subset >> group & 1)
            REQUIRE_OK(instance_add_group(&part, &instance->members.items[first[group]],
                                          first[group + 1] - first[group], &error),
                       &error);
    Cost optimum = brute_force_by_terminals(&part);
    VECTOR_FREE(&part.group_first);
    VECTOR_FREE(&part.members);
    return optimum;
}

static void check_sides(const Setting *setting, const Query *query) {
    const Indices *sides = &setting->answer.sides;
    REQUIRE(sides->count == query->groups.count);
    for (uint32_t group = 0; sides->count == setting->instance.group_count && group < sides->count;
         group++) {
        uint32_t first = 0;
        while (optimum_of_subset(&setting->instance, 1U << first | 1U << group) >= COST_INFINITE)
            first++;
        CU_ASSERT_EQUAL(sides->items[group], first);
    }
}

static void the_tree_is_optimal_and_every_bound_on_the_way_is_true(void) {
    Random random = {3 + test_team()->size};
    uint32_t apart = 0, interrupted = 0;
    for (uint32_t round = 0; round < rounds_for(400); round++) {
        Setting setting = {.instance = random_graph(&random, round % 2 ? 14 : 120)};
        open_setting(&setting, test_team(), random_options(&random, round));
        for (uint32_t group_size = 1; group_size <= 3; group_size += 2) {
            random_groups(&random, &setting.instance, 2 + random_below(&random, round % 2 ? 9 : 6),
                          group_size);
            Cost optimum = brute_force(&setting.instance);
            Query query = fixture_query(&setting.fixture, &setting.instance);
            query.simd = SIMD_PORTABLE;
            uint64_t portable = fixture_tree_hash(grow(&setting, &query));
            query.simd = SIMD_AUTO;
            const Tree *tree = grow(&setting, &query);
            CU_ASSERT_EQUAL(fixture_tree_hash(tree), portable);
            REQUIRE(tree->lower_bound == optimum && tree->cost == optimum);
            check_tree(&setting.fixture, &setting.instance, tree, optimum);
            if (optimum >= COST_INFINITE) check_sides(&setting, &query);
            apart += optimum >= COST_INFINITE;

            query.effort = 1 + random_below(&random, 20000);
            check_tree(&setting.fixture, &setting.instance, grow(&setting, &query), optimum);
            interrupted += tree->lower_bound < tree->cost;
            query.effort = 0;
            query.deadline = clock_seconds();
            check_tree(&setting.fixture, &setting.instance, grow(&setting, &query), optimum);
            REQUIRE((tree->cost < COST_INFINITE) == (optimum < COST_INFINITE));
        }
        close_setting(&setting);
        instance_free(&setting.instance);
    }
    CU_ASSERT(test_team()->size > 2 || (apart > 0 && interrupted > 0));
}

static void paths_give_a_tree_and_a_true_bound(void) {
    Random random = {13 + test_team()->size};
    uint32_t trees = 0;
    for (uint32_t round = 0; round < rounds_for(200); round++) {
        Error error = {0};
        Setting setting = {.instance = random_graph(&random, 14)};
        open_setting(&setting, test_team(), random_options(&random, round));
        random_groups(&random, &setting.instance, 2 + random_below(&random, 20), 1 + round % 2);
        Query query = fixture_query(&setting.fixture, &setting.instance);
        Tree *tree = &setting.answer.tree;
        tree_clear(tree);
        if (query.groups.count > 1) {
            REQUIRE_OK(join_by_paths(setting.growth, &query, test_team(), tree, &error), &error);
            Cost optimum = brute_force(&setting.instance);
            check_tree(&setting.fixture, &setting.instance, tree, optimum);
            REQUIRE(round % 2 || (tree->cost < COST_INFINITE) == (optimum < COST_INFINITE));
            trees += tree->cost < COST_INFINITE && tree->lower_bound > 0;
        }
        close_setting(&setting);
        instance_free(&setting.instance);
    }
    CU_ASSERT(test_team()->size > 3 || trees > 0);
}

static void the_tree_does_not_depend_on_the_ranks(void) {
    Random random = {17};
    Team alone = team_alone();
    for (uint32_t round = 0; round < 6; round++) {
        Setting settings[2] = {{.instance = random_grid(&random, 7, 9, 2)}};
        random_groups(&random, &settings[0].instance, 3 + round, 1);
        settings[1].instance = settings[0].instance;
        uint64_t hashes[2];
        for (int at = 0; at < 2; at++) {
            open_setting(&settings[at], at ? &alone : test_team(),
                         (FixtureOptions){.shards = 2 + round, .max_width = 3});
            Query query = fixture_query(&settings[at].fixture, &settings[at].instance);
            hashes[at] = fixture_tree_hash(grow(&settings[at], &query));
            close_setting(&settings[at]);
        }
        CU_ASSERT_EQUAL(hashes[0], hashes[1]);
        instance_free(&settings[0].instance);
    }
}

/* By the definition: each group is missed or lies in a tree. Without a tree cost there is one. */
static Cost least_objective(const Instance *instance, const Objective *objective) {
    enum { MOST_SUBSETS = 64 };
    uint32_t all = (1U << instance->group_count) - 1;
    Cost trees[MOST_SUBSETS], least = COST_INFINITE;
    trees[0] = objective->has_tree_cost ? 0 : COST_INFINITE;
    for (uint32_t subset = 0; subset <= all; subset++) {
        if (subset)
            trees[subset] =
                cost_add(objective_weight(objective, optimum_of_subset(instance, subset)),
                         objective->tree_cost);
        for (uint32_t part = 1; objective->has_tree_cost && part < subset; part++)
            if ((part & subset) == part)
                trees[subset] = cost_min(trees[subset], trees[part] + trees[subset ^ part]);
        Cost value = trees[subset];
        for (uint32_t group = 0; group < instance->group_count; group++)
            if (!(subset >> group & 1)) value = cost_add(value, objective->prizes[group]);
        least = cost_min(least, value);
    }
    return least;
}

static void prizes_and_tree_costs_are_met_exactly(void) {
    Random random = {29 + test_team()->size};
    for (uint32_t round = 0; round < rounds_for(300); round++) {
        Setting setting = {.instance = random_graph(&random, 40)};
        Instance *instance = &setting.instance;
        for (size_t at = 0; at < instance->edges.count; at++)
            instance->edges.items[at].weight = 1 + instance->edges.items[at].weight % 9;
        open_setting(&setting, test_team(), random_options(&random, round));
        random_groups(&random, instance, 1 + random_below(&random, 6), 1 + round % 2);
        Query query = fixture_query(&setting.fixture, instance);
        Cost prizes[6];
        for (uint32_t group = 0; group < instance->group_count; group++)
            prizes[group] = random_below(&random, 5) ? random_below(&random, 60) : PRIZE_REQUIRED;
        query.objective = (Objective){.prizes = prizes,
                                      .has_tree_cost = round % 3 == 0,
                                      .tree_cost = round % 3 ? 0 : 1 + random_below(&random, 30),
                                      .weight_unit = 1,
                                      .weight_factor = 1 + random_below(&random, 4)};
        if (query.groups.count == instance->group_count) {
            Cost optimum = least_objective(instance, &query.objective);
            const Tree *tree = grow(&setting, &query);
            REQUIRE(tree->lower_bound == optimum && tree_value(tree, &query) == optimum);
            query.effort = 1 + random_below(&random, 3000);
            grow(&setting, &query);
            REQUIRE(tree->lower_bound <= optimum && optimum <= tree_value(tree, &query));
        }
        close_setting(&setting);
        instance_free(instance);
    }
}

static bool is_member(const Instance *instance, uint32_t vertex) {
    for (size_t at = 0; at < instance->members.count; at++)
        if (instance->members.items[at] == vertex) return true;
    return false;
}

static void remove_edges_at(Instance *instance, uint32_t vertex) {
    size_t kept = 0;
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        if (edge.from != vertex && edge.to != vertex) instance->edges.items[kept++] = edge;
    }
    instance->edges.count = kept;
}

/* A vertex of the tree that is in no group; NO_ID if a few draws find none. */
static BagId inner_vertex(Random *random, const Setting *setting) {
    const InputEdges *edges = &setting->answer.tree.edges;
    for (size_t draw = 0; draw < edges->count; draw++) {
        BagId vertex = edges->items[random_below(random, (uint32_t)edges->count)].to;
        if (!is_member(&setting->instance, id_map_get(&setting->fixture.vertex_of, vertex)))
            return vertex;
    }
    return NO_ID;
}

/* One vertex of the best tree after another is avoided, in the core or under it. */
static void avoided_vertices_are_avoided_exactly(void) {
    enum { MOST_AVOIDED = 4 };
    Random random = {53 + test_team()->size};
    uint32_t checked = 0;
    for (uint32_t round = 0; round < rounds_for(400); round++) {
        Error error = {0};
        Setting setting = {.instance = random_graph(&random, 50)};
        Instance *instance = &setting.instance;
        open_setting(&setting, test_team(), random_options(&random, round));
        random_groups(&random, instance, 2 + random_below(&random, 4), 1 + round % 2);
        Solver *solver = solver_create(&setting.fixture.index, test_team(), &error);
        REQUIRE_OK(solver, &error);
        BagId avoided[MOST_AVOIDED];
        Query query = fixture_query(&setting.fixture, instance);
        query.avoided = avoided;
        const Tree *tree = grow(&setting, &query);
        for (BagId vertex; query.avoided_count < MOST_AVOIDED &&
                           (vertex = inner_vertex(&random, &setting)) != NO_ID;
             checked++) {
            avoided[query.avoided_count++] = vertex;
            sort_uint64(avoided, query.avoided_count);
            remove_edges_at(instance, id_map_get(&setting.fixture.vertex_of, vertex));
            Cost optimum = brute_force(instance);
            REQUIRE_OK(solver_answer(solver, &query, &setting.answer, &error), &error);
            REQUIRE(tree->cost == optimum && !tree_holds_avoided(tree, &query));
            grow(&setting, &query);
            REQUIRE(tree->cost == optimum && tree->lower_bound == optimum &&
                    !tree_holds_avoided(tree, &query));
        }
        solver_destroy(solver);
        close_setting(&setting);
        instance_free(instance);
    }
    CU_ASSERT(test_team()->size > 3 || checked > 0);
}

/* Mostly a core, whose edges are random and weigh 1 to `heaviest`. The other vertices hang from it.
 * With `hubs`, the ends are skewed to the first vertices. */
static Instance wide_graph(Random *random, uint32_t vertices, uint32_t heaviest, bool hubs) {
    Instance instance = {.vertex_count = vertices};
    for (uint32_t vertex = 1; vertex < vertices; vertex++) {
        uint32_t other = vertex;
        for (uint32_t count = 1 + random_below(random, 8); count > 0 && other > 0; count--) {
            other = random_below(random, hubs ? 1 + random_below(random, other) : other);
            instance_join(&instance, vertex, other, 1 + random_below(random, heaviest));
        }
    }
    return instance;
}

/* Hubs bring the large moves before which growth guesses, rightly or not. */
static void guesses_at_hubs_keep_the_tree_optimal(void) {
    Random random = {67 + test_team()->size};
    for (uint32_t round = 0; round < rounds_for(4); round++) {
        Setting setting = {.instance = wide_graph(&random, 3000, 1 + round % 2, true)};
        open_setting(&setting, test_team(),
                     (FixtureOptions){.shards = 1 + round / 2 % 3, .max_width = 3});
        for (uint32_t groups = 2; groups <= 5; groups++) {
            random_groups(&random, &setting.instance, groups, 1);
            Query query = fixture_query(&setting.fixture, &setting.instance);
            const Tree *tree = grow(&setting, &query);
            check_tree(&setting.fixture, &setting.instance, tree, brute_force(&setting.instance));
            CU_ASSERT_EQUAL(tree->lower_bound, tree->cost);
        }
        close_setting(&setting);
        instance_free(&setting.instance);
    }
}

/* The planner is told that the core is larger than it is, so that growth goes first. The
 * balls of far terminals cover a grid, and growth then gives way. */
static void the_planner_hands_over_to_the_sweep(void) {
    Random random = {41};
    Error error = {0};
    uint32_t by_growth = 0, by_others = 0;
    Setting setting = {.instance = random_grid(&random, 60, 60, 100)};
    open_setting(&setting, test_team(),
                 (FixtureOptions){.shards = 1 + test_team()->size / 2, .max_width = 3});
    Index *index = &setting.fixture.index;
    REQUIRE_OK(facts_set_number(&index->facts, FACT_CORE_EDGES, 250000, &error), &error);
    Solver *solver = solver_create(index, test_team(), &error);
    REQUIRE_OK(solver, &error);
    for (uint32_t round = 0; round < (test_team()->size < 4 ? 8 : 2); round++) {
        random_groups(&random, &setting.instance, 4, round % 2 ? 1 : 200);
        Query query = fixture_query(&setting.fixture, &setting.instance);
        REQUIRE_OK(solver_answer(solver, &query, &setting.answer, &error), &error);
        const Tree *tree = &setting.answer.tree;
        check_tree(&setting.fixture, &setting.instance, tree, brute_force(&setting.instance));
        CU_ASSERT_EQUAL(tree->lower_bound, tree->cost);
        *(setting.answer.method == METHOD_GROWTH ? &by_growth : &by_others) += 1;
    }
    CU_ASSERT(test_team()->size > 3 || (by_growth > 0 && by_others > 0));
    solver_destroy(solver);
    close_setting(&setting);
    instance_free(&setting.instance);
}

int main(void) {
    static const Test tests[] = {TEST(the_tree_is_optimal_and_every_bound_on_the_way_is_true),
                                 TEST(paths_give_a_tree_and_a_true_bound),
                                 TEST(the_tree_does_not_depend_on_the_ranks),
                                 TEST(prizes_and_tree_costs_are_met_exactly),
                                 TEST(avoided_vertices_are_avoided_exactly),
                                 TEST(guesses_at_hubs_keep_the_tree_optimal),
                                 TEST(the_planner_hands_over_to_the_sweep)};
    return RUN_SUITE_ON_RANKS(tests);
}
