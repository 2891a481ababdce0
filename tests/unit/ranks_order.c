#include "src/base/ledger.h"
#include "src/base/random.h"
#include "src/build/order/order.h"
#include "src/index/draft.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <string.h>

typedef struct {
    uint32_t a, b;
} Pair;

typedef struct {
    uint32_t vertices;
    VECTOR(Pair) edges;
} Sample;

/* What an order comes to, found by eliminating in it. */
typedef struct {
    uint32_t width, height, core, separators, fullest_shard, core_cut;
    uint64_t arcs, core_edges;
} Outcome;

static Error error;

static void *zeroed(size_t count, size_t size) {
    void *block = allocate_zeroed(count, size, &error);
    REQUIRE_OK(block, &error);
    return block;
}

static void join(Sample *sample, uint32_t a, uint32_t b) {
    if (a != b) REQUIRE_OK(VECTOR_PUSH(&sample->edges, &error, (Pair){a, b}), &error);
}

static void add_strip(Sample *sample, uint32_t width, uint32_t length) {
    for (uint32_t at = 0; at < width * length; at++) {
        uint32_t vertex = sample->vertices++;
        if (at % width) join(sample, vertex - 1, vertex);
        if (at >= width) join(sample, vertex - width, vertex);
    }
}

/* Each vertex links to `links` earlier ones, and each run of `group` vertices mostly to itself. */
static void add_random(Sample *sample, uint32_t count, uint32_t links, uint32_t group,
                       uint64_t seed) {
    Random random = {seed};
    uint32_t first = sample->vertices;
    for (uint32_t at = 1; at < count; at++)
        for (uint32_t link = 0; link < links; link++) {
            uint32_t reach = at % group && random_below(&random, 16) ? at % group : at;
            join(sample, first + at, first + at - 1 - random_below(&random, reach));
        }
    sample->vertices += count;
}

static void add_k_tree(Sample *sample, uint32_t k, uint32_t count) {
    Random random = {k};
    uint32_t first = sample->vertices, *cliques = random_k_tree(&random, k, count);
    for (uint32_t at = 0; at < count; at++)
        for (uint32_t member = 0; member < k && member < at; member++)
            join(sample, first + at, first + cliques[at * k + member]);
    sample->vertices += count;
    deallocate(cliques);
}

static void fill_shard(Shard *shard, const Sample *sample, uint32_t shards) {
    uint64_t *count = zeroed(1, sizeof *count), rows = 0;
    DraftEdge *edges = zeroed(sample->edges.count, sizeof *edges);
    *count = (sample->vertices + shards - 1 - shard->id) / shards;
    for (size_t at = 0; at < sample->edges.count; at++) {
        Pair pair = sample->edges.items[at];
        if (pair.a % shards == shard->id)
            edges[rows++] =
                (DraftEdge){pair.a / shards, 0, vertex_at(pair.b % shards, pair.b / shards), 1};
    }
    REQUIRE_OK(SHARD_ADOPT(shard, DRAFT_VERTEX_COUNT, count, 1, &error) &&
                   shard_adopt(shard, DRAFT_EDGES, 8, 3, rows, edges, &error),
               &error);
}

static void gather_array(Team *team, const Index *index, const char *name, Buffer *all) {
    Buffer own = {0};
    for (uint32_t local = 0; local < index->range.count; local++) {
        const Array *array = shard_find(&index->shards[local], name);
        REQUIRE(array != NULL);
        REQUIRE_OK(buffer_append(&own, array->data, array->rows * array->width, &error), &error);
    }
    REQUIRE_OK(team_gather(team, own.items, own.count, all, &error), &error);
    VECTOR_FREE(&own);
}

/* The arrays of all shards, one after the other. */
typedef struct {
    Buffer bags, stage_first;
} Order;

