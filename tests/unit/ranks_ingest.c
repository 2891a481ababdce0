#include "src/base/random.h"
#include "src/build/ingest/ingest.h"
#include "src/index/draft.h"
#include "src/index/names/cost_text.h"
#include "src/index/names/layout.h"
#include "src/index/names/stored.h"
#include "src/team/texts.h"
#include "tests/support/expect_texts.h"
#include "tests/support/suite.h"

#include <inttypes.h>

/* A run of ingest in which every rank is offered every edge, and takes its turn. */
typedef struct {
    Index index;
    Ingest *ingest;
    GraphSink sink;
    Reporter reporter;
    Error error;
    uint64_t offered;
    unsigned warnings;
    char note[200], warning[200];
} Run;

static void listen(void *context, ReportKind kind, const char *text) {
    Run *run = context;
    if (kind == REPORT_NOTE && !run->note[0]) snprintf(run->note, sizeof run->note, "%s", text);
    if (kind != REPORT_WARNING) return;
    run->warnings++;
    snprintf(run->warning, sizeof run->warning, "%s", text);
}

static void begin(Run *run, uint32_t shards, IngestOptions options) {
    *run = (Run){.reporter = {listen, run}};
    options.reporter = &run->reporter;
    REQUIRE_OK(index_create(&run->index, test_team(), shards, &run->error), &run->error);
    run->ingest = ingest_create(&run->index, test_team(), &options, &run->error);
    REQUIRE_OK(run->ingest, &run->error);
    run->sink = ingest_sink(run->ingest);
}

static bool is_my_turn(Run *run) {
    return scramble(++run->offered) % test_team()->size == test_team()->rank;
}

static void synchronize(Run *run) {
    REQUIRE_OK(run->sink.synchronize(run->sink.context, &run->error), &run->error);
}

static void offer(Run *run, const char *from, const char *to, uint64_t digits, int32_t exponent,
                  const char *label) {
    if (is_my_turn(run))
        REQUIRE_OK(run->sink.edge(run->sink.context, text_of(from), text_of(to),
                                  (Decimal){digits, exponent, false}, text_of(label), &run->error),
                   &run->error);
}

static void finish(Run *run) {
    REQUIRE_OK(ingest_finish(run->ingest, NULL, &run->error), &run->error);
}

static void end(Run *run) {
    ingest_free(run->ingest);
    index_free(&run->index);
}

/* The texts of a list in every shard; `first`, unless NULL, gets where each shard's begin. */
static TextList whole_list(Run *run, const char *name, uint64_t *first) {
    TextList all = {0};
    for (uint32_t local = 0; local < run->index.range.count; local++) {
        const Shard *shard = &run->index.shards[local];
        StoredList list;
        Text text;
        REQUIRE_OK(list_view(&list, shard, name, &run->error), &run->error);
        for (uint64_t at = 0; at < list.count; at++)
            REQUIRE_OK(stored_text(&list, at, &text, &run->error) &&
                           text_list_add(&all, text, &run->error),
                       &run->error);
        for (uint32_t later = shard->id + 1; first && later < run->index.range.total; later++)
            first[later] += list.count;
    }
    REQUIRE_OK(text_list_gather(&all, test_team(), &run->error) &&
                   team_sum(test_team(), first, first ? run->index.range.total : 0, &run->error),
               &run->error);
    return all;
}

enum { MOST_SHARDS = 16, LINE_SIZE = 600 };

