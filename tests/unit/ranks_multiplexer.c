#include "src/base/ledger.h"
#include "src/team/mail.h"
#include "src/team/multiplexer.h"
#include "tests/support/suite.h"

enum { TASKS = 24, SHARDS = 5 };

/* Tasks run in fibers, so they only take notes, which the tests then check. */
typedef struct {
    Multiplexer *multiplexer;
    size_t failing_period; /* every so many tasks fail; 0 for none */
    uint32_t runs[TASKS];
    uint64_t fiber[TASKS];
    bool ok[TASKS], mail_was_right[TASKS], kept_limit[TASKS];
    Error errors[TASKS];
} Notes;

static bool is_failing(const Notes *notes, size_t task) {
    return notes->failing_period && task % notes->failing_period == 0;
}

static bool pass_numbers_round(Mail *mail, size_t task, size_t round, bool *is_right,
                               Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        uint32_t from = mail->shards.first + local;
        for (size_t repeat = 0; repeat < task; repeat++) {
            uint64_t number = task * 10000 + round * 100 + from;
            if (!mail_post(mail, (from + 1) % SHARDS, &number, sizeof number, error)) return false;
        }
    }
    if (!mail_deliver(mail, error)) return false;
    *is_right &= mail->delivered == SHARDS * task * sizeof(uint64_t);
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const uint64_t *numbers = mail_records(mail, local, sizeof *numbers, &count);
        uint32_t from = (mail->shards.first + local + SHARDS - 1) % SHARDS;
        *is_right &= count == task;
        for (size_t at = 0; at < count; at++)
            *is_right &= numbers[at] == task * 10000 + round * 100 + from;
    }
    return true;
}

static void run_task(void *context, uint32_t fiber, size_t task) {
    Notes *notes = context;
    Team *team = multiplexer_team(notes->multiplexer, fiber);
    Error *error = &notes->errors[task];
    Mail mail;
    notes->runs[task]++;
    notes->fiber[task] = fiber;
    notes->mail_was_right[task] = true;
    ledger_set_limit(((uint64_t)task + 1) << 30);
    bool ok = mail_open(&mail, team, SHARDS, error);
    for (size_t round = 0; ok && round < 2 + task % 4; round++) {
        if (round == 1 && is_failing(notes, task) && team->rank >= task % team->size)
            ok = FAIL(error, ERROR_LIMIT, "task %zu on rank %u", task, team->rank);
        ok = ok && pass_numbers_round(&mail, task, round, &notes->mail_was_right[task], error);
    }
    notes->ok[task] = team_agree(team, ok, error);
    mail_close(&mail);
    notes->kept_limit[task] = ledger_limit() == ((uint64_t)task + 1) << 30;
}

static void check_notes(const Notes *notes) {
    Error error = {0};
    uint64_t highest_fiber[TASKS];
    memcpy(highest_fiber, notes->fiber, sizeof highest_fiber);
    REQUIRE_OK(team_max(test_team(), highest_fiber, TASKS, &error), &error);
    for (size_t task = 0; task < TASKS; task++) {
        char expected[64];
        snprintf(expected, sizeof expected, "task %zu on rank %zu", task, task % test_team()->size);
        CU_ASSERT(notes->runs[task] == 1 && notes->mail_was_right[task]);
        CU_ASSERT(notes->kept_limit[task] && ledger_limit() == 0);
        CU_ASSERT_EQUAL(notes->fiber[task], highest_fiber[task]);
        CU_ASSERT_EQUAL(notes->ok[task], !is_failing(notes, task));
        if (!notes->ok[task]) CU_ASSERT_STRING_EQUAL(notes->errors[task].message, expected);
    }
}

/* Returns the rounds of the real team. */
static uint64_t run_tasks(Multiplexer *multiplexer, size_t failing_period) {
    Error error = {0};
    Notes notes = {.multiplexer = multiplexer, .failing_period = failing_period};
    uint64_t before = test_team()->rounds;
    REQUIRE_OK(multiplexer_run(multiplexer, TASKS, run_task, &notes, &error), &error);
    uint64_t rounds = test_team()->rounds - before;
    check_notes(&notes);
    return rounds;
}

static Multiplexer *make_batch(Team *team, uint32_t fibers) {
    Error error = {0};
    Multiplexer *multiplexer = multiplexer_create(team, fibers, &error);
    REQUIRE_OK(multiplexer, &error);
    return multiplexer;
}

static void fibers_share_their_rounds(void) {
    Multiplexer *one = make_batch(test_team(), 1), *many = make_batch(test_team(), TASKS + 3);
    bool alone = test_team()->size == 1;
    CU_ASSERT_EQUAL(run_tasks(one, 0), alone ? 0 : TASKS / 4 * (3 + 4 + 5 + 6));
    CU_ASSERT_EQUAL(run_tasks(many, 0), alone ? 0 : 6);
    multiplexer_destroy(one);
    multiplexer_destroy(many);
}

