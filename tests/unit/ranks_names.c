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
    Lookup lookup;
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
    lookup_free(&graph->lookup);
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

/* False if the word, or a part of it, is unknown. */
static bool find(Graph *graph, WordKind kind, const char *word) {
    Text text = text_of(word);
    REQUIRE_OK(names_look_up(graph->names, kind, &text, 1, &graph->lookup, &graph->error),
               &graph->error);
    return graph->lookup.unknown.count == 0;
}

static TextList sorted_names(Graph *graph, size_t word) {
    WordMeaning meaning = graph->lookup.meanings.items[word];
    TextList list = {0};
    REQUIRE_OK(names_of_vertices(graph->names, graph->lookup.members.items + meaning.first,
                                 meaning.count, &list, NULL, &graph->error) &&
                   text_list_sort(&list, &graph->error),
               &graph->error);
    CU_ASSERT_EQUAL(text_list_count(&list), meaning.count);
    return list;
}

static void expect_found(Graph *graph, WordKind kind, const char *word, const char *expected) {
    REQUIRE(find(graph, kind, word));
    TextList list = sorted_names(graph, 0);
    expect_texts(&list, expected);
}

static void expect_refused(Graph *graph, WordKind kind, const char *word, const char *part) {
    REQUIRE(!find(graph, kind, word));
    names_explain_unknown(graph->names, kind, graph->lookup.unknown.items[0].text, &graph->error);
    REQUIRE_OK(graph->error.kind == ERROR_INPUT && strstr(graph->error.message, part),
               &graph->error);
}

static void terminals_have_several_spellings(void) {
    Graph graph;
    build_music(&graph);
    expect_found(&graph, WORD_TERMINAL, EX "p2", EX "p2|");
    expect_found(&graph, WORD_TERMINAL, "<" EX "p2>", EX "p2|");
    expect_found(&graph, WORD_TERMINAL, "place:kyoto", EX "place/kyoto|");
    expect_found(&graph, WORD_TERMINAL, "ex:place\\/kyoto", EX "place/kyoto|");
    expect_found(&graph, WORD_TERMINAL, "ex:Tokyo,_Japan", EX "Tokyo,_Japan|");
    expect_found(&graph, WORD_TERMINAL, "_:b1,<" EX "Tokyo,_Japan>,ex:p2,",
                 "_:b1|" EX "Tokyo,_Japan|" EX "p2|");
    end(&graph);
}

static void terminals_may_be_labels(void) {
    Graph graph;
    build_music(&graph);
    const Text words[] = {text_of("PAUL  mccartnéy"), text_of("the beatles,nobody,_:b1"),
                          text_of("beatles"),         text_of("paul-mccartney"),
                          text_of("bassist"),         text_of("ex:p2")};
    const Lookup *lookup = &graph.lookup;
    REQUIRE_OK(names_look_up(graph.names, WORD_TERMINAL, words, 6, &graph.lookup, &graph.error),
               &graph.error);
    TextList first = sorted_names(&graph, 0), second = sorted_names(&graph, 1);
    expect_texts(&first, EX "p2|");
    expect_texts(&second, "_:b1|" EX "Beatles|");
    CU_ASSERT(lookup->meanings.items[0].by_label && !lookup->meanings.items[5].by_label);
    REQUIRE(lookup->unknown.count == 4);
    CU_ASSERT(text_equal(lookup->unknown.items[0].text, text_of("nobody")));
    for (size_t at = 0; at < 4; at++)
        CU_ASSERT_EQUAL(lookup->unknown.items[at].word, at + 1);
    end(&graph);
}

static void what_is_unknown_is_named_with_near_spellings(void) {
    Graph graph;
    build_music(&graph);
    expect_refused(&graph, WORD_TERMINAL, "ex:Jon_Lenon", "did you mean \"ex:John_Lennon\"?");
    expect_refused(&graph, WORD_TERMINAL, "paulmccartney", "mean \"ex:p2\" (Paul McCartney)?");
    expect_refused(&graph, WORD_TERMINAL, "paul", "mean \"ex:p2\" (Paul McCartney)?");
    expect_refused(&graph, WORD_KEYWORD, "johnlennon", "did you mean \"john lennon\"?");
    expect_refused(&graph, WORD_KEYWORD, "paul mc cartney", "did you mean \"paul mccartney\"?");
    expect_refused(&graph, WORD_TERMINAL, "ex:p2,ex:ringo", "named \"ex:ringo\"");
    expect_refused(&graph, WORD_TERMINAL, ",", "named \",\"");
    expect_refused(&graph, WORD_TERMINAL, "", "named \"\"");
    expect_refused(&graph, WORD_KEYWORD, "Jhon Lenon",
                   "\"Jhon Lenon\"; did you mean \"john lennon\"?");
    expect_refused(&graph, WORD_KEYWORD, "jon lenon", "did you mean \"john lennon\"?");
    expect_refused(&graph, WORD_KEYWORD, "lennon john", "side by side");
    expect_refused(&graph, WORD_KEYWORD, "drummer", "\"drummer\"");
    expect_refused(&graph, WORD_KEYWORD, "example", "whole words");
    expect_refused(&graph, WORD_KEYWORD, "--\n", "\"--?\"; it needs a letter");
    end(&graph);
}

