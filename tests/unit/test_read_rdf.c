#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#define TYPE "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
#define PREFIX "@prefix : <x:> .\n"
#define DECLARED "prefix |x:"
#define FACTS PREFIX ":a :p :b ; :q :c ; a :Cat ; :name \"Tom\" .\n"

static void each_syntax_is_read(void) {
    static const ReadCase cases[] = {
        {"<x:a> <x:p> <x:b> . # c\n\n_:b1 <x:p> _:B1.\r\n",
         .items = "_:b1|_:B1|1|x:p; x:a|x:b|1|x:p", .note = "N-Triples"},
        {"</a> <p> _:x1 </g> .\n</a> <p> \"\" _:g .\n", .items = "/a|_:x1|1|p; vertex /a",
         .note = "N-Quads"},
        {"PREFIX e: <x:>\ne:a.b e:p e:c, 1.5, '''l.\n[''' .", .note = "Turtle",
         .items = "prefix e|x:; text x:a.b|1.5; text x:a.b|l.\n[; x:a.b|x:c|1|x:p"},
        {PREFIX "_:B1 :p _:b1, _:anon1, [] .\n",
         .items = "_:B1|_:anon1|1|x:p; _:B1|_:anon_anon1|1|x:p; _:B1|_:b1|1|x:p; " DECLARED},
        {PREFIX "GRAPH :g {\n:a :p :b .\n:b :p :c\n}\n{ :c :p :d . }\n:d :p :e .\n", .note = "TriG",
         .items = DECLARED "; x:a|x:b|1|x:p; x:b|x:c|1|x:p; x:c|x:d|1|x:p; x:d|x:e|1|x:p"},
        {"@base <h://s/a/b> .\n<../c> <#p> <> .\n", .items = "h://s/c|h://s/a/b|1|h://s/a/b#p"},
        {"<c> <p> </d> .\n", .items = "h://s/a/c|h://s/d|1|h://s/a/p", .options.base = "h://s/a/"},
        {"<a> <p> '''x'\\t''\\t'\\'''' .\n", .items = "text a|x'\t''\t''"},
        {"<> <p> <d> .\n", .items = "input|d|1|p"},
        {PREFIX ":a :p :b .\n", .name = "liar.nt", .items = DECLARED "; x:a|x:b|1|x:p"},
        {"<a> <p> <b> .\n", .name = "liar.csv", .items = "a|b|1|p"},
        {"<a> <p> \"\\uD83D\\uDE00\" .\n", .items = "text a|\xF0\x9F\x98\x80"}};
    CHECK_READ_CASES(cases);
}

static void predicates_follow_the_options(void) {
    const ReadCase cases[] = {
        {FACTS, .items = "label x:a|Tom; " DECLARED "; text x:a|Cat; x:a|x:b|1|x:p; x:a|x:c|1|x:q"},
        {FACTS, .items = DECLARED "; x:a|x:c|25e-1|x:q",
         .options = {.exclude_predicates = OPTION_LIST(":p", "<x:name>", "rdf:type"),
                     .predicate_weights = OPTION_LIST("x:q=2.5")}},
        {FACTS, .items = "label x:a|Tom; " DECLARED "; text x:a|Cat; x:a|x:b|1|x:p",
         .options.keep_predicates = OPTION_LIST("p", "nope"),
         .note = "'nope' matches no predicate"},
        {FACTS, .items = DECLARED "; text x:a|Tom; text x:a|b; text x:a|c; x:a|x:Cat|1|" TYPE,
         .options = {.type_predicates = OPTION_LIST(":p", ":q"),
                     .label_predicates = OPTION_LIST("p")}},
        {"<a> <" TYPE "> <x:o#Cat> .\n", .items = "a|x:o#Cat|1|" TYPE "; text a|Cat",
         .options.keep_type_edges = true},
        {"<a> <label> \"cat\"@en-GB .\n<a> <label> \"chat\"@fr .\n",
         .items = "label2 a|cat; label3 a|chat"},
        {"<a> <type> <Cat> .\n", .items = "a|Cat|1|type", .note = "--type-predicate"},
        {FACTS, .refusal = "PREDICATE=WEIGHT", .options.predicate_weights = OPTION_LIST("p=-1")}};
    CHECK_READ_CASES(cases);
}

#define LABELS "<a> <label> \"e\"@en, \"m\"@mul, \"d\"@de, \"s\"@de-CH, \"f\"@fr, \"n\" .\n"

static void labels_are_ranked_by_language(void) {
    static const ReadCase cases[] = {
        {LABELS, .items = "label a|e; label a|n; label1 a|m; label3 a|d; label3 a|f; label3 a|s"},
        {LABELS, .options.language = "DE,fr",
         .items = "label a|d; label1 a|s; label2 a|f; label4 a|m; label4 a|n; label5 a|e"},
        {LABELS, .options.language = "de,", .refusal = "--language"}};
    CHECK_READ_CASES(cases);
}