static void a_failure_stays_in_its_task(void) {
    Multiplexer *multiplexer = make_batch(test_team(), 5);
    run_tasks(multiplexer, 3);
    run_tasks(multiplexer, 1);
    run_tasks(multiplexer, 0);
    multiplexer_destroy(multiplexer);
}

static void reduce_out_of_step(void *context, uint32_t fiber, size_t task) {
    Notes *notes = context;
    Team *team = multiplexer_team(notes->multiplexer, fiber);
    Error *error = &notes->errors[task];
    uint64_t value = team->rank + 1;
    bool strays = task % 3 == 0 && team->rank == 1;
    notes->ok[task] =
        TEAM_ATTEMPT(team, error, (strays ? team_max : team_sum)(team, &value, 1, error)) &&
        value == team->size * (team->size + 1) / 2;
}

static void a_mismatch_fails_its_task_alone(void) {
    Error error = {0};
    Notes notes = {.multiplexer = make_batch(test_team(), 4)};
    REQUIRE_OK(multiplexer_run(notes.multiplexer, TASKS, reduce_out_of_step, &notes, &error),
               &error);
    for (size_t task = 0; task < TASKS; task++) {
        CU_ASSERT_EQUAL(notes.ok[task], task % 3 != 0 || test_team()->size == 1);
        if (!notes.ok[task])
            CU_ASSERT_PTR_NOT_NULL(
                strstr(notes.errors[task].message, "rank 1 has reached 'maximum'"));
    }
    multiplexer_destroy(notes.multiplexer);
}

enum { VALUES = 100 };

/* Tasks begin with different collectives, so that all kinds share a round. */
static void reduce_and_gather(void *context, uint32_t fiber, size_t task) {
    Notes *notes = context;
    Team *team = multiplexer_team(notes->multiplexer, fiber);
    Error *error = &notes->errors[task];
    uint64_t values[VALUES];
    unsigned char own = (unsigned char)(task + team->rank);
    Buffer all = {0};
    for (size_t at = 0; at < VALUES; at++)
        values[at] = task + at + team->rank;
    bool ok = (task % 2 || team_check(team, true, error)) &&
              team_sum(team, values, VALUES, error) && team_gather(team, &own, 1, &all, error) &&
              all.count == team->size;
    for (size_t at = 0; ok && at < VALUES; at++)
        ok = values[at] == (task + at) * team->size + team->size * (team->size - 1) / 2;
    for (uint32_t rank = 0; ok && rank < team->size; rank++)
        ok = all.items[rank] == task + rank;
    notes->ok[task] = ok;
    VECTOR_FREE(&all);
}

static void values_travel_to_one_rank_and_back(void) {
    Error error = {0};
    Team *team = test_team();
    Notes notes = {.multiplexer = make_batch(team, 4)};
    uint64_t bytes = team->bytes;
    REQUIRE_OK(multiplexer_run(notes.multiplexer, TASKS, reduce_and_gather, &notes, &error),
               &error);
    bytes = team->bytes - bytes;
    REQUIRE_OK(team_sum(team, &bytes, 1, &error), &error);
    for (size_t task = 0; task < TASKS; task++)
        CU_ASSERT(notes.ok[task]);
    uint64_t for_values = 2 * sizeof(uint64_t[VALUES + 2]), for_gather = 24 * (uint64_t)team->size;
    CU_ASSERT(bytes <= TASKS * (team->size - 1ULL) * (for_values + for_gather));
    multiplexer_destroy(notes.multiplexer);
}

static void a_failure_of_the_real_team_ends_the_batch(void) {
    Error error = {0};
    Team *team = test_team();
    Notes notes = {.multiplexer = make_batch(team, 4)};
    bool is_last = team->rank == team->size - 1;
    bool ok = is_last ? FAIL(&error, ERROR_SYSTEM, "gone")
                      : multiplexer_run(notes.multiplexer, TASKS, run_task, &notes, &error);
    CU_ASSERT_FALSE(team_agree(team, ok, &error));
    CU_ASSERT_STRING_EQUAL(error.message, "gone");
    for (size_t task = 0; !is_last && task < TASKS; task++)
        CU_ASSERT(notes.runs[task] == (task < 4) && !notes.ok[task]);
    run_tasks(notes.multiplexer, 0);
    multiplexer_destroy(notes.multiplexer);
}

int main(void) {
    static const Test tests[] = {TEST(fibers_share_their_rounds), TEST(a_failure_stays_in_its_task),
                                 TEST(a_mismatch_fails_its_task_alone),
                                 TEST(values_travel_to_one_rank_and_back),
                                 TEST(a_failure_of_the_real_team_ends_the_batch)};
    return RUN_SUITE_ON_RANKS(tests);
}
