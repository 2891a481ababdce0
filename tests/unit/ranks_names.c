#include "src/base/random.h"
#include "src/build/decompose/decompose.h"
#include "src/build/ingest/ingest.h"
#include "src/build/order/order.h"
#include "src/index/names/names.h"
#include "tests/support/expect_texts.h"
#include "tests/support/suite.h"

#define EX "http://example.org/"

typedef struct {
    Index index;
    Ingest *ingest;
    GraphSink sink;
    Names *names;
    Error error;
    uint32_t calls;
} Graph;

static void begin(Graph *graph, uint32_t shards) {
    *graph = (Graph){0};
    REQUIRE_OK(index_create(&graph->index, test_team(), shards, &graph->error), &graph->error);
    graph->ingest = ingest_create(&graph->index, test_team(), &(IngestOptions){0}, &graph->error);
    REQUIRE_OK(graph->ingest, &graph->error);
    graph->sink = ingest_sink(graph->ingest);
}

/* Calls the sink on the rank whose turn it is. */
#define FEED(graph, function, ...)                                                                 \
    REQUIRE_OK((graph)->calls++ % test_team()->size != test_team()->rank ||                        \
                   (graph)->sink.function((graph)->sink.context, __VA_ARGS__, &(graph)->error),    \
               &(graph)->error)

static void finish(Graph *graph) {
    Error *error = &graph->error;
    OrderOptions order = {.memory_limit = 1U << 30};
    REQUIRE_OK(ingest_finish(graph->ingest, NULL, error) &&
                   order_vertices(&graph->index, test_team(), &order, error) &&
                   decompose(&graph->index, test_team(), &(DecomposeOptions){0}, error),
               error);
    ingest_free(graph->ingest);
    REQUIRE_OK(graph->names = names_open(&graph->index, test_team(), error), error);
}

static void end(Graph *graph) {
    names_close(graph->names);
    index_free(&graph->index);
}

static void build_music(Graph *graph) {
    static const char *const edges[][3] = {{EX "John_Lennon", EX "member", EX "Beatles"},
                                           {EX "p2", EX "member", EX "Beatles"},
                                           {EX "p2", EX "visited", EX "Tokyo,_Japan"},
                                           {"_:b1", EX "visited", EX "place/kyoto"}};
    static const char *const labels[][2] = {{EX "p2", "Paul McCartney"},
                                            {EX "Beatles", "The Beatles"},
                                            {EX "Tokyo,_Japan", "東京都"},
                                            {EX "place/kyoto", "関東、京都"}};
    begin(graph, 3);
    graph->sink.names_are_iris(graph->sink.context);
    FEED(graph, annotation, text_of("<" EX "p2>"), text_of("bassist"), TEXT_PLAIN);
    FEED(graph, annotation, text_of(EX "nobody"), text_of("drummer"), TEXT_PLAIN);
    REQUIRE_OK(graph->sink.synchronize(graph->sink.context, &graph->error), &graph->error);
    for (size_t at = 0; at < 4; at++) {
        FEED(graph, edge, text_of(edges[at][0]), text_of(edges[at][2]), (Decimal){.digits = 1},
             text_of(edges[at][1]));
        FEED(graph, text, text_of(labels[at][0]), text_of(labels[at][1]), TEXT_LABEL);
        FEED(graph, prefix, text_of("ex"), text_of(EX));
    }
    FEED(graph, text, text_of(EX "p2"), text_of("A friend of John"), TEXT_PLAIN);
    FEED(graph, text, text_of("_:b1"), text_of("Jon's lemon"), TEXT_PLAIN);
    FEED(graph, text, text_of(EX "p2"), text_of("Lennon's partner"), TEXT_PLAIN);
    FEED(graph, prefix, text_of("place"), text_of(EX "place/"));
    finish(graph);
}

static bool find(Graph *graph, bool keyword, const char *word, Groups *groups) {
    Text text = text_of(word);
    bool ok = keyword ? names_find_keywords(graph->names, &text, 1, groups, &graph->error)
                      : names_find_terminals(graph->names, &text, NULL, 1, groups, &graph->error);
    return team_agree(test_team(), ok, &graph->error);
}

