#include "tests/support/index_fixture.h"

#include "src/build/decompose/decompose.h"
#include "src/build/order/order.h"
#include "src/index/draft.h"
#include "tests/support/brute_force.h"
#include "tests/support/suite.h"

static const uint64_t AMPLE_MEMORY = (uint64_t)4 << 30;

/* Vertices are dealt to their homes in turn. */
static VertexId vertex_id(uint32_t vertex, uint32_t shards) {
    return vertex_at(vertex % shards, vertex / shards);
}

static uint32_t count_at_home(const Instance *instance, uint32_t shard, uint32_t shards) {
    return (instance->vertex_count + shards - 1 - shard) / shards;
}

static void add_draft(Shard *shard, const Instance *instance, uint32_t shards) {
    Error error = {0};
    VECTOR(DraftEdge) edges = {0};
    uint64_t *count = NULL;
    for (uint32_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        DraftEdge draft = {edge.from / shards, 2 * at, vertex_id(edge.to, shards), edge.weight};
        if (edge.from % shards == shard->id) REQUIRE_OK(VECTOR_PUSH(&edges, &error, draft), &error);
    }
    REQUIRE_OK(ALLOCATE(count, 1, &error), &error);
    *count = count_at_home(instance, shard->id, shards);
    REQUIRE_OK(SHARD_ADOPT(shard, DRAFT_VERTEX_COUNT, count, 1, &error) &&
                   SHARD_ADOPT_RECORDS(shard, DRAFT_EDGES, 8, edges.items, edges.count, &error),
               &error);
}

enum { SHUFFLED_STAGES = 8 };

typedef struct {
    uint32_t stage, shard, piece, index;
} Seat;

static uint32_t piece_of(const Seat *seats, uint32_t vertex) {
    while (seats[vertex].piece != vertex)
        vertex = seats[vertex].piece;
    return vertex;
}

/* Gives one shard to all of a stage that is joined through it and earlier stages. */
static void seat_stage(Seat *seats, const Instance *instance, uint32_t stage, uint32_t shards,
                       uint64_t salt) {
    for (size_t at = 0; stage + 1 < SHUFFLED_STAGES && at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        if (seats[edge.from].stage <= stage && seats[edge.to].stage <= stage)
            seats[piece_of(seats, edge.from)].piece = piece_of(seats, edge.to);
    }
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        if (seats[vertex].stage == stage)
            seats[vertex].shard = (uint32_t)(scramble(salt + piece_of(seats, vertex)) % shards);
}

static void add_seats(Shard *shard, const Seat *seats, const Instance *instance, uint32_t shards) {
    Error error = {0};
    uint32_t count = count_at_home(instance, shard->id, shards), *first = NULL;
    BagId *of_vertex = NULL;
    REQUIRE_OK(ALLOCATE(of_vertex, count, &error) &&
                   ALLOCATE_ZEROED(first, SHUFFLED_STAGES + 1, &error),
               &error);
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {
        Seat seat = seats[vertex];
        if (vertex % shards == shard->id)
            of_vertex[vertex / shards] = id_make(seat.shard, seat.index);
        for (uint32_t later = seat.stage + 1; later <= SHUFFLED_STAGES; later++)
            first[later] += seat.shard == shard->id;
    }
    REQUIRE_OK(SHARD_ADOPT(shard, ARRAY_BAG_OF_VERTEX, of_vertex, count, &error) &&
                   SHARD_ADOPT(shard, ARRAY_STAGE_FIRST, first, SHUFFLED_STAGES + 1, &error),
               &error);
}

static void order_at_random(Index *index, const Instance *instance, uint64_t seed) {
    Error error = {0};
    Random random = {seed};
    uint32_t shards = index->range.total, count = instance->vertex_count, *filled = NULL;
    uint32_t stages_used = SHUFFLED_STAGES - random_below(&random, 2);
    Seat *seats = NULL;
    REQUIRE_OK(ALLOCATE(seats, count, &error) && ALLOCATE_ZEROED(filled, shards, &error), &error);
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        uint32_t stage = random_below(&random, 2) ? 0 : random_below(&random, stages_used);
        seats[vertex] = (Seat){.stage = stage, .piece = vertex};
    }
    for (uint32_t stage = 0; stage < SHUFFLED_STAGES; stage++) {
        seat_stage(seats, instance, stage, shards, random_next(&random));
        for (uint32_t vertex = count; vertex-- > 0;)
            if (seats[vertex].stage == stage) seats[vertex].index = filled[seats[vertex].shard]++;
    }
    for (uint32_t local = 0; local < index->range.count; local++)
        add_seats(&index->shards[local], seats, instance, shards);
    deallocate(seats);
    deallocate(filled);
}

static void learn_bags(IndexFixture *fixture, Team *team, const Instance *instance) {
    Error error = {0};
    uint32_t shards = fixture->index.range.total;
    REQUIRE_OK(ALLOCATE_ZEROED(fixture->bag_of, instance->vertex_count, &error), &error);
    for (uint32_t local = 0; local < fixture->index.range.count; local++) {
        const Bags *bags = &fixture->context->bags[local];
        for (uint32_t vertex = bags->shard; vertex < instance->vertex_count; vertex += shards)
            fixture->bag_of[vertex] = bags->of_vertex[vertex / shards];
    }
    REQUIRE_OK(team_sum(team, fixture->bag_of, instance->vertex_count, &error), &error);
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {
        uint32_t *entry = id_map_entry(&fixture->vertex_of, fixture->bag_of[vertex], &error);
        REQUIRE(entry && *entry == NO_INDEX);
        *entry = vertex;
    }
}

