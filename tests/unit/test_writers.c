/* The order in which a tree is shown, and text that stays text. */
#include "io/write/arrangement.h"
#include "io/write/escape.h"
#include "tests/support/suite.h"

enum { TREES = 200, MOST_VERTICES = 80 };

static const size_t FIRST[] = {0, 1, 2};

static void shuffle_and_turn(Tree *tree, Random *random) {
    InputEdge *edges = tree->edges.items;
    for (uint32_t i = 0; i < tree->edges.count; i++) {
        if (random_below(random, 2))
            edges[i] = (InputEdge){edges[i].to, edges[i].from, edges[i].weight,
                                   edges[i].tag ^ TAG_REVERSED};
        uint32_t other = random_below(random, i + 1);
        InputEdge moved = edges[i];
        edges[i] = edges[other];
        edges[other] = moved;
    }
}

static void check_vertices(const Arrangement *shown, const Tree *tree) {
    const ShownVertex *vertices = shown->vertices.items;
    for (uint32_t vertex = 1; vertex < shown->vertices.count; vertex++) {
        const ShownVertex *own_vertex = &vertices[vertex];
        const InputEdge *edge = &tree->edges.items[own_vertex->edge];
        REQUIRE(own_vertex->parent < vertex && own_vertex->weight == edge->weight);
        BagId own = shown->bags.items[vertex], above = shown->bags.items[own_vertex->parent];
        bool from_own = own_vertex->upward != (bool)(edge->tag & TAG_REVERSED);
        REQUIRE(edge->from == (from_own ? own : above) && edge->to == (from_own ? above : own));
        /* This is what keeps the drawing narrow. */
        REQUIRE(arrangement_is_last_child(shown, vertex) ||
                2 * own_vertex->size < vertices[own_vertex->parent].size);
    }
}

static void the_arrangement_depends_on_the_tree_alone(void) {
    Error error;
    Random random = {1};
    Arranger arranger = {0};
    Arrangement first = {0}, second = {0};
    Tree tree = {0};
    for (int round = 0; round < TREES; round++) {
        uint32_t count = 1 + random_below(&random, MOST_VERTICES);
        tree.edges.count = 0;
        for (uint32_t v = 1; v < count; v++)
            REQUIRE(
                VECTOR_PUSH(&tree.edges, &error, (InputEdge){v, random_below(&random, v), v, 0}));
        const BagId members[] = {random_below(&random, count), random_below(&random, count)};
        const Shape shape = {{2, FIRST, members}, 2, false};
        REQUIRE_OK(arrange_tree(&arranger, &tree, &shape, &first, &error), &error);
        check_vertices(&first, &tree);
        shuffle_and_turn(&tree, &random);
        REQUIRE_OK(arrange_tree(&arranger, &tree, &shape, &second, &error), &error);
        check_vertices(&second, &tree);
        REQUIRE(first.bags.count == count && first.bags.items[0] == members[0]);
        REQUIRE(first.bags.items[first.servers.items[1]] == members[1]);
        REQUIRE(memcmp(first.bags.items, second.bags.items, count * sizeof(BagId)) == 0);
    }
    VECTOR_FREE(&tree.edges);
    arrangement_free(&first);
    arrangement_free(&second);
    arranger_free(&arranger);
}

static void what_is_no_tree_on_the_terminals_is_refused(void) {
    static const BagId ends[][8] = {
        {0, 1, 1, 2, 2, 0, 2, 3}, /* a cycle */
        {0, 1, 2, 3, 3, 4, 4, 2}, /* a cycle apart, with the counts of a tree */
        {0, 1, 2, 3, 4, 5, 6, 7}, /* a forest */
        {0, 2, 2, 3, 3, 4, 4, 5}, /* a tree without terminal 1 */
    };
    Arranger arranger = {0};
    Arrangement shown = {0};
    for (size_t i = 0; i < sizeof ends / sizeof *ends; i++) {
        InputEdge edges[4];
        for (size_t edge = 0; edge < 4; edge++)
            edges[edge] = (InputEdge){ends[i][2 * edge], ends[i][2 * edge + 1], 1, 0};
        Error error;
        const Tree tree = {.edges = {edges, 4, 4}};
        const Shape shape = {{2, FIRST, (const BagId[]){0, 1}}, 2, false};
        CU_ASSERT(!arrange_tree(&arranger, &tree, &shape, &shown, &error) &&
                  error.kind == ERROR_DAMAGED);
    }
    arrangement_free(&shown);
    arranger_free(&arranger);
}

