#include "src/base/random.h"
#include "src/build/order/far_ends.h"
#include "tests/support/suite.h"

enum { VERTICES = 5000, HUBS = 3, ARCS = 20000 };

/* Every second arc belongs to a hub, and every neighbour is another. */
static void arc_at(uint32_t at, uint64_t *words) {
    words[ARC_VERTEX] = scramble(at) % (at % 2 ? VERTICES : HUBS);
    words[ARC_NEIGHBOUR] = id_make(at % 7, at);
}

static FarEnds deliver_arcs(Mail *mail) {
    Error error = {0};
    const uint64_t largest[] = {VERTICES, id_make(7, ARCS)};
    FarEnds arcs = {.layout = narrow_layout(largest, ARC_WORDS)};
    for (uint32_t at = 0; at < ARCS; at++) {
        uint64_t words[ARC_WORDS];
        arc_at(at, words);
        REQUIRE_OK(mail_post_narrow(mail, 0, &arcs.layout, words, ARC_WORDS, &error), &error);
    }
    REQUIRE_OK(mail_deliver_narrow(mail, &error), &error);
    arcs.records = mail_records(mail, 0, arcs.layout.bytes, &arcs.count);
    return arcs;
}

static void check_insertion(uint32_t spare_slots) {
    Error error = {0};
    Team team = team_alone();
    Mail mail;
    ShardGraph graph;
    REQUIRE_OK(mail_open(&mail, &team, 1, &error) &&
                   shard_graph_create(&graph, 0, VERTICES, &error),
               &error);
    FarEnds arcs = deliver_arcs(&mail);
    far_ends_count(&graph, arcs);
    graph.rows[1].capacity += spare_slots;
    REQUIRE_OK(shard_graph_lay_out(&graph, &error) && far_ends_insert(&graph, arcs, &error),
               &error);
    CU_ASSERT_EQUAL(graph.slot_count > MOST_SLOTS_FILLED_AT_RANDOM, spare_slots > 0);
    uint32_t found = 0, degrees = 0;
    for (uint32_t at = 0; at < ARCS; at++) {
        uint64_t words[ARC_WORDS];
        arc_at(at, words);
        found += shard_graph_has(&graph, (uint32_t)words[ARC_VERTEX], words[ARC_NEIGHBOUR]);
    }
    for (uint32_t vertex = 0; vertex < VERTICES; vertex++)
        degrees += graph.rows[vertex].degree;
    CU_ASSERT(found == ARCS && degrees == ARCS);
    shard_graph_free(&graph);
    mail_close(&mail);
}

static void a_small_graph_gets_every_arc(void) {
    check_insertion(0);
}

static void a_large_graph_gets_every_arc(void) {
    check_insertion(MOST_SLOTS_FILLED_AT_RANDOM / 4 * 3);
}

int main(void) {
    static const Test tests[] = {TEST(a_small_graph_gets_every_arc),
                                 TEST(a_large_graph_gets_every_arc)};
    return RUN_SUITE(tests);
}