void fixture_build(IndexFixture *fixture, Team *team, const Instance *instance,
                   FixtureOptions options) {
    Error error = {0};
    *fixture = (IndexFixture){0};
    Index *index = &fixture->index;
    REQUIRE_OK(index_create(index, team, options.shards, &error) &&
                   facts_set_number(&index->facts, FACT_VERTICES, instance->vertex_count, &error) &&
                   facts_set_number(&index->facts, FACT_EDGES, instance->edges.count, &error) &&
                   facts_set_number(&index->facts, FACT_WEIGHT_UNIT, 1, &error),
               &error);
    for (uint32_t local = 0; local < index->range.count; local++)
        add_draft(&index->shards[local], instance, options.shards);
    if (options.shuffle) {
        order_at_random(index, instance, options.shuffle);
    } else {
        REQUIRE_OK(
            order_vertices(index, team, &(OrderOptions){.memory_limit = AMPLE_MEMORY}, &error),
            &error);
    }
    REQUIRE_OK(decompose(index, team, &(DecomposeOptions){.max_width = options.max_width}, &error),
               &error);
    REQUIRE_OK(fixture->context = context_create(index, team, &error), &error);
    learn_bags(fixture, team, instance);
}

void fixture_free(IndexFixture *fixture) {
    context_destroy(fixture->context);
    index_free(&fixture->index);
    deallocate(fixture->bag_of);
    id_map_free(&fixture->vertex_of);
    deallocate(fixture->group_first.items);
    deallocate(fixture->members.items);
}

static void add_member(IndexFixture *fixture, size_t first, BagId member) {
    Error error = {0};
    for (size_t at = first; at < fixture->members.count; at++)
        if (fixture->members.items[at] == member) return;
    REQUIRE_OK(VECTOR_PUSH(&fixture->members, &error, member), &error);
    BagId *members = fixture->members.items;
    for (size_t at = fixture->members.count - 1; at > first && members[at - 1] > member; at--) {
        members[at] = members[at - 1];
        members[at - 1] = member;
    }
}

static bool repeats_a_group(const IndexFixture *fixture, size_t first) {
    const size_t *firsts = fixture->group_first.items, size = fixture->members.count - first;
    const BagId *members = fixture->members.items;
    for (size_t group = 0; size && group + 1 < fixture->group_first.count; group++)
        if (firsts[group + 1] - firsts[group] == size &&
            memcmp(members + firsts[group], members + first, size * sizeof *members) == 0)
            return true;
    return false;
}

Query fixture_query(IndexFixture *fixture, const Instance *instance) {
    Error error = {0};
    fixture->group_first.count = fixture->members.count = 0;
    REQUIRE_OK(VECTOR_PUSH(&fixture->group_first, &error, 0), &error);
    for (uint32_t group = 0; group < instance->group_count; group++) {
        size_t first = fixture->members.count;
        const uint32_t *range = &instance->group_first.items[group];
        for (uint32_t at = range[0]; at < range[1]; at++)
            add_member(fixture, first, fixture->bag_of[instance->members.items[at]]);
        if (repeats_a_group(fixture, first)) {
            fixture->members.count = first;
        } else {
            REQUIRE_OK(VECTOR_PUSH(&fixture->group_first, &error, fixture->members.count), &error);
        }
    }
    Groups groups = {(uint32_t)fixture->group_first.count - 1, fixture->group_first.items,
                     fixture->members.items};
    return (Query){.groups = groups, .memory_limit = AMPLE_MEMORY};
}

static bool is_instance_edge(const IndexFixture *fixture, const Instance *instance,
                             const InputEdge *edge) {
    if (edge->tag / 2 >= instance->edges.count) return false;
    InstanceEdge original = instance->edges.items[edge->tag / 2];
    bool reversed = edge->tag & TAG_REVERSED;
    return fixture->bag_of[original.from] == (reversed ? edge->to : edge->from) &&
           fixture->bag_of[original.to] == (reversed ? edge->from : edge->to) &&
           original.weight == edge->weight;
}

const char *fixture_tree_fault(const IndexFixture *fixture, const Instance *instance,
                               const Tree *tree) {
    Error error = {0};
    Solution solution = {.root = id_map_get(&fixture->vertex_of, tree->root), .cost = tree->cost};
    const char *fault = NULL;
    for (size_t at = 0; at < tree->edges.count; at++) {
        const InputEdge *edge = &tree->edges.items[at];
        if (!is_instance_edge(fixture, instance, edge)) fault = "an edge differs from the input";
        REQUIRE_OK(VECTOR_PUSH(&solution.edges, &error, edge->tag / 2), &error);
    }
    if (!fault) fault = solution_fault(instance, &solution);
    deallocate(solution.edges.items);
    return fault;
}

uint64_t fixture_tree_hash(const Tree *tree) {
    uint64_t sum = 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        sum += scramble(tree->edges.items[at].tag / 2 + 1);
    return sum;
}
