#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#define GRAPH "SECTION Graph\nNodes 3\nEdges 1\nE 1 2 5\nEND\n"
#define BANNER "%%MatrixMarket matrix coordinate "

static void dimacs_and_pace(void) {
    static const ReadCase cases[] = {
        {"c road\np sp 3 2\nc more\na 1 2 7\nA 02  3 0.5\n", .items = "1|2|7; 2|3|5e-1"},
        {"p tw 3 2\n1 2\nc\n2 3", .items = "1|2; 2|3", .note = "PACE"},
        {"P EDGE 3 1\nn 1 9\ne 1 3\n", .items = "1|3"},
        {"a 0 1 7\na 1 2 8\n", .items = "0|1|7; 1|2|8", .note = "no 'p' line"},
        {"p sp 2 1\na 1 2 -7\n", .items = "1|2", .options.columns = "1,2"},
        {"p tw 0 0\n", .items = ""},
        {"p tw 3 1\n1 2\n2 3\n", .items = "1|2; 2|3", .note = "speaks of 1 edges, but holds 2"},
        {"p sp 3 3\na 1 2 7\na 2 3 1\n", .refusal = "declares 3 edges, but the file ends after 2"},
        {"p sp 3 2\na 1 2 7\na 2 3\n", .refusal = "input:3: the weight is missing"},
        {"p tw 3 2\n1 2\n2 4\n", .refusal = "input:3: vertex 4 is not among the 3"},
        {"p tw 3 2\n1 2\n2 x\n", .refusal = "input:3: 'x' is not the number"},
        {"p tw 3 1\n1 2\np tw 3 1\n", .refusal = "input:3: a 'p' line"},
        {"p tw 4000000000 1\n1 2\n", .refusal = "4000000000 vertices"},
        {"p tw 99999999999999999999999 1\n1 2\n", .refusal = "input:1: expected 'p'"}};
    CHECK_READ_CASES(cases);
}

static void matrix_market(void) {
    static const ReadCase cases[] = {
        {BANNER "real symmetric\n% c\n\n3 3 2\n2 1 1.5e1\n3 3 2\n", .items = "2|1|15; 3|3|2"},
        {"%%matrixmarket MATRIX Coordinate Pattern general\n2 2 1\n1 2\n", .items = "1|2"},
        {BANNER "real general\n2 2 1\n1 2 -1\n", .refusal = "--columns 1,2"},
        {BANNER "complex general\n2 2 1\n1 2 1 1\n", .refusal = "complex"},
        {BANNER "complex general\n2 2 1\n1 2 1 1\n", .items = "1|2", .options.columns = "1,2"},
        {BANNER "pattern general\n2 3 1\n1 2\n", .refusal = "square"},
        {BANNER "pattern general\n2 2 1\n0 1\n", .refusal = "input:3: vertex 0"},
        {BANNER "pattern general\n2 2 2\n1 2\n", .refusal = "truncated"},
        {BANNER "pattern general\n3000000000 3000000000 1\n1 2\n",
         .refusal = "3000000000 vertices"},
        {"%%MatrixMarket matrix array real general\n1 1\n1\n", .refusal = "sparse"}};
    CHECK_READ_CASES(cases);
}

static void metis(void) {
    static const ReadCase cases[] = {
        {"% c\n4 2\n2\n% c\n1 4\n\n2\n\n", .items = "1|2; 2|4; vertex 3", .note = "METIS"},
        {"3 2 001\n2 7\n1 7 3 8\n2 8\n", .items = "1|2|7; 2|3|8"},
        {"2 1 111 2\n1 5 5 2 7\n1 5 5 1 7\n", .items = "1|2|7"},
        {"3 2 010 0\n3 2\n2 1 3\n1 2\n", .items = "1|2; 2|3", .note = "METIS"},
        {"3 3\n2 3\n1 3\n1 2\n", .items = "1|2; 1|3; 2|3", .note = "METIS"},
        {"3 2\n1 2\n2 3\n1 3\n", .items = "1|2; 1|3; 2|3; 3|2", .note = "edge list"},
        {"1 0\n\n", .items = "1|0", .note = "edge list"},
        {"4 3\n2\n1 3\n2 4\n", .refusal = "declares 4 vertices, but the file ends after 3"},
        {"3 3\n2\n1 3\n2\n", .refusal = "declares 3 edges"},
        {"3 2\n2\n1 3\n1\n", .name = "a.graph", .refusal = "missing at one of its ends"},
        {"2 1\n2\n1\n1\n", .name = "a.graph", .refusal = "a.graph:4: the header declares only 2"},
        {"2 1\n2\n3\n", .options.format = "metis", .refusal = "input:3: vertex 3"},
        {"4000000000 1\n2\n1\n", .refusal = "4000000000 vertices"},
        {"4000000000 4000000000\n2\n1\n", .refusal = "truncated"}};
    CHECK_READ_CASES(cases);
}

static void stp(void) {
    static const ReadCase cases[] = {
        {"33D32945 STP File\nSection Comment\nName \"x\"\nEnd\n" GRAPH
         "section terminals\nterminals 2\nt 1\nt 3\nend\ncost 5\neof\n",
         .items = "1|2|5; terminal 1; terminal 3; vertex 1; vertex 3"},
        {GRAPH "EOF\n", .items = "1|2|5"},
        {"SECTION Graph\nArcs 1\nA 1 2 5\nEND\nEOF\n", .items = "1|2|5", .note = "undirected"},
        {GRAPH, .refusal = "truncated"},
        {GRAPH "SECTION Terminals\nTerminals 2\nT 1\n", .refusal = "truncated"},
        {GRAPH "SECTION Terminals\nTerminals 2\nT 1\nEND\n", .refusal = "declares 2 terminals"},
        {GRAPH "SECTION Terminals\nT 4\nEND\n", .refusal = "input:7: vertex 4"},
        {GRAPH GRAPH, .refusal = "second Graph section"},
        {"SECTION Graph\nEdges 2\nE 1 2 5\nEND\nEOF\n", .refusal = "declares 2 edges"},
        {"SECTION Graph\nNodes 5000000000\nE 1 2 5\nEND\nEOF\n", .refusal = "5000000000 vertices"}};
    CHECK_READ_CASES(cases);
}