/* The draft edges as sorted lines "subject object weight[ label]". */
static TextList edge_lines(Run *run) {
    uint64_t first[MOST_SHARDS] = {0};
    TextList names = whole_list(run, LIST_NAMES, first), lines = {0};
    TextList labels = whole_list(run, LIST_PREDICATES, NULL);
    WeightScale scale = weight_scale(&run->index.facts);
    for (uint32_t local = 0; local < run->index.range.count; local++) {
        const Shard *shard = &run->index.shards[local];
        const DraftEdge *edge;
        uint64_t count;
        REQUIRE_OK(SHARD_VIEW(shard, DRAFT_EDGES, edge, &count, &run->error), &run->error);
        for (; count > 0; count--, edge++) {
            Text ends[] = {
                text_list_get(&names, first[shard->id] + edge->from),
                text_list_get(&names, first[vertex_home(edge->to)] + vertex_index(edge->to))};
            Text from = ends[edge->tag & TAG_REVERSED], to = ends[!(edge->tag & TAG_REVERSED)];
            Text label = edge->tag / 2 ? text_list_get(&labels, edge->tag / 2 - 1) : text_of("");
            char line[LINE_SIZE], weight[COST_TEXT_SIZE];
            REQUIRE(edge->weight >= 1);
            snprintf(line, sizeof line, "%.*s %.*s %s%s%.*s", (int)from.length, from.bytes,
                     (int)to.length, to.bytes, cost_text(&scale, edge->weight, weight),
                     label.length ? " " : "", (int)label.length, label.bytes);
            REQUIRE_OK(text_list_add(&lines, text_of(line), &run->error), &run->error);
        }
    }
    REQUIRE_OK(text_list_gather(&lines, test_team(), &run->error), &run->error);
    CU_ASSERT_EQUAL(text_list_count(&lines), facts_number(&run->index.facts, FACT_EDGES));
    CU_ASSERT_EQUAL(text_list_count(&names), facts_number(&run->index.facts, FACT_VERTICES));
    REQUIRE_OK(text_list_sort(&lines, &run->error), &run->error);
    text_list_free(&names);
    text_list_free(&labels);
    return lines;
}

static void finish_and_expect(Run *run, const char *expected) {
    finish(run);
    TextList lines = edge_lines(run);
    expect_texts(&lines, expected);
    end(run);
}

static void loops_and_heavier_parallel_edges_are_dropped(void) {
    Run run;
    begin(&run, 3, (IngestOptions){0});
    offer(&run, "a", "b", 999, 0, "");
    offer(&run, "b", "a", 1, 0, "");
    offer(&run, "alone", "alone", 1, -30, "");
    offer(&run, "b", "c", 1, 1, "");
    offer(&run, "b", "c", 95, -1, "");
    offer(&run, "b", "c", 1, 300, "");
    finish_and_expect(&run, "b a 1|b c 9.5|");
    CU_ASSERT_STRING_EQUAL(run.note, "4 vertices, 2 edges; dropped 1 loop and 3 parallel edges");
    CU_ASSERT_EQUAL(run.warnings, 0);
}

static void an_empty_graph_has_its_arrays(void) {
    Run run;
    begin(&run, 2, (IngestOptions){0});
    finish_and_expect(&run, "");
}

static void ties_do_not_depend_on_arrival(void) {
    static const char *const edges[][3] = {
        {"b", "a", "knows"}, {"a", "b", "likes"}, {"a", "b", "knows"}, {"b", "a", "met"}};
    for (uint32_t start = 0; start < 4; start++) {
        Run run;
        begin(&run, 1 + start, (IngestOptions){0});
        for (uint32_t at = start; at < start + 4; at++) {
            offer(&run, edges[at % 4][0], edges[at % 4][1], 1, 0, edges[at % 4][2]);
            if (at % 2) synchronize(&run);
        }
        offer(&run, "c", "a", 1, 0, "met");
        finish_and_expect(&run, "a b 1 knows|c a 1 met|");
    }
}

static void begin_path(Run *run, Decimal first, Decimal second) {
    begin(run, 2, (IngestOptions){0});
    offer(run, "a", "b", first.digits, first.exponent, "");
    offer(run, "b", "c", second.digits, second.exponent, "");
}

static void expect_scale(Decimal first, Decimal second, WeightScale expected) {
    Run run;
    begin_path(&run, first, second);
    finish(&run);
    WeightScale scale = weight_scale(&run.index.facts);
    CU_ASSERT(scale.decimals == expected.decimals && scale.tens == expected.tens &&
              scale.unit == expected.unit && run.warnings == 0);
    end(&run);
}

static void the_scale_is_the_coarsest_exact_one(void) {
    expect_scale((Decimal){25, -2, false}, (Decimal){3, 0, false}, (WeightScale){2, 0, 1});
    expect_scale((Decimal){2, 3, false}, (Decimal){15, 2, false}, (WeightScale){0, 2, 1});
    expect_scale((Decimal){0}, (Decimal){2, 1, false}, (WeightScale){0, 1, 2});
    expect_scale((Decimal){0}, (Decimal){0}, (WeightScale){0, 0, 3});
}