static Order order_of(Team *team, const Sample *sample, uint32_t shards, uint64_t gather_limit) {
    Index index;
    Order order = {0};
    REQUIRE_OK(index_create(&index, team, shards, &error), &error);
    for (uint32_t local = 0; local < index.range.count; local++)
        fill_shard(&index.shards[local], sample, shards);
    REQUIRE_OK(order_vertices(&index, team, &(OrderOptions){.gather_limit = gather_limit}, &error),
               &error);
    gather_array(team, &index, ARRAY_BAG_OF_VERTEX, &order.bags);
    gather_array(team, &index, ARRAY_STAGE_FIRST, &order.stage_first);
    index_free(&index);
    return order;
}

typedef struct {
    uint32_t shard, stage, height, last_seen;
    uint32_t width, parent; /* of its bag */
    Indices lower;          /* neighbours with earlier turns */
} Turn;

/* Numbers the bags by stage, shard and index, and checks that they are dense. */
static Turn *list_turns(const Sample *sample, const Order *order, uint32_t shards,
                        uint32_t *turn_of, Outcome *outcome, uint32_t *core_stage) {
    const uint32_t *stage_first = (const uint32_t *)order->stage_first.items;
    const BagId *bags = (const BagId *)order->bags.items;
    uint32_t bounds = (uint32_t)(order->stage_first.count / sizeof *stage_first / shards);
    uint32_t count = 0, *first_turn = zeroed(bounds * shards, sizeof *first_turn);
    REQUIRE(bounds >= 3 && order->bags.count == sample->vertices * sizeof *bags);
    for (uint32_t stage = 0; stage + 1 < bounds; stage++)
        for (uint32_t at = stage; at < bounds * shards; at += bounds) {
            first_turn[at] = count;
            count += stage_first[at + 1] - stage_first[at];
            if (stage_first[at + 1] > outcome->fullest_shard)
                outcome->fullest_shard = stage_first[at + 1];
        }
    REQUIRE(count == sample->vertices);
    Turn *turns = zeroed(count, sizeof *turns);
    for (uint32_t home = 0; home < shards; home++)
        for (uint32_t vertex = home; vertex < count; vertex += shards, bags++) {
            uint32_t shard = id_shard(*bags), index = id_index(*bags), at = shard * bounds;
            REQUIRE(shard < shards && index < stage_first[at + bounds - 1]);
            while (index >= stage_first[at + 1])
                at++;
            turn_of[vertex] = first_turn[at] + index - stage_first[at];
            REQUIRE(turns[turn_of[vertex]].height == 0);
            turns[turn_of[vertex]] = (Turn){shard, at % bounds, .height = 1, .parent = NO_INDEX};
        }
    *core_stage = bounds - 2;
    deallocate(first_turn);
    return turns;
}

/* Adds a vertex to the bags on the paths up from its earlier neighbours. */
static void enter_bags(Turn *turns, uint32_t turn, uint32_t core_stage) {
    Turn *own = &turns[turn];
    own->last_seen = turn;
    for (size_t next = 0; next < own->lower.count; next++)
        for (Turn *bag = &turns[own->lower.items[next]];
             bag->stage != core_stage && bag->last_seen != turn; bag = &turns[bag->parent]) {
            bag->last_seen = turn;
            bag->width++;
            REQUIRE(bag->stage != own->stage || bag->shard == own->shard);
            if (bag->parent == NO_INDEX) bag->parent = turn;
        }
}