static void a_forest_is_shown_tree_by_tree(void) {
    InputEdge edges[] = {{7, 8, 1, 0}, {2, 1, 1, 0}, {3, 2, 1, 0}, {1, 3, 1, 0}};
    Tree tree = {.edges = {edges, 3, 4}, .root = 7, .other_roots = {(BagId[]){5, 1}, 2, 2}};
    const Shape shape = {
        {4, (const size_t[]){0, 1, 2, 3, 4}, (const BagId[]){3, 5, 4, 8}}, 2, true};
    Arranger arranger = {0};
    Arrangement shown = {0};
    Error error;
    REQUIRE_OK(arrange_tree(&arranger, &tree, &shape, &shown, &error), &error);
    REQUIRE(shown.tree_count == 3 && shown.bags.count == 6);
    CU_ASSERT(memcmp(shown.bags.items, (BagId[]){3, 2, 1, 5, 8, 7}, 6 * sizeof(BagId)) == 0);
    CU_ASSERT(memcmp(shown.servers.items, (uint32_t[]){0, 3, NO_INDEX, 4}, 4 * sizeof(uint32_t)) ==
              0);
    tree.edges.count = 4; /* a cycle */
    CU_ASSERT_FALSE(arrange_tree(&arranger, &tree, &shape, &shown, &error));
    arrangement_free(&shown);
    arranger_free(&arranger);
}

static void amounts_are_exact_decimals(void) {
    char text[COST_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(amount_text(-1050, -3, text), "-1.05");
    CU_ASSERT_STRING_EQUAL(amount_text(5000, -3, text), "5");
    CU_ASSERT_STRING_EQUAL(amount_text(5, -3, text), "0.005");
    CU_ASSERT_STRING_EQUAL(amount_text(0, 2, text), "0");
    CU_ASSERT_STRING_EQUAL(amount_text((Amount)1 << 70, 1, text), "11805916207174113034240");
}

static void hostile_bytes_stay_text(void) {
    static const struct {
        void (*write)(TextBuffer *, Text);
        const char *text, *written;
    } cases[] = {
        {append_visible, "é\xff\xc3(\x1b\n\xc2\x9b", "é\\xff\\xc3(\\x1b\\n\\u009b"},
        {append_word, "a b\\", "a\\x20b\\x5c"},
        {append_json, "\"\\\xff\n\xed\xa0\x80", "\"\\\"\\\\\\ufffd\\u000a\\ufffd\\ufffd\\ufffd\""},
        {append_csv, "-1.5", "-1.5"},
        {append_csv, "-1+A1", "'-1+A1"},
        {append_csv, "\t@x", "\"'\t@x\""},
        {append_csv, "a,\"b\"\xfe", "\"a,\"\"b\"\"\\xfe\""},
        {append_dot, "\\\"&\xff\n", "\\\\\\\"&amp;\\\\xff\\\\n"},
        {append_rdf_term, "x:a b>\xff\xc2\x85é", "<x:a%20b%3E%FF%C2%85é>"},
        {append_rdf_term, "_:a.b_", "_:a_2Eb_5F"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error;
        TextBuffer buffer = {.error = &error};
        cases[i].write(&buffer, text_of(cases[i].text));
        REQUIRE(!buffer.failed);
        CU_ASSERT(text_equal(text_in(&buffer.text), text_of(cases[i].written)));
        text_buffer_free(&buffer);
    }
    CU_ASSERT(text_equal(text_clipped(text_of("a☃b"), 3), text_of("a")));
}

int main(void) {
    static const Test tests[] = {
        TEST(the_arrangement_depends_on_the_tree_alone),
        TEST(what_is_no_tree_on_the_terminals_is_refused),
        TEST(a_forest_is_shown_tree_by_tree),
        TEST(amounts_are_exact_decimals),
        TEST(hostile_bytes_stay_text),
    };
    return RUN_SUITE(tests);
}
