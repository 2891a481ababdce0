/* Every kind of query that the gathered portfolio serves, on an index, against brute force. */
#include "src/base/clock.h"
#include "src/base/sort.h"
#include "src/base/union_find.h"
#include "src/plan/gathered.h"
#include "tests/support/brute_force.h"
#include "tests/support/index_fixture.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <string.h>

enum { MOST_VERTICES = 11, MOST_GROUPS = 12, UNIT = 16, FACTOR = 3 };

typedef struct {
    /* In the objective's unit. Avoided vertices have no edges, are in no group, and cost more than
     * any tree. */
    Instance instance;
    IndexFixture fixture;
    Query query;
    size_t first[MOST_GROUPS + 1];
    BagId members[3 * MOST_GROUPS], avoided[MOST_VERTICES];
    VertexCost costs[MOST_VERTICES];
} Trial;

#define PROHIBITIVE ((Cost)1 << 57)

/* The index holds weights as a build does: a multiple of the unit, or 1 for a weight of 0. */
static void build_index(Trial *trial, Random *random, bool is_plain) {
    Instance *instance = &trial->instance;
    InstanceEdge *edges = instance->edges.items;
    for (size_t at = 0; !is_plain && at < instance->edges.count; at++)
        edges[at].weight = cost_max(edges[at].weight * UNIT, 1);
    FixtureOptions options = {.shards = 1 + random_below(random, 5),
                              .shuffle = random_below(random, 2) ? random_next(random) : 0};
    fixture_build(&trial->fixture, test_team(), instance, options);
    for (size_t at = 0; !is_plain && at < instance->edges.count; at++)
        edges[at].weight = edges[at].weight / UNIT * FACTOR;
}

static bool is_member(const Instance *instance, uint32_t vertex) {
    for (size_t at = 0; at < instance->members.count; at++)
        if (instance->members.items[at] == vertex) return true;
    return false;
}

static void avoid(Trial *trial, uint32_t vertex) {
    Instance *instance = &trial->instance;
    size_t kept = 0;
    for (size_t at = 0; at < instance->edges.count; at++)
        if (instance->edges.items[at].from != vertex && instance->edges.items[at].to != vertex)
            instance->edges.items[kept++] = instance->edges.items[at];
    instance->edges.count = kept;
    instance->vertex_costs[vertex] = PROHIBITIVE;
    trial->avoided[trial->query.avoided_count++] = trial->fixture.bag_of[vertex];
}

/* Visits the vertices by ascending id, as a query lists them. */
static void add_costs_and_avoided(Trial *trial, Random *random) {
    Error error = {0};
    Instance *instance = &trial->instance;
    Objective *objective = &trial->query.objective;
    BagId ids[MOST_VERTICES];
    bool avoids = random_below(random, 4) == 0;
    memcpy(ids, trial->fixture.bag_of, instance->vertex_count * sizeof *ids);
    sort_uint64(ids, instance->vertex_count);
    if (!instance->vertex_costs)
        REQUIRE_OK(ALLOCATE_ZEROED(instance->vertex_costs, instance->vertex_count, &error), &error);
    for (uint32_t at = 0; at < instance->vertex_count; at++) {
        uint32_t vertex = id_map_get(&trial->fixture.vertex_of, ids[at]);
        if (instance->vertex_costs[vertex] > 0)
            trial->costs[objective->vertex_cost_count++] =
                (VertexCost){ids[at], instance->vertex_costs[vertex]};
        if (avoids && vertex > 0 && !is_member(instance, vertex) && random_below(random, 2))
            avoid(trial, vertex);
    }
}

static void trial_open(Trial *trial, Random *random) {
    Instance *instance = &trial->instance;
    *trial = (Trial){.instance = random_graph(random, MOST_VERTICES)};
    for (uint32_t cuts = random_below(random, 5); cuts > 0 && instance->edges.count > 0; cuts--) {
        uint32_t cut = random_below(random, (uint32_t)instance->edges.count--);
        instance->edges.items[cut] = instance->edges.items[instance->edges.count];
    }
    random_groups(random, instance, random_below(random, MOST_GROUPS),
                  random_below(random, 2) ? 3 : 1);
    bool is_plain = instance->group_count > 0 && random_below(random, 4) == 0;
    if (!is_plain) random_objective(random, instance);
    build_index(trial, random, is_plain);
    for (size_t at = 0; at < instance->members.count; at++)
        trial->members[at] = trial->fixture.bag_of[instance->members.items[at]];
    for (uint32_t group = 1; group <= instance->group_count; group++)
        trial->first[group] = instance->group_first.items[group];
    trial->query = (Query){
        .groups = {instance->group_count, trial->first, trial->members},
        .objective = {instance->prizes, trial->costs, .weight_unit = UNIT, .weight_factor = FACTOR},
        .forest = random_below(random, 2),
        .avoided = trial->avoided,
        .memory_limit = 1 << 30};
    add_costs_and_avoided(trial, random);
    Objective *objective = &trial->query.objective;
    objective->has_tree_cost =
        !is_plain && (objective_is_plain(objective) || random_below(random, 3) == 0);
    if (objective->has_tree_cost && instance->edges.count > 0)
        objective->tree_cost = random_next(random) % (2 * instance->edges.items[0].weight + 3);
}