static Outcome eliminate(const Sample *sample, const Order *order, uint32_t shards) {
    Outcome outcome = {0};
    uint32_t core_stage, *turn_of = zeroed(sample->vertices, sizeof *turn_of);
    Turn *turns = list_turns(sample, order, shards, turn_of, &outcome, &core_stage);
    for (size_t at = 0; at < sample->edges.count; at++) {
        uint32_t a = turn_of[sample->edges.items[at].a], b = turn_of[sample->edges.items[at].b];
        REQUIRE_OK(VECTOR_PUSH(&turns[a > b ? a : b].lower, &error, a > b ? b : a), &error);
        if (turns[a].stage != core_stage || turns[b].stage != core_stage) continue;
        outcome.core_edges++;
        outcome.core_cut += turns[a].shard != turns[b].shard;
    }
    for (uint32_t turn = 0; turn < sample->vertices; turn++)
        enter_bags(turns, turn, core_stage);
    for (Turn *bag = turns; bag < turns + sample->vertices; bag++) {
        outcome.core += bag->stage == core_stage;
        outcome.separators += bag->stage > 0 && bag->stage != core_stage;
        outcome.arcs += bag->width;
        if (bag->width > outcome.width) outcome.width = bag->width;
        if (bag->height > outcome.height) outcome.height = bag->height;
        if (bag->parent != NO_INDEX && turns[bag->parent].height <= bag->height)
            turns[bag->parent].height = bag->height + 1;
        VECTOR_FREE(&bag->lower);
    }
    deallocate(turns);
    deallocate(turn_of);
    return outcome;
}

static bool same_bytes(const Buffer *a, const Buffer *b) {
    return a->count == b->count && (a->count == 0 || memcmp(a->items, b->items, a->count) == 0);
}

static void order_free(Order *order) {
    VECTOR_FREE(&order->bags);
    VECTOR_FREE(&order->stage_first);
}

/* Checks the contract of draft.h, and that one rank alone finds the same order. */
static Outcome checked(const Sample *sample, uint32_t shards, uint64_t gather_limit) {
    Team *team = test_team(), alone = team_alone();
    Order order = order_of(team, sample, shards, gather_limit);
    Outcome outcome = eliminate(sample, &order, shards);
    if (team->rank == 1) {
        Order serial = order_of(&alone, sample, shards, gather_limit);
        CU_ASSERT(same_bytes(&order.bags, &serial.bags) &&
                  same_bytes(&order.stage_first, &serial.stage_first));
        order_free(&serial);
    }
    order_free(&order);
    return outcome;
}

static void small_graphs_keep_the_contract(void) {
    for (uint32_t seed = 0; seed < 24; seed++) {
        Sample sample = {.vertices = seed % 3};
        add_random(&sample, seed * seed / 3, 1 + seed % 5, 1 + seed, seed);
        add_strip(&sample, seed % 7, seed);
        checked(&sample, 1 + seed % 9, seed % 4 == 3 ? seed : 0);
        VECTOR_FREE(&sample.edges);
    }
}

static void paths_trees_and_stars_are_shallow_and_spread(void) {
    Sample samples[3] = {0};
    add_strip(&samples[0], 1, 8000);
    add_random(&samples[1], 8000, 1, 1, 1);
    for (samples[2].vertices = 1; samples[2].vertices < 8000; samples[2].vertices++)
        join(&samples[2], 0, samples[2].vertices);
    for (Sample *sample = samples; sample < samples + 3; sample++) {
        Outcome whole = checked(sample, 1, 0), spread = checked(sample, 4, 0);
        CU_ASSERT(whole.core == 0 && whole.width <= 2 && whole.height <= 32);
        CU_ASSERT(spread.core == 0 && spread.width <= 6 && spread.height <= 40);
        CU_ASSERT(spread.fullest_shard <= 3200);
        VECTOR_FREE(&sample->edges);
    }
}

static void strips_have_logarithmic_height(void) {
    for (uint32_t width = 2; width <= 5; width += 3) {
        Sample sample = {0};
        add_strip(&sample, width, 1024);
        Outcome outcome = checked(&sample, width == 2 ? 1 : 3, 0);
        CU_ASSERT(outcome.core == 0 && outcome.width <= 4 * width);
        CU_ASSERT(outcome.height <= 32 + 12 * width);
        VECTOR_FREE(&sample.edges);
    }
}