#define TERMINALS(lines) "SECTION Terminals\n" lines "END\n"
#define COSTLESS "SECTION Graph\nNodes 2\nE 1 2\nEND\n"

static void stp_gives_prizes_and_vertex_weights(void) {
    static const ReadCase cases[] = {
        {GRAPH TERMINALS("Terminals 2\nRootP 1\nTP 03 4.50\n"),
         .items = "1|2|5; prize 3|45e-1; terminal 1; vertex 1; vertex 3"},
        {GRAPH "SECTION NodeWeights\nNW 0\nNW 7\nNW 1\nEND\nEOF\n",
         .items = "1|2|5; prize 1|0; prize 2|-7; prize 3|-1; vertex 1; vertex 2; vertex 3"},
        {COSTLESS TERMINALS("T 1 -2\nT 2 3\n"),
         .items = "1|2|0; vertex 1; vertex 2; weight 1|-2; weight 2|3"},
        {GRAPH TERMINALS("T 1 # first\n"), .items = "1|2|5; terminal 1; vertex 1"},
        {GRAPH "SECTION NodeWeights\nNW 0\nEND\nEOF\n", .refusal = "declares 3 vertices"},
        {GRAPH TERMINALS("TP 1 4\nTP 1 5\n"),
         .refusal = "input:8: vertex 1 has a value already, from line 7"},
        {GRAPH TERMINALS("TP 1 much\n"), .refusal = "input:7: 'much'"},
        {GRAPH TERMINALS("TP 1 4\nT 2 5\n"), .refusal = "keep one kind"},
        {GRAPH TERMINALS("T 1 4\n"), .refusal = "input:4: the edge has a cost"},
        {COSTLESS TERMINALS("T 1\n"), .refusal = "input:3: the weight is missing"}};
    CHECK_READ_CASES(cases);
}

#define SKIPPING .options.skip_bad_lines = true

static void stp_refuses_other_problems_by_name(void) {
    static const ReadCase cases[] = {
        {GRAPH "SECTION MaximumDegrees\nMD 2\nEND\nEOF\n", SKIPPING, .refusal = "'MaximumDegrees'"},
        {GRAPH "SECTION Novel\nXY 2\nEND\nEOF\n", SKIPPING, .refusal = "'Novel'"},
        {GRAPH "SECTION Presolve\nFixed 12\nEND\nEOF\n", SKIPPING, .refusal = "'Fixed'"},
        {GRAPH "SECTION Optimum\nValue 5\nEND\nEOF\n", .items = "1|2|5"},
        {GRAPH "SECTION Terminals\nT 1 // depot\nEND\nEOF\n",
         .items = "1|2|5; terminal 1; vertex 1"},
        {GRAPH "SECTION Presolve\nFixed 0\nLower 3\nEND\nEOF\n", .items = "1|2|5"},
        {"SECTION Graph\nHopLimit 2\nE 1 2 5\nEND\nEOF\n", SKIPPING, .refusal = "'HopLimit'"},
        {GRAPH TERMINALS("Quota 5\n"), SKIPPING, .refusal = "'Quota'"},
        {GRAPH "Budget 5\nEOF\n", SKIPPING, .refusal = "'Budget'"},
        {GRAPH TERMINALS("stray text\n"), SKIPPING, .items = "1|2|5"},
        {"SECTION Graph\nA 1 2 5\nEND\n" TERMINALS("Root 1\n"), .refusal = "directed"},
        {"SECTION Graph\nA 1 2 5\nA 2 1 5\nEND\n" TERMINALS("Root 1\n"),
         .items = "1|2|5; 2|1|5; terminal 1; vertex 1"}};
    CHECK_READ_CASES(cases);
}

/* Any order that takes the hub of a star early has a wide bag. */
static void a_given_decomposition_becomes_an_order_of_its_width(void) {
    Path directory = scratch_create();
    Path path = share_file(&directory, "star",
                           text_of("SECTION Graph\nE 1 2 1\nE 1 3 1\nE 1 4 1\nE 1 5 1\nEND\n"
                                   "SECTION Tree Decomposition\ns td 4 2 5\nb 9 1 2\nb 2 1 3\n"
                                   "b 3 4 1\nb 4 1 5\n9 2\n3 9\n9 4\nEND\nEOF\n"));
    Transcript transcript = transcribe(&(const char *){path.text}, 1, NULL);
    REQUIRE(transcript.ok && text_list_count(&transcript.items) == 4 + 5);
    for (size_t at = 4; at < 7; at++)
        CU_ASSERT_FALSE(text_equal(text_list_get(&transcript.items, at), text_of("eliminate 1")));
    CU_ASSERT(strstr(text_in(&transcript.sorted).bytes,
                     "eliminate 1; eliminate 2; eliminate 3; eliminate 4; eliminate 5") != NULL);
    transcript_free(&transcript);
    scratch_remove(&directory);
}

int main(void) {
    static const Test tests[] = {TEST(dimacs_and_pace),
                                 TEST(matrix_market),
                                 TEST(metis),
                                 TEST(stp),
                                 TEST(stp_gives_prizes_and_vertex_weights),
                                 TEST(stp_refuses_other_problems_by_name),
                                 TEST(a_given_decomposition_becomes_an_order_of_its_width)};
    return RUN_SUITE(tests);
}