#define WD "h://w/entity/"
#define WDT "h://w/prop/direct/"
#define WIKIBASE                                                                                   \
    "<" WD "Q1> <" WDT "P19> <" WD "Q2> ; <" WDT "P31> <" WD                                       \
    "Q5> ; a <x:Item> ; <label> \"Ada\" ;\n"                                                       \
    "  <h://w/prop/P19> <" WD "statement/s> .\n"                                                   \
    "<" WD "statement/s> <http://wikiba.se/ontology#rank> <x:Normal> .\n"                          \
    "<h://wiki/Ada> <label> \"Ada\" . <" WD "P19> <label> \"born in\" .\n"

static void the_wikidata_preset_keeps_direct_claims(void) {
    static const ReadCase cases[] = {
        {WIKIBASE, .options.preset = "wikidata",
         .items = WD "Q1|" WD "Q2|1|" WDT "P19; label " WD "P19|born in; label " WD
                     "Q1|Ada; text " WD "Q1|Q5"},
        {"<s> <http://wikiba.se/ontology#rank> <n> .\n", .note = "--preset wikidata",
         .items = "s|n|1|http://wikiba.se/ontology#rank"},
        {WIKIBASE, .options.preset = "dbpedia", .refusal = "--preset"}};
    CHECK_READ_CASES(cases);
}

static void bad_statements_are_named_or_skipped(void) {
    static const char dirty[] = "<a> <p> <b> .\n<junk> <p>\n<c> <p> <d> .\n<e f> <p> <g> .\n";
    static const char turtle[] =
        PREFIX ":a :p :b .\n:junk :p\n:c :p :d .\n:e :p \"open .\n:f :p :g .\n";
    const ReadCase cases[] = {
        {dirty, .refusal = "input:2: the line ends"},
        {dirty, .items = "a|b|1|p; c|d|1|p", .options.skip_bad_lines = true,
         .note = "skipped 2 bad lines, the first at line 2"},
        {turtle, .refusal = "input:4: bad RDF"},
        {turtle, .items = DECLARED "; x:a|x:b|1|x:p; x:f|x:g|1|x:p", .options.skip_bad_lines = true,
         .note = "skipped 2"},
        {PREFIX "\n:a :p :b ;\n  :p no:c .\n", .refusal = "input:4: the prefix of 'no:c'"},
        {PREFIX ":a :p :b ;\n  :p :c", .refusal = "input:3:"},
        {PREFIX ":g {\n:a :p :b .\n", .refusal = "truncated"},
        {"<a> <p> \"\\uD800\" .\n", .refusal = "surrogate"}};
    CHECK_READ_CASES(cases);
}

static void blank_nodes_belong_to_their_file(void) {
    Path directory = scratch_create();
    Path path = share_file(&directory, "a.nt", text_of("_:n <p> <b> .\n"));
    Transcript transcript = transcribe((const char *[]){path.text, path.text}, 2, NULL);
    CU_ASSERT_STRING_EQUAL(transcript.sorted.items, "_:f1_n|b|1|p; _:f2_n|b|1|p");
    CU_ASSERT(transcript.iris);
    transcript_free(&transcript);
    scratch_remove(&directory);
}

/* Readers are renewed as they go, and each numbers its blank nodes from 1. */
static void anonymous_nodes_stay_distinct(void) {
    enum { NODES = 10000 };
    Error error;
    Buffer text = {0};
    for (size_t at = 0; at < NODES; at++)
        REQUIRE_OK(buffer_append(&text, "[] <p> <o> .\n", 13, &error), &error);
    Path directory = scratch_create(), path = share_file(&directory, "a.ttl", text_in(&text));
    Transcript transcript = transcribe(&(const char *){path.text}, 1, NULL);
    REQUIRE_OK(text_list_sort(&transcript.items, &error), &error);
    CU_ASSERT_EQUAL(text_list_count(&transcript.items), NODES);
    transcript_free(&transcript);
    scratch_remove(&directory);
    deallocate(text.items);
}

int main(void) {
    static const Test tests[] = {TEST(each_syntax_is_read),
                                 TEST(predicates_follow_the_options),
                                 TEST(labels_are_ranked_by_language),
                                 TEST(the_wikidata_preset_keeps_direct_claims),
                                 TEST(bad_statements_are_named_or_skipped),
                                 TEST(blank_nodes_belong_to_their_file),
                                 TEST(anonymous_nodes_stay_distinct)};
    return RUN_SUITE(tests);
}