static void keywords_match_within_one_text(void) {
    Graph graph;
    build_music(&graph);
    expect_found(&graph, WORD_KEYWORD, "JOHN", EX "John_Lennon|" EX "p2|");
    expect_found(&graph, WORD_KEYWORD, "john lennon", EX "John_Lennon|");
    expect_found(&graph, WORD_BEST_KEYWORD, "JOHN", EX "John_Lennon|");
    expect_found(&graph, WORD_BEST_KEYWORD, "friend", EX "p2|");
    expect_found(&graph, WORD_KEYWORD, "ex:p2", EX "p2|");
    expect_found(&graph, WORD_KEYWORD, "beatles", EX "Beatles|");
    expect_found(&graph, WORD_KEYWORD, "bassist", EX "p2|");
    expect_found(&graph, WORD_KEYWORD, "京都", EX "Tokyo,_Japan|" EX "place/kyoto|");
    expect_found(&graph, WORD_KEYWORD, "東京", EX "Tokyo,_Japan|");
    end(&graph);
}

static void answers_are_shown_by_their_texts(void) {
    Graph graph;
    build_music(&graph);
    const Text words[] = {text_of("ex:p2"), text_of("ex:John_Lennon"), text_of("ex:Beatles")};
    const Text keywords[] = {text_of("john"), text_of("john"), text_of("john")};
    const InputEdge edges[] = {{.tag = 4 + TAG_REVERSED}, {.tag = 0}, {.tag = 2}};
    TextList names = {0}, labels = {0}, matched = {0}, predicates = {0};
    Error *error = &graph.error;
    REQUIRE_OK(
        names_look_up(graph.names, WORD_TERMINAL, words, 3, &graph.lookup, error) &&
            names_of_vertices(graph.names, graph.lookup.members.items, 3, &names, &labels, error) &&
            names_matched_texts(graph.names, keywords, graph.lookup.members.items, 3, &matched,
                                error) &&
            names_of_edges(graph.names, edges, 3, &predicates, error),
        error);
    expect_texts(&names, EX "p2|" EX "John_Lennon|" EX "Beatles|");
    expect_texts(&labels, "Paul McCartney||The Beatles|");
    expect_texts(&matched, "A friend of John|" EX "John_Lennon||");
    expect_texts(&predicates, EX "visited||" EX "member|");
    TextList shortened = {0};
    REQUIRE(names_add_shortened(graph.names, text_of(EX "place/kyoto"), false, &shortened, error) &&
            names_add_shortened(graph.names, text_of("_:b1"), false, &shortened, error));
    expect_texts(&shortened, "place:kyoto|_:b1|");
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
        random_phrase(&random, 4, keyword);
        for (uint32_t at = 0; at < VERTICES * (1 + TEXTS); at++)
            if (strstr(texts[at % VERTICES][at / VERTICES], keyword))
                REQUIRE(text_list_add(&expected, text_of(texts[at % VERTICES][0]), &graph.error));
        REQUIRE(text_list_sort(&expected, &graph.error));
        if (find(&graph, WORD_KEYWORD, keyword)) found = sorted_names(&graph, 0);
        CU_ASSERT(text_equal(text_in(&found.bytes), text_in(&expected.bytes)));
        text_list_free(&expected);
        text_list_free(&found);
    }
    end(&graph);
}

int main(void) {
    static const Test tests[] = {TEST(terminals_have_several_spellings),
                                 TEST(terminals_may_be_labels),
                                 TEST(what_is_unknown_is_named_with_near_spellings),
                                 TEST(keywords_match_within_one_text),
                                 TEST(answers_are_shown_by_their_texts),
                                 TEST(random_phrases_match_as_a_scan_says)};
    return RUN_SUITE_ON_RANKS(tests);
}