static void grids_are_dissected_whether_gathered_or_coarsened(void) {
    Sample sample = {0};
    add_strip(&sample, 40, 40);
    for (uint32_t shards = 2; shards <= 8; shards += 3) {
        Outcome gathered = checked(&sample, shards, 0), coarsened = checked(&sample, shards, 1500);
        CU_ASSERT(gathered.core == 0 && gathered.width <= 2 * 40);
        CU_ASSERT(coarsened.core == 0 && coarsened.width <= 2 * 40);
        CU_ASSERT(gathered.fullest_shard * shards <= 2600);
        CU_ASSERT(coarsened.fullest_shard * shards <= 2600);
    }
    VECTOR_FREE(&sample.edges);
}

/* It has more arcs than one shard works through while the others wait, so balls classify it. */
static void a_large_strip_is_separated_without_being_gathered(void) {
    Sample sample = {0};
    add_strip(&sample, 24, 2400);
    Order order = order_of(test_team(), &sample, 8, 0);
    Outcome outcome = eliminate(&sample, &order, 8);
    CU_ASSERT(outcome.core == 0 && outcome.separators <= 7 * 30);
    CU_ASSERT(outcome.fullest_shard * 8 <= sample.vertices * 3 / 2);
    order_free(&order);
    VECTOR_FREE(&sample.edges);
}

/* Two grids that a few bridges join. Clusters reach across them, so only the band shows how few. */
static void a_band_finds_the_narrowest_place(void) {
    enum { SIDE = 60, BRIDGES = 6 };
    Sample sample = {0};
    add_strip(&sample, SIDE, SIDE);
    add_strip(&sample, SIDE, SIDE);
    for (uint32_t at = SIDE / BRIDGES / 2; at < SIDE; at += SIDE / BRIDGES)
        join(&sample, SIDE * (SIDE - 1) + at, SIDE * SIDE + at);
    CU_ASSERT_EQUAL(checked(&sample, 2, 4000).separators, BRIDGES);
    VECTOR_FREE(&sample.edges);
}

static void k_trees_have_no_core(void) {
    for (uint32_t k = 4; k <= 40; k += 36) {
        Sample sample = {0};
        add_k_tree(&sample, k, 8000 / k);
        Outcome outcome = checked(&sample, 1, 0);
        CU_ASSERT(outcome.core == 0 && outcome.width <= k + 1);
        VECTOR_FREE(&sample.edges);
    }
}

static void only_the_wide_component_is_core(void) {
    Sample sample = {0};
    add_random(&sample, 640, 12, 1, 1);
    add_strip(&sample, 30, 30);
    Outcome outcome = checked(&sample, 3, 0);
    CU_ASSERT(outcome.core > 600 && outcome.core <= 640 && outcome.width <= 60);
    VECTOR_FREE(&sample.edges);
}

/* Spreading the vertices blindly would cut three quarters of the edges. */
static void the_core_is_cut_between_its_communities(void) {
    Sample sample = {0};
    add_random(&sample, 9600, 8, 200, 1);
    Outcome gathered = checked(&sample, 4, 0), coarsened = checked(&sample, 4, 60000);
    CU_ASSERT(gathered.core > 9000 && gathered.core_cut < gathered.core_edges / 8);
    CU_ASSERT(coarsened.core > 9000 && coarsened.core_cut < coarsened.core_edges / 2);
    CU_ASSERT(gathered.fullest_shard <= 3000 && coarsened.fullest_shard <= 3000);
    VECTOR_FREE(&sample.edges);
}

/* No partition of a random graph cuts much less than another, so its vertices are not moved. */
static void a_core_without_communities_stays_at_home_but_is_balanced(void) {
    enum { COUNT = 6000, SHARDS = 4 };
    Sample sample = {0};
    add_random(&sample, COUNT, 12, 1, 1);
    for (uint32_t vertex = 1000; vertex < COUNT; vertex++)
        join(&sample, 996, vertex);
    checked(&sample, SHARDS, 0);
    Order order = order_of(test_team(), &sample, SHARDS, 0);
    const BagId *bags = (const BagId *)order.bags.items;
    uint32_t at_home = 0, arcs[SHARDS] = {0};
    for (uint32_t at = 0; at < COUNT; at++)
        at_home += id_shard(bags[at]) == at / (COUNT / SHARDS);
    for (const Pair *pair = sample.edges.items; pair < sample.edges.items + sample.edges.count;
         pair++) {
        arcs[id_shard(bags[pair->a % SHARDS * (COUNT / SHARDS) + pair->a / SHARDS])]++;
        arcs[id_shard(bags[pair->b % SHARDS * (COUNT / SHARDS) + pair->b / SHARDS])]++;
    }
    CU_ASSERT(at_home > COUNT * 8 / 10);
    for (uint32_t shard = 0; shard < SHARDS; shard++)
        CU_ASSERT(arcs[shard] < 1.05 * 2 * (double)sample.edges.count / SHARDS);
    order_free(&order);
    VECTOR_FREE(&sample.edges);
}