static TextList sorted_names(Graph *graph, const Groups *groups, uint32_t group) {
    TextList list = {0};
    REQUIRE_OK(names_of_vertices(graph->names, groups->members + groups->first[group],
                                 group_size(groups, group), &list, NULL, &graph->error) &&
                   text_list_sort(&list, &graph->error),
               &graph->error);
    CU_ASSERT_EQUAL(text_list_count(&list), group_size(groups, group));
    return list;
}

static void expect_found(Graph *graph, bool keyword, const char *word, const char *expected) {
    Groups groups;
    REQUIRE_OK(find(graph, keyword, word, &groups), &graph->error);
    TextList list = sorted_names(graph, &groups, 0);
    expect_texts(&list, expected);
}

static void expect_refused(Graph *graph, bool keyword, const char *word, const char *part) {
    Groups groups;
    REQUIRE(!find(graph, keyword, word, &groups));
    REQUIRE_OK(graph->error.kind == ERROR_INPUT && strstr(graph->error.message, part),
               &graph->error);
}

static void terminals_have_several_spellings(void) {
    Graph graph;
    build_music(&graph);
    expect_found(&graph, false, EX "p2", EX "p2|");
    expect_found(&graph, false, "<" EX "p2>", EX "p2|");
    expect_found(&graph, false, "place:kyoto", EX "place/kyoto|");
    expect_found(&graph, false, "ex:place\\/kyoto", EX "place/kyoto|");
    expect_found(&graph, false, "ex:Tokyo,_Japan", EX "Tokyo,_Japan|");
    expect_found(&graph, false, "_:b1,<" EX "Tokyo,_Japan>,ex:p2,",
                 "_:b1|" EX "Tokyo,_Japan|" EX "p2|");
    const Text words[] = {text_of("ex:p2"), text_of("_:b1"), text_of("ex:Beatles,_:b1")};
    Groups groups;
    REQUIRE_OK(
        names_find_terminals(graph.names, words, (size_t[]){0, 2, 3}, 2, &groups, &graph.error),
        &graph.error);
    TextList first = sorted_names(&graph, &groups, 0), second = sorted_names(&graph, &groups, 1);
    expect_texts(&first, "_:b1|" EX "p2|");
    expect_texts(&second, "_:b1|" EX "Beatles|");
    end(&graph);
}

static void what_is_unknown_is_named_with_near_spellings(void) {
    Graph graph;
    build_music(&graph);
    expect_refused(&graph, false, "ex:Jon_Lenon", "did you mean \"" EX "John_Lennon\"?");
    expect_refused(&graph, false, "paul mccartney", "did you mean \"" EX "p2\"?");
    expect_refused(&graph, false, "ex:p2,ex:ringo", "named \"ex:ringo\"");
    expect_refused(&graph, false, ",", "named \",\"");
    expect_refused(&graph, false, "", "named \"\"");
    expect_refused(&graph, true, "Jhon Lenon", "\"Jhon Lenon\"; did you mean \"john lennon\"?");
    expect_refused(&graph, true, "jon lenon", "did you mean \"john lennon\"?");
    expect_refused(&graph, true, "lennon john", "side by side");
    expect_refused(&graph, true, "drummer", "\"drummer\"");
    expect_refused(&graph, true, "example", "whole words");
    expect_refused(&graph, true, "--\n", "\"--?\"; it needs a letter");
    end(&graph);
}

static void keywords_match_within_one_text(void) {
    Graph graph;
    build_music(&graph);
    expect_found(&graph, true, "JOHN", EX "John_Lennon|" EX "p2|");
    expect_found(&graph, true, "john lennon", EX "John_Lennon|");
    expect_found(&graph, true, "beatles", EX "Beatles|");
    expect_found(&graph, true, "bassist", EX "p2|");
    expect_found(&graph, true, "京都", EX "Tokyo,_Japan|" EX "place/kyoto|");
    expect_found(&graph, true, "東京", EX "Tokyo,_Japan|");
    end(&graph);
}