static void weights_round_only_where_sums_would_not_fit(void) {
    Run run;
    begin_path(&run, (Decimal){30000000000000004, -17, false}, (Decimal){2, 0, false});
    finish_and_expect(&run, "a b 0.30000000000000004|b c 2|");
    CU_ASSERT_EQUAL(run.warnings, 0);
    begin_path(&run, (Decimal){30000000000000006, -17, false}, (Decimal){1, 2, false});
    finish_and_expect(&run, "a b 0.3000000000000001|b c 100|");
    CU_ASSERT(run.warnings == 1 && strstr(run.warning, "16 decimal places"));
    begin_path(&run, (Decimal){9999999999999999999U, 0, false}, (Decimal){1, -5000, false});
    finish_and_expect(&run, "a b 10000000000000000000|b c 0|");
    CU_ASSERT(run.warnings == 1 && strstr(run.warning, "multiples of 1e1"));
}

static void degrees_weigh_edges(void) {
    Run run;
    begin(&run, 3, (IngestOptions){.weigh_by_degree = true});
    offer(&run, "hub", "a", 1, 0, "");
    offer(&run, "hub", "a", 2, 0, "");
    offer(&run, "hub", "b", 5, -1, "");
    offer(&run, "hub", "c", 1, 0, "");
    offer(&run, "hub", "d", 25, -1, "");
    offer(&run, "d", "e", 1, 0, "");
    finish_and_expect(&run, "d e 2|hub a 3|hub b 1.5|hub c 3|hub d 10|");
}

enum { RANDOM_VERTICES = 300, RANDOM_EDGES = 40000 };

/* Short and long names, since they are keyed differently. */
static void name_vertex(uint32_t vertex, char name[32]) {
    snprintf(name, 32, "%0*" PRIu32, (int)(1 + vertex % 12), vertex);
}

static void random_multigraphs_match_a_matrix(void) {
    static uint32_t lightest[RANDOM_VERTICES][RANDOM_VERTICES];
    for (uint32_t shards = 1; shards <= 11; shards += 5) {
        Run run;
        Random random = {shards};
        char from[32], to[32], line[LINE_SIZE];
        begin(&run, shards, (IngestOptions){0});
        memset(lightest, 0, sizeof lightest);
        for (uint32_t at = 0; at < RANDOM_EDGES; at++) {
            uint32_t u = random_below(&random, 1 + random_below(&random, RANDOM_VERTICES));
            uint32_t v = random_below(&random, RANDOM_VERTICES);
            /* The direction is part of the weight, so that opposite edges never tie. */
            uint32_t weight = 10 * random_below(&random, 1000) + (u < v ? 1 : 2);
            name_vertex(u, from);
            name_vertex(v, to);
            offer(&run, from, to, weight, 0, "");
            if (lightest[u][v] == 0 || weight < lightest[u][v]) lightest[u][v] = weight;
            if (at % 9000 == 0) synchronize(&run);
        }
        finish(&run);
        TextList lines = edge_lines(&run), expected = {0};
        for (uint32_t u = 0; u < RANDOM_VERTICES; u++)
            for (uint32_t v = 0; v < RANDOM_VERTICES; v++) {
                if (!lightest[u][v] || (lightest[v][u] && lightest[v][u] <= lightest[u][v]))
                    continue;
                name_vertex(u, from);
                name_vertex(v, to);
                snprintf(line, sizeof line, "%s %s %" PRIu32, from, to, lightest[u][v]);
                REQUIRE_OK(text_list_add(&expected, text_of(line), &run.error), &run.error);
            }
        REQUIRE_OK(text_list_sort(&expected, &run.error), &run.error);
        CU_ASSERT(text_equal(text_in(&lines.bytes), text_in(&expected.bytes)));
        text_list_free(&lines);
        text_list_free(&expected);
        end(&run);
    }
}

