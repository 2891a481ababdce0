/* What a language binding needs of the library: no MPI type, no disk, threads, interrupts, prizes
 * in arrays, and messages that name no flag. */
#include "io/question/shortest_decimal.h"
#include "io/read/decimal.h"
#include "mpi/api/wording.h"
#include "src/base/ledger.h"
#include "src/base/random.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <math.h>
#include <pthread.h>
#include <stein.h>
#include <unistd.h>

enum { SIDE = 24, GRID_EDGES = 2 * SIDE * (SIDE - 1), QUERIES = 50 };

#define MUST(call, context)                                                                        \
    ((call) == STEIN_OK ? (void)0                                                                  \
                        : abandon_suite(__FILE__, __LINE__, #call, stein_message(context)))

typedef struct {
    int64_t sources[GRID_EDGES], targets[GRID_EDGES];
    size_t count;
} Edges;

/* A rank's part of a square grid, numbered row by row. */
static Edges grid_edges(uint32_t rank, uint32_t ranks) {
    Edges edges = {0};
    for (int64_t vertex = rank; vertex < (int64_t)SIDE * SIDE; vertex += ranks)
        for (int down = 0; down < 2; down++) {
            if ((down ? vertex / SIDE : vertex % SIDE) == SIDE - 1) continue;
            edges.sources[edges.count] = vertex;
            edges.targets[edges.count++] = vertex + (down ? SIDE : 1);
        }
    return edges;
}

static stein_status build_grid(stein_context *context, uint32_t rank, uint32_t ranks,
                               stein_index **index) {
    Edges edges = grid_edges(rank, ranks);
    return stein_build_edges_in_memory(context, edges.count, edges.sources, edges.targets, NULL,
                                       NULL, index);
}

static stein_context *context_of_all(void) {
    stein_context *context = NULL;
    REQUIRE(stein_context_create_fortran(MPI_Comm_c2f(MPI_COMM_WORLD), &context) == STEIN_OK);
    return context;
}

static bool joins_three_corners(stein_index *index) {
    stein_answer *answer = NULL;
    bool right =
        stein_query(index, 3, (const char *[]){"0", "23", "575"}, NULL, &answer) == STEIN_OK &&
        strcmp(stein_answer_tree(answer, 0)->cost, "46") == 0;
    stein_answer_free(answer);
    return right;
}

static void an_index_in_memory_answers_and_leaves_nothing(void) {
    uint64_t held = ledger_held();
    stein_context *context = context_of_all();
    stein_index *index = NULL;
    MUST(build_grid(context, test_team()->rank, test_team()->size, &index), context);
    MUST(stein_set(context, "preload", "yes"), context);
    MUST(stein_verify(index), context);
    CU_ASSERT(joins_three_corners(index));
    stein_close(index);
    stein_context_free(context);
    CU_ASSERT_EQUAL(ledger_held(), held);
}

static void prizes_come_in_an_array(void) {
    stein_context *context = context_of_all();
    stein_index *index = NULL;
    stein_answer *answer = NULL;
    const char *const names[] = {"0", "2", "575", "574", "nobody", "1"};
    double prizes[] = {INFINITY, 2.75, 3, 9, -0.5};
    const size_t sizes[] = {1, 1, 2, 1, 1};
    MUST(build_grid(context, test_team()->rank, test_team()->size, &index), context);
    MUST(stein_set(context, "skip-unknown", "yes"), context);
    MUST(stein_query_prizes(index, 5, names, sizes, prizes, &answer), context);
    const stein_tree *tree = stein_answer_tree(answer, 0);
    REQUIRE(tree->optimal && tree->vertex_count == 3 && tree->components == 1 && !tree->weight);
    REQUIRE(tree->terminal_count == 1 && tree->missed_count == 1 && tree->unknown_count == 1);
    CU_ASSERT_STRING_EQUAL(tree->cost, "2");
    CU_ASSERT_STRING_EQUAL(tree->objective, "5.5");
    CU_ASSERT_STRING_EQUAL(tree->prizes[1], "-0.5");
    CU_ASSERT_STRING_EQUAL(tree->prizes[2], "2.75");
    CU_ASSERT_STRING_EQUAL(tree->missed[0], "575,574");
    CU_ASSERT_STRING_EQUAL(tree->unknown[0], "nobody");
    stein_answer_free(answer);
    prizes[1] = NAN;
    CU_ASSERT_EQUAL(stein_query_prizes(index, 5, names, sizes, prizes, &answer), STEIN_BAD_INPUT);
    stein_answer_free(answer);
    stein_close(index);
    stein_context_free(context);
}

static void arrays_take_confidences_and_a_table_of_labels(void) {
    Path folder = scratch_create(), labels = path_in(&folder, "labels.csv");
    if (test_team()->rank == 0) write_text_file(&labels, "name,label\n-1,First\n3,Third\n");
    meet_ranks();
    stein_context *context = context_of_all();
    stein_index *index = NULL;
    stein_answer *answer = NULL;
    MUST(stein_set(context, "weights", "confidence:10"), context);
    MUST(stein_set(context, "labels", labels.text), context);
    MUST(stein_build_edges_in_memory(
             context, test_team()->rank == 0 ? 4 : 0, (int64_t[]){-1, INT64_MIN, -1, 3},
             (int64_t[]){INT64_MIN, 3, 3, 4}, (double[]){10, 5, 4.5, 0}, NULL, &index),
         context);
    MUST(stein_query(index, 2, (const char *[]){"first", "third"}, NULL, &answer), context);
    CU_ASSERT_STRING_EQUAL(stein_answer_tree(answer, 0)->cost, "0.693147");
    CU_ASSERT_STRING_EQUAL(stein_answer_tree(answer, 0)->names[1], "-9223372036854775808");
    stein_answer_free(answer);
    CU_ASSERT_EQUAL(stein_query(index, 2, (const char *[]){"3", "4"}, NULL, &answer),
                    STEIN_NO_TREE);
    stein_answer_free(answer);
    stein_close(index);
    stein_context_free(context);
    scratch_remove(&folder);
}

static void a_double_counts_as_the_shortest_decimal_that_printf_finds(void) {
    Random random = {3};
    for (int round = 0; round < 4000; round++) {
        uint64_t bits = random_next(&random) >> (11 + random_below(&random, 53));
        double number = round % 2 ? ldexp((double)bits, (int)random_below(&random, 140) - 120)
                                  : (double)bits / 1e6;
        char text[40];
        for (int digits = 0;
             snprintf(text, sizeof text, "%.*e", digits, number) && strtod(text, NULL) != number;)
            digits++;
        Decimal expected, found = shortest_decimal(number);
        REQUIRE(decimal_parse(text_of(text), '.', &expected) == DECIMAL_OK);
        REQUIRE(found.digits == expected.digits && found.exponent == expected.exponent);
    }
}

typedef struct {
    stein_context *context;
    int phases_left;
} Countdown;

static void interrupt_at_phase(void *data, stein_event event, const char *text) {
    (void)text;
    Countdown *countdown = data;
    if (event == STEIN_EVENT_PHASE && countdown->phases_left-- == 0)
        stein_interrupt(countdown->context);
}

/* Only rank 0 has a listener, so only it is interrupted. */
static void an_interrupt_of_one_rank_stops_all_in_any_phase(void) {
    Path folder = scratch_create(), path = path_in(&folder, "grid");
    Edges edges = grid_edges(test_team()->rank, test_team()->size);
    Countdown countdown = {.context = context_of_all()};
    stein_context *context = countdown.context;
    stein_listen(context, interrupt_at_phase, &countdown);
    int phase = 0;
    for (;; phase++) {
        countdown.phases_left = phase;
        stein_status status = stein_build_edges(context, path.text, edges.count, edges.sources,
                                                edges.targets, NULL, NULL);
        if (status == STEIN_OK) break;
        REQUIRE(status == STEIN_FAILED && strstr(stein_message(context), "interrupted"));
        REQUIRE(access(path_in(&path, "manifest.json").text, F_OK) != 0);
    }
    CU_ASSERT(phase >= 5);
    stein_index *index = NULL;
    countdown.phases_left = -1;
    MUST(stein_open(context, path.text, &index), context);
    for (phase = 0; phase < 2; phase++) {
        countdown.phases_left = phase;
        CU_ASSERT(!joins_three_corners(index) && strstr(stein_message(context), "interrupted"));
    }
    stein_interrupt(context); /* between calls */
    countdown.phases_left = -1;
    CU_ASSERT(joins_three_corners(index));
    stein_close(index);
    stein_context_free(context);
    scratch_remove(&folder);
}

static void *build_and_query(void *right_answers) {
    stein_context *context = NULL;
    stein_index *index = NULL;
    if (stein_context_create_alone(&context) == STEIN_OK &&
        stein_set(context, "shards", "2") == STEIN_OK &&
        build_grid(context, 0, 1, &index) == STEIN_OK)
        for (int query = 0; query < QUERIES; query++)
            *(int *)right_answers += joins_three_corners(index);
    stein_close(index);
    stein_context_free(context);
    return NULL;
}

static void two_threads_use_two_contexts_and_the_random_numbers_go_on(void) {
    srandom(7);
    long expected = random();
    srandom(7);
    pthread_t threads[2];
    int right_answers[2] = {0};
    for (int at = 0; at < 2; at++)
        REQUIRE(pthread_create(&threads[at], NULL, build_and_query, &right_answers[at]) == 0);
    for (int at = 0; at < 2; at++)
        pthread_join(threads[at], NULL);
    CU_ASSERT(right_answers[0] == QUERIES && right_answers[1] == QUERIES);
    CU_ASSERT_EQUAL(random(), expected);
}

static void messages_are_worded_for_the_caller(void) {
    static const char *const cases[][3] = {
        {"raise --memory, or use more --shards",
         "raise the option \"memory\", or use more \"shards\"",
         "raise `memory`, or use more `shards`"},
        {"give --time-limit or --method bounded.",
         "give the option \"time-limit\" or \"method\" = \"bounded\".",
         "give `time_limit` or method=\"bounded\"."},
        {"(--skip-unknown leaves it out)", "(\"skip-unknown\" = \"yes\" leaves it out)",
         "(skip_unknown=True leaves it out)"},
        {"use --columns 'a b,c' --top 3; --columns does",
         "use \"columns\" = \"a b,c\" \"top\" = \"3\"; the option \"columns\" does",
         "use columns=\"a b,c\" top=3; `columns` does"},
        {"\"--top\", a--top, --none; see stein search",
         "\"--top\", a--top, --none; see stein_search",
         "\"--top\", a--top, --none; see Index.search"},
    };
    static const Wording wordings[] = {WORDING_FLAGS, WORDING_LIBRARY, WORDING_KEYWORDS};
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++)
        for (size_t wording = 0; wording < 3; wording++) {
            char message[LONGEST_MESSAGE];
            snprintf(message, sizeof message, "%s", cases[at][0]);
            for (int twice = 0; twice < 2; twice++)
                reword_message(wordings[wording], message, sizeof message);
            CU_ASSERT_STRING_EQUAL(message, cases[at][wording]);
        }
    stein_context *context = context_of_all();
    CU_ASSERT_EQUAL(stein_set(context, "time-limit", "soon"), STEIN_BAD_INPUT);
    CU_ASSERT(string_starts_with(stein_message(context), "the option \"time-limit\" takes"));
    stein_context_free(context);
}

int main(void) {
    static const Test tests[] = {
        TEST(an_index_in_memory_answers_and_leaves_nothing),
        TEST(an_interrupt_of_one_rank_stops_all_in_any_phase),
        TEST(two_threads_use_two_contexts_and_the_random_numbers_go_on),
        TEST(messages_are_worded_for_the_caller),
        TEST(prizes_come_in_an_array),
        TEST(arrays_take_confidences_and_a_table_of_labels),
        TEST(a_double_counts_as_the_shortest_decimal_that_printf_finds),
    };
    return RUN_SUITE_ON_RANKS(tests);
}