static void answers_are_shown_by_their_texts(void) {
    Graph graph;
    build_music(&graph);
    const Text words[] = {text_of("ex:p2"), text_of("ex:John_Lennon"), text_of("ex:Beatles")};
    const Text keywords[] = {text_of("john"), text_of("john"), text_of("john")};
    const InputEdge edges[] = {{.tag = 4 + TAG_REVERSED}, {.tag = 0}, {.tag = 2}};
    TextList names = {0}, labels = {0}, matched = {0}, predicates = {0};
    Groups groups;
    Error *error = &graph.error;
    REQUIRE_OK(names_find_terminals(graph.names, words, NULL, 3, &groups, error) &&
                   names_of_vertices(graph.names, groups.members, 3, &names, &labels, error) &&
                   names_matched_texts(graph.names, keywords, groups.members, 3, &matched, error) &&
                   names_of_edges(graph.names, edges, 3, &predicates, error),
               error);
    expect_texts(&names, EX "p2|" EX "John_Lennon|" EX "Beatles|");
    expect_texts(&labels, "Paul McCartney||The Beatles|");
    expect_texts(&matched, "A friend of John|" EX "John_Lennon||");
    expect_texts(&predicates, EX "visited||" EX "member|");
    Text prefix, rest;
    REQUIRE(names_shorten(graph.names, text_of(EX "place/kyoto"), &prefix, &rest));
    CU_ASSERT(text_equal(prefix, text_of("place")) && text_equal(rest, text_of("kyoto")));
    CU_ASSERT_FALSE(names_shorten(graph.names, text_of("_:b1"), &prefix, &rest));
    end(&graph);
}

enum { VERTICES = 200, TEXTS = 3, TEXT_SIZE = 32 };

/* One-letter words, so that strstr is the independent judge of a phrase. */
static void random_phrase(Random *random, uint32_t most_words, char text[TEXT_SIZE]) {
    size_t words = 1 + random_below(random, most_words);
    for (size_t at = 0; at < words; at++) {
        text[2 * at] = (char)('a' + random_below(random, 1 + random_below(random, 5)));
        text[2 * at + 1] = at + 1 < words ? ' ' : '\0';
    }
}

static void random_phrases_match_as_a_scan_says(void) {
    static char texts[VERTICES][1 + TEXTS][TEXT_SIZE]; /* the name comes first */
    Random random = {7};
    Graph graph;
    begin(&graph, 4);
    for (uint32_t vertex = 0; vertex < VERTICES; vertex++) {
        char *name = texts[vertex][0];
        snprintf(name, TEXT_SIZE, vertex < 5 ? "%c" : "%c %u", 'a' + vertex % 5, vertex);
        for (uint32_t at = 1; at <= TEXTS; at++) {
            random_phrase(&random, 6, texts[vertex][at]);
            FEED(&graph, text, text_of(name), text_of(texts[vertex][at]), TEXT_PLAIN);
        }
    }
    finish(&graph);
    for (uint32_t round = 0; round < 60; round++) {
        char keyword[TEXT_SIZE];
        TextList expected = {0}, found = {0};
        Groups groups;
        random_phrase(&random, 4, keyword);
        for (uint32_t at = 0; at < VERTICES * (1 + TEXTS); at++)
            if (strstr(texts[at % VERTICES][at / VERTICES], keyword))
                REQUIRE(text_list_add(&expected, text_of(texts[at % VERTICES][0]), &graph.error));
        REQUIRE(text_list_sort(&expected, &graph.error));
        if (find(&graph, true, keyword, &groups)) found = sorted_names(&graph, &groups, 0);
        CU_ASSERT(text_equal(text_in(&found.bytes), text_in(&expected.bytes)));
        text_list_free(&expected);
        text_list_free(&found);
    }
    end(&graph);
}

int main(void) {
    static const Test tests[] = {
        TEST(terminals_have_several_spellings), TEST(what_is_unknown_is_named_with_near_spellings),
        TEST(keywords_match_within_one_text), TEST(answers_are_shown_by_their_texts),
        TEST(random_phrases_match_as_a_scan_says)};
    return RUN_SUITE_ON_RANKS(tests);
}