static void check_star(bool hub_comes_last) {
    enum { LEAVES = 60000, SHARDS = 4 };
    Run run;
    char leaf[32];
    begin(&run, SHARDS, (IngestOptions){0});
    for (uint32_t at = 0; hub_comes_last && at < LEAVES; at++) {
        name_vertex(at, leaf);
        if (is_my_turn(&run))
            REQUIRE_OK(run.sink.vertex(run.sink.context, text_of(leaf), &run.error), &run.error);
    }
    for (uint32_t at = 0; at < 2 * LEAVES; at++) {
        if (at % 10000 == 0) synchronize(&run);
        name_vertex(at % LEAVES, leaf);
        offer(&run, leaf, "hub", 1, 0, "");
    }
    finish(&run);
    CU_ASSERT_EQUAL(facts_number(&run.index.facts, FACT_EDGES), LEAVES);
    for (uint32_t local = 0; local < run.index.range.count; local++)
        CU_ASSERT(shard_find(&run.index.shards[local], DRAFT_EDGES)->rows <
                  LEAVES / SHARDS * 13 / 10);
    TextList lines = edge_lines(&run);
    CU_ASSERT(text_list_get(&lines, text_list_count(&lines) - 1).bytes[0] != 'h');
    text_list_free(&lines);
    end(&run);
}

static void a_hub_does_not_pile_up_on_one_shard(void) {
    check_star(false);
    check_star(true);
}

static void the_memory_limit_refuses_early(void) {
    Run run;
    begin(&run, 2, (IngestOptions){.memory_limit = 20000});
    char from[32], to[32];
    for (uint32_t at = 0; at < 2000; at++) {
        name_vertex(at, from);
        name_vertex(at + 1, to);
        offer(&run, from, to, 1, 0, "");
    }
    bool ok = run.sink.synchronize(run.sink.context, &run.error);
    CU_ASSERT_FALSE(team_agree(test_team(), ok, &run.error));
    CU_ASSERT(run.error.kind == ERROR_CEILING && strstr(run.error.message, "--memory"));
    end(&run);
}

static void repeats_do_not_count_against_the_memory_limit(void) {
    Run run;
    begin(&run, 2, (IngestOptions){.memory_limit = 20000});
    for (uint32_t at = 0; at < 3000; at++) {
        offer(&run, "a", at % 2 ? "b" : "c", 3 + at % 7, 0, at == 1400 ? "x" : "y");
        if (at % 200 == 0) synchronize(&run);
    }
    finish_and_expect(&run, "a b 3 y|a c 3 x|");
}

static void given_terminals_reach_every_rank(void) {
    Run run;
    GivenProblem given = {0};
    begin(&run, 2, (IngestOptions){0});
    void *context = run.sink.context;
    offer(&run, "a", "b", 1, 0, "");
    if (test_team()->rank == test_team()->size - 1)
        REQUIRE_OK(run.sink.terminal(context, text_of("b"), &run.error) &&
                       run.sink.eliminate(context, text_of("b"), &run.error) &&
                       run.sink.eliminate(context, text_of("a"), &run.error),
                   &run.error);
    REQUIRE_OK(ingest_finish(run.ingest, &given, &run.error), &run.error);
    REQUIRE(text_list_count(&given.terminals) == 1 && text_list_count(&given.order) == 2);
    CU_ASSERT(text_equal(text_list_get(&given.terminals, 0), text_of("b")));
    CU_ASSERT(text_equal(text_in(&given.order.bytes), text_of("ba")));
    given_problem_free(&given);
    end(&run);
}

int main(void) {
    static const Test tests[] = {TEST(loops_and_heavier_parallel_edges_are_dropped),
                                 TEST(an_empty_graph_has_its_arrays),
                                 TEST(ties_do_not_depend_on_arrival),
                                 TEST(the_scale_is_the_coarsest_exact_one),
                                 TEST(weights_round_only_where_sums_would_not_fit),
                                 TEST(degrees_weigh_edges),
                                 TEST(random_multigraphs_match_a_matrix),
                                 TEST(a_hub_does_not_pile_up_on_one_shard),
                                 TEST(the_memory_limit_refuses_early),
                                 TEST(repeats_do_not_count_against_the_memory_limit),
                                 TEST(given_terminals_reach_every_rank)};
    return RUN_SUITE_ON_RANKS(tests);
}
