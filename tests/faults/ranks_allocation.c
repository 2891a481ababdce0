/* Makes the allocations of a task fail, one in each run, or reach the memory limit. The task must
 * give the right result or say that memory ran out, on all ranks alike, and leak nothing. */
#include "src/base/ledger.h"
#include "stein.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <string.h>

/* Runs with checkpoints or on several ranks are slow. Unless STEIN_TEST_ALL is set, they try one
 * allocation in STRIDE. */
enum { SIDE = 4, STRIDE = 11 };

static long countdown;    /* the allocation that takes it to 0 fails */
static bool fills_memory; /* or else it succeeds, and leaves no room for more */
static size_t ballast;

static bool fails(void) {
    if (countdown == 0 || --countdown > 0) return false;
    if (fills_memory) ledger_enter(0, ballast = ledger_room());
    return !fills_memory;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t unit, size_t size),
    *__wrap_aligned_alloc(size_t unit, size_t size);

void *__wrap_malloc(size_t size) {
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return fails() ? NULL : __real_realloc(block, size);
}

void *__wrap_aligned_alloc(size_t unit, size_t size) {
    return fails() ? NULL : __real_aligned_alloc(unit, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static Path scratch, graph, index_path;
static stein_context *context;

/* A grid of unit edges. Three corners take two sides. */
static const char *const CORNERS[] = {"v0", "v3", "v15"};
static const char COST[] = "6";

static void set(const char *option, const char *value) {
    REQUIRE(stein_set(context, option, value) == STEIN_OK);
}

static void begin(void) {
    scratch = scratch_create();
    graph = path_in(&scratch, "grid.nt");
    index_path = path_in(&scratch, "index");
    FILE *file = test_team()->rank == 0 ? fopen(graph.text, "w") : NULL;
    for (int v = 0; file && v < SIDE * SIDE; v++) {
        if (v % SIDE + 1 < SIDE) fprintf(file, "<v%d> <right> <v%d> .\n", v, v + 1);
        if (v / SIDE + 1 < SIDE) fprintf(file, "<v%d> <down> <v%d> .\n", v, v + SIDE);
        if (v % 3 == 0) fprintf(file, "<v%d> <says> \"point %d\" .\n", v, v);
    }
    if (file) fclose(file);
    meet_ranks();
    REQUIRE(stein_context_create(MPI_COMM_WORLD, &context) == STEIN_OK);
    set("shards", "2");
    set("layout", "routed");
}

static void end(void) {
    stein_context_free(context);
    scratch_remove(&scratch);
}

/* Whether the fault was reached on any rank. */
static bool check_outcome(stein_status status, bool reached, long number) {
    Error error = {0};
    uint64_t counts[] = {reached, status != STEIN_OK};
    REQUIRE_OK(team_sum(test_team(), counts, 2, &error), &error);
    if (status == STEIN_OK
            ? counts[1] > 0
            : status != STEIN_FAILED || counts[0] == 0 || counts[1] != test_team()->size ||
                  !strstr(stein_message(context), fills_memory ? "memory" : "out of memory")) {
        fprintf(stderr, "allocation %ld: status %d: %s\n", number, status, stein_message(context));
        CU_FAIL("neither success on all ranks nor a lack of memory on all");
    }
    return counts[0] > 0;
}

static void fail_each_allocation(stein_status (*task)(void), void (*after)(stein_status),
                                 bool slow) {
    const Team *team = test_team();
    long stride =
        (slow || fills_memory || team->size > 1) && !getenv("STEIN_TEST_ALL") ? STRIDE : 1;
    for (uint32_t victim = 0; victim < team->size; victim++) {
        long number = 1 + victim % stride;
        for (bool reached = true; reached; number += stride) {
            countdown = team->rank == victim ? number : 0;
            stein_status status = task();
            reached = team->rank == victim && countdown == 0;
            countdown = 0;
            ledger_enter(ballast, 0);
            ballast = 0;
            reached = check_outcome(status, reached, number);
            if (after) after(status);
        }
        CU_ASSERT(number > 20);
    }
}

static stein_status check_answer(stein_status status, stein_answer *answer) {
    if (status == STEIN_OK) CU_ASSERT_STRING_EQUAL(stein_answer_tree(answer, 0)->cost, COST);
    stein_answer_free(answer);
    return status;
}

static stein_status build(void) {
    return stein_build(context, index_path.text, 1, (const char *[]){graph.text});
}

static stein_status query(void) {
    stein_index *index;
    stein_answer *answer = NULL;
    stein_status status = stein_open(context, index_path.text, &index);
    if (status == STEIN_OK) status = stein_query(index, 3, CORNERS, NULL, &answer);
    stein_close(index);
    return check_answer(status, answer);
}

static stein_status search_and_verify(void) {
    static const char *const keywords[] = {"point 0", "point 3", "point 15"};
    stein_index *index;
    stein_answer *answer = NULL;
    stein_status status = stein_open(context, index_path.text, &index);
    if (status == STEIN_OK) status = stein_search(index, 3, keywords, &answer);
    if (status == STEIN_OK) status = stein_verify(index);
    stein_close(index);
    return check_answer(status, answer);
}

static stein_status solve(void) {
    stein_answer *answer = NULL;
    stein_status status = stein_solve(context, graph.text, 3, CORNERS, &answer);
    return check_answer(status, answer);
}

/* The prizes are worth their paths, and the avoided vertex is off them. */
static stein_status collect_prizes_in_memory(void) {
    static const char *const names[] = {"v0", "v3,nobody", "v15", "v9"};
    stein_index *index;
    stein_answer *answer = NULL;
    stein_status status = stein_build_in_memory(context, 1, (const char *[]){graph.text}, &index);
    if (status == STEIN_OK)
        status = stein_query_prizes(index, 4, names, NULL, (double[]){9, 9.5, 9, -1}, &answer);
    stein_close(index);
    return check_answer(status, answer);
}

static void check_index_answers(stein_status status) {
    (void)status;
    CU_ASSERT_EQUAL(query(), STEIN_OK);
}

static void a_failed_rebuild_leaves_the_old_index(void) {
    begin();
    set("force", "yes");
    set("max-width", "2");
    REQUIRE(build() == STEIN_OK);
    fail_each_allocation(build, check_index_answers, false);
    CU_ASSERT_EQUAL(count_entries(&index_path), 3);
    end();
}

static void resume_and_start_over(stein_status status) {
    if (status != STEIN_OK) CU_ASSERT_EQUAL(build(), STEIN_OK);
    check_index_answers(status);
    scratch_remove(&index_path);
}

static void a_failed_build_can_be_resumed(void) {
    begin();
    set("resume", "yes");
    fail_each_allocation(build, resume_and_start_over, true);
    end();
}

static void every_method_fails_cleanly(void) {
    static const char *const methods[] = {"growth", "climb",     "sweep",
                                          "pruned", "partition", "bounded"};
    begin();
    REQUIRE(build() == STEIN_OK);
    for (size_t at = 0; at < sizeof methods / sizeof *methods; at++) {
        set("method", methods[at]);
        fail_each_allocation(query, NULL, false);
    }
    set("method", NULL);
    fail_each_allocation(solve, NULL, false);
    set("force", "yes");
    set("max-width", "2");
    REQUIRE(build() == STEIN_OK);
    fail_each_allocation(search_and_verify, NULL, false);
    set("top", "2");
    fail_each_allocation(query, NULL, false);
    set("top", NULL);
    set("skip-unknown", "yes");
    set("avoid", "v12");
    fail_each_allocation(collect_prizes_in_memory, NULL, false);
    end();
}

static void the_limit_is_met_cleanly_anywhere(void) {
    fills_memory = true;
    a_failed_rebuild_leaves_the_old_index();
    a_failed_build_can_be_resumed();
    every_method_fails_cleanly();
    fills_memory = false;
}

int main(void) {
    static const Test tests[] = {
        TEST(a_failed_rebuild_leaves_the_old_index), TEST(a_failed_build_can_be_resumed),
        TEST(every_method_fails_cleanly), TEST(the_limit_is_met_cleanly_anywhere)};
    return RUN_SUITE_ON_RANKS(tests);
}