static void an_interior_past_the_memory_limit_is_refused(void) {
    Sample sample = {0};
    Index index;
    add_strip(&sample, 40, 40);
    REQUIRE_OK(index_create(&index, test_team(), 2, &error), &error);
    for (uint32_t local = 0; local < index.range.count; local++)
        fill_shard(&index.shards[local], &sample, 2);
    const size_t room = 200000;
    ledger_set_limit(1);
    size_t ballast = ledger_room() - room;
    ledger_enter(0, ballast);
    bool ok = order_vertices(&index, test_team(), &(OrderOptions){0}, &error);
    ledger_enter(ballast, 0);
    ledger_set_limit(0);
    CU_ASSERT_FALSE(team_agree(test_team(), ok, &error));
    CU_ASSERT(error.kind == ERROR_CEILING && strstr(error.message, "--memory") != NULL);
    index_free(&index);
    VECTOR_FREE(&sample.edges);
}

static void the_callers_random_numbers_are_left_alone(void) {
    Sample sample = {0};
    add_strip(&sample, 10, 10);
    srandom(7);
    long expected = random();
    srandom(7);
    checked(&sample, 2, 0);
    CU_ASSERT_EQUAL(random(), expected);
    VECTOR_FREE(&sample.edges);
}

static void note_signal(int number, siginfo_t *details, void *context) {
    (void)number, (void)details, (void)context;
}

static void the_callers_signal_handlers_are_left_alone(void) {
    Sample sample = {0};
    add_strip(&sample, 10, 10);
    for (int number = SIGABRT; number <= SIGTERM; number += SIGTERM - SIGABRT) {
        struct sigaction own = {.sa_sigaction = note_signal, .sa_flags = SA_SIGINFO | SA_RESTART},
                         before, after;
        sigaddset(&own.sa_mask, SIGUSR1);
        sigaction(number, &own, &before);
        checked(&sample, 1, 0);
        sigaction(number, &before, &after);
        CU_ASSERT(after.sa_sigaction == note_signal && sigismember(&after.sa_mask, SIGUSR1));
        CU_ASSERT_EQUAL(after.sa_flags & (SA_SIGINFO | SA_RESTART | (int)SA_RESETHAND),
                        own.sa_flags);
    }
    VECTOR_FREE(&sample.edges);
}

int main(void) {
    static const Test tests[] = {TEST(small_graphs_keep_the_contract),
                                 TEST(paths_trees_and_stars_are_shallow_and_spread),
                                 TEST(strips_have_logarithmic_height),
                                 TEST(grids_are_dissected_whether_gathered_or_coarsened),
                                 TEST(a_large_strip_is_separated_without_being_gathered),
                                 TEST(a_band_finds_the_narrowest_place),
                                 TEST(k_trees_have_no_core),
                                 TEST(only_the_wide_component_is_core),
                                 TEST(the_core_is_cut_between_its_communities),
                                 TEST(a_core_without_communities_stays_at_home_but_is_balanced),
                                 TEST(an_interior_past_the_memory_limit_is_refused),
                                 TEST(the_callers_random_numbers_are_left_alone),
                                 TEST(the_callers_signal_handlers_are_left_alone)};
    return RUN_SUITE_ON_RANKS(tests);
}