static uint32_t vertex_of(const Trial *trial, BagId id) {
    uint32_t vertex = id_map_get(&trial->fixture.vertex_of, id);
    REQUIRE(vertex != NO_INDEX);
    return vertex;
}

static Cost weight_between(const Instance *instance, uint32_t from, uint32_t to) {
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        if (pair_key(edge.from, edge.to) == pair_key(from, to)) return edge.weight;
    }
    return COST_INFINITE;
}

/* Requires a forest of the graph with one root in each tree, and returns what it comes to. */
static ForestValue value_of(const Trial *trial, const Tree *tree) {
    uint32_t sets[MOST_VERTICES + 1], vertices = 0;
    bool chosen[MOST_VERTICES] = {false};
    ForestValue value = {(tree->root != NO_ID) + (uint32_t)tree->other_roots.count, 0};
    Cost cost = 0;
    union_find_reset(sets, MOST_VERTICES + 1);
    for (size_t at = 0; at < tree->edges.count; at++) {
        const InputEdge *edge = &tree->edges.items[at];
        uint32_t from = vertex_of(trial, edge->from), to = vertex_of(trial, edge->to);
        REQUIRE(union_find_join(sets, from, to));
        chosen[from] = chosen[to] = true;
        value.cost = cost_add(value.cost, weight_between(&trial->instance, from, to));
        cost += edge->weight;
    }
    for (uint32_t at = 0; at < value.trees; at++) {
        uint32_t root = vertex_of(trial, at ? tree->other_roots.items[at - 1] : tree->root);
        REQUIRE(union_find_join(sets, root, MOST_VERTICES));
        chosen[root] = true;
        value.cost += trial->query.objective.tree_cost;
    }
    for (uint32_t vertex = 0; vertex < MOST_VERTICES; vertex++)
        vertices += chosen[vertex];
    REQUIRE(cost == tree->cost && vertices == tree->edges.count + value.trees);
    value.cost += brute_force_penalty(&trial->instance, chosen);
    return value;
}

static void check_answer(const Trial *trial, ForestValue best) {
    Error error = {0};
    Answer answer = {0};
    const Query *query = &trial->query;
    const Tree *tree = &answer.tree;
    REQUIRE_OK(gathered_solve(trial->fixture.context, query, &answer, &error), &error);
    if (best.trees > 1 && !query->forest && !query->objective.has_tree_cost) {
        REQUIRE(tree->cost == COST_INFINITE && tree->lower_bound == COST_INFINITE);
    } else {
        ForestValue value = value_of(trial, tree);
        REQUIRE(value.cost == tree_value(tree, query) && tree->lower_bound <= best.cost);
        REQUIRE(query->deadline > 0 || (value.cost == best.cost && tree->lower_bound == best.cost));
        REQUIRE(query->deadline > 0 || query->objective.has_tree_cost || value.trees == best.trees);
    }
    answer_free(&answer);
}

static void every_kind_of_query_gets_its_optimum(void) {
    Random random = {1};
    uint32_t forests = 0, empty = 0,
             rounds = test_team()->size == 1 ? 2000 : 240 / test_team()->size;
    for (uint32_t round = 0; round < rounds; round++) {
        Trial trial;
        trial_open(&trial, &random);
        const Objective *objective = &trial.query.objective;
        ForestValue best = brute_force_forest(
            &trial.instance, objective->has_tree_cost ? objective->tree_cost : COST_INFINITE);
        forests += best.trees > 1;
        empty += best.trees == 0;
        check_answer(&trial, best);
        trial.query.deadline = clock_seconds() / 2;
        check_answer(&trial, best);
        fixture_free(&trial.fixture);
        instance_free(&trial.instance);
    }
    CU_ASSERT(forests > rounds / 10 && (empty > 0 || test_team()->size > 1));
}

int main(void) {
    static const Test tests[] = {TEST(every_kind_of_query_gets_its_optimum)};
    return RUN_SUITE_ON_RANKS(tests);
}
