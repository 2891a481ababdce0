#include "io/read/name_lists.h"
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

/* A file, and its items joined by '|' or else a part of the error. A doubtful header has a '?'. */
typedef struct {
    const char *contents, *expected, *name;
} ListCase;

static void append(Buffer *items, const char *lead, Text text) {
    Error error;
    REQUIRE_OK(buffer_append(items, lead, strlen(lead), &error) &&
                   buffer_append(items, text.bytes, text.length, &error),
               &error);
}

static bool list_terminals(const char *path, Buffer *items, Error *error) {
    TerminalList list;
    bool ok = read_terminal_list(path, NULL, NULL, &list, error);
    for (size_t at = 0; ok && at < text_list_count(&list.words); at++)
        append(items,
               at                         ? "|"
               : list.first_may_be_header ? "?"
                                          : "",
               text_list_get(&list.words, at));
    terminal_list_free(&list);
    return ok;
}

static bool list_prizes(const char *path, Buffer *items, Error *error) {
    PrizeTable table;
    char number[PRIZE_TEXT_SIZE];
    bool ok = read_prize_table(path, NULL, NULL, &table, error);
    for (size_t at = 0; ok && at < table.prizes.count; at++) {
        append(items, at ? "|" : "", text_list_get(&table.names, at));
        append(items, "=", text_of(prize_text(table.prizes.items[at], number)));
    }
    prize_table_free(&table);
    return ok;
}

static void check(const ListCase *cases, size_t count,
                  bool (*list)(const char *, Buffer *, Error *)) {
    Path directory = scratch_create();
    for (const ListCase *test = cases; test < cases + count; test++) {
        Path path =
            share_file(&directory, test->name ? test->name : "input", text_of(test->contents));
        Buffer items = {0};
        Error error = {0};
        bool right = list(path.text, &items, &error)
                         ? text_equal(text_in(&items), text_of(test->expected))
                         : string_starts_with(test->expected, "input:") &&
                               strstr(error.message, test->expected);
        if (!right)
            fprintf(stderr, "\n%sexpected: %s\ngot: %.*s%s\n", test->contents, test->expected,
                    (int)items.count, text_in(&items).bytes, error.message);
        CU_ASSERT(right);
        deallocate(items.items);
    }
    scratch_remove(&directory);
}

static void terminals_come_from_lines_or_a_first_column(void) {
    static const ListCase cases[] = {
        {"\xEF\xBB\xBF# seeds\r\nTP53 \r\n\r\nEGFR\r\nTP53", .expected = "TP53|EGFR"},
        {"Gene symbol\nTP53\n", .expected = "?Gene symbol|TP53"},
        {"New York\nRoute 66\ncaf\xE9\n", .expected = "New York|Route 66|café"},
        {"Apollo 11\nGemini 4\n", .expected = "Apollo 11|Gemini 4"},
        {"a,b\nc\n", .expected = "a,b|c"},
        {"1,2\n3,4\n", .expected = "1,2|3,4"},
        {"a,x\nb,y\n", "a|b", "seeds.csv"},
        {"a,\nb,\n", .expected = "a|b"},
        {"a 0.5\nb 2\n", .expected = "a|b"},
        {"a,b\tfirst\nc\tsecond\n", .expected = "a,b|c"},
        {"hit;logFC\na;1,5\nb;-2,5\n", .expected = "?hit|a|b"},
        {"gene,description\na,\"x, y\"\nb,\n", .expected = "?gene|a|b"},
        {",gene\n0,a\n1,b\n", .expected = "a|b"},
        {"\"x\"\n\"a b\"\n\"c\"\n", .expected = "?x|a b|c"},
        {"", .expected = ""}};
    check(cases, sizeof cases / sizeof *cases, list_terminals);
}

#define TWO "a=15e-1|b=-2"

static void prizes_come_from_any_table(void) {
    static const ListCase cases[] = {
        {"a 1.5\nb -2\n", .expected = TWO},
        {"a 1,5\nb -2,0\n", .expected = TWO},
        {"a, 1.5\nb, -2\n", .expected = TWO},
        {"name\tprize\ttype\na\t1.5\tterminal\nb\t-2\tterminal\n", .expected = TWO},
        {"sep=;\nGene;Score\na;1,5\nb;\xE2\x88\x92"
         "2\n",
         .expected = TWO},
        {"Hits of May\n\ngene,rank,prize\na,1,\"1,5\"\nb,2,-2\n", .expected = TWO},
        {",gene,logFC\n0,a,1.5\n1,b,-2\n", .expected = TWO},
        {"gene,entrez_id,note,logFC\na,7,x,1.5\nb,8,y,-2\n", .expected = TWO},
        {"score,gene\n1.5,a\n-2,b\n", .expected = TWO},
        {"Gene 1,5\nGene 2,7\n", .expected = "Gene 1=5|Gene 2=7"},
        {"a\t1.200,5\nb\t-1.300\n", .expected = "a=12005e-1|b=-13e2"},
        {"name,prize\n", .expected = ""},
        {"a 1\nb 2\na 3\n", .expected = "input:3: 'a' has a prize already, from line 1"},
        {"a\t1\nb\thigh\n", .expected = "input:2: the prize 'high'"},
        {"a\tNA\nb\t2\n", .expected = "input:1: the prize 'NA'"},
        {"a\tnan\nb\t2\n", .expected = "input:1: the prize 'nan'"},
        {"a\t1,234\n", .expected = "input:1: the prize '1,234'"},
        {"name,prize\na,1,5\n", .expected = "input:2: '5' lies past"},
        {"a,1\nb\n", .expected = "input:2: 'b' has no prize"}};
    check(cases, sizeof cases / sizeof *cases, list_prizes);
}

int main(void) {
    static const Test tests[] = {TEST(terminals_come_from_lines_or_a_first_column),
                                 TEST(prizes_come_from_any_table)};
    return RUN_SUITE(tests);
}
