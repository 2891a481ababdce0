#include "tests/support/suite.h"

#include <string.h>

static bool fail_on_last_rank(Team *team, const char *message, Error *error) {
    return team->rank != team->size - 1 || FAIL(error, ERROR_LIMIT, "%s", message);
}

static bool count_ranks(Team *team, Error *error) {
    uint64_t count = 1;
    return team_sum(team, &count, 1, error) && count == team->size;
}

/* As a caller does that has another way to offer. */
static bool overcome(Team *team, bool *recovered, Error *error) {
    if (TEAM_ATTEMPT(team, error,
                     fail_on_last_rank(team, "inner", error) && count_ranks(team, error)))
        return true;
    *error = (Error){0};
    return *recovered = count_ranks(team, error);
}

static void an_inner_failure_can_be_overcome(void) {
    Error error = {0};
    Team *team = test_team();
    bool recovered = false;
    CU_ASSERT(TEAM_ATTEMPT(team, &error, overcome(team, &recovered, &error)));
    CU_ASSERT(recovered && team->depth == 0);
}

static void an_outer_failure_passes_through_inner_attempts(void) {
    Error error = {0};
    Team *team = test_team();
    bool recovered = false;
    CU_ASSERT_FALSE(TEAM_ATTEMPT(team, &error,
                                 fail_on_last_rank(team, "outer", &error) &&
                                     overcome(team, &recovered, &error)));
    CU_ASSERT(!recovered && team->depth == 0);
    CU_ASSERT_STRING_EQUAL(error.message, "outer");
    CU_ASSERT(count_ranks(team, &error));
}

static void a_check_clears_no_failure(void) {
    Error error = {0};
    Team *team = test_team();
    CU_ASSERT_FALSE(
        TEAM_ATTEMPT(team, &error,
                     team_check(team, fail_on_last_rank(team, "checked", &error), &error) ||
                         count_ranks(team, &error)));
    CU_ASSERT_STRING_EQUAL(error.message, "checked");
    CU_ASSERT(count_ranks(team, &error));
}

static void an_attempt_takes_one_round(void) {
    Error error = {0};
    Team *team = test_team();
    uint64_t before = team->rounds;
    CU_ASSERT(TEAM_ATTEMPT(team, &error, true));
    CU_ASSERT_EQUAL(team->rounds - before, team->size > 1);
}

static bool stray(Team *team, int way, Error *error) {
    uint64_t values[2] = {0};
    if (team->rank != team->size - 1) return team_sum(team, values, 1, error);
    if (way == 0) return team_min(team, values, 1, error);
    if (way == 1) return team_sum(team, values, 2, error);
    return way == 2 || TEAM_ATTEMPT(team, error, team_sum(team, values, 1, error));
}

static void collectives_that_do_not_match_fail(void) {
    static const char *const reached[] = {"'minimum' of 1", "'sum' of 2", "'end of an attempt'",
                                          "in 2 attempts"};
    Team *team = test_team();
    for (int way = 0; way < 4; way++) {
        Error error = {0};
        CU_ASSERT_EQUAL(TEAM_ATTEMPT(team, &error, stray(team, way, &error)), team->size == 1);
        if (team->size > 1)
            CU_ASSERT(strstr(error.message, "rank 0 has reached 'sum' of 1") &&
                      strstr(error.message, reached[way]));
        CU_ASSERT(count_ranks(team, &error));
    }
}

static void reductions_of_any_length_count_each_rank_once(void) {
    enum { MOST = 300 };
    Error error = {0};
    Team *team = test_team();
    for (size_t count = 0; count <= MOST; count += 68) {
        uint64_t sum[MOST], least[MOST], most[MOST], ranks = team->size;
        for (size_t at = 0; at < count; at++) {
            sum[at] = (uint64_t)(team->rank + 1) * (team->rank + 1) + at;
            least[at] = most[at] = UINT64_MAX / 2 + (team->rank + at) % ranks;
        }
        REQUIRE_OK(team_sum(team, sum, count, &error) && team_min(team, least, count, &error) &&
                       team_max(team, most, count, &error),
                   &error);
        for (size_t at = 0; at < count; at++)
            CU_ASSERT(sum[at] == ranks * (ranks + 1) * (2 * ranks + 1) / 6 + at * ranks &&
                      least[at] == UINT64_MAX / 2 && most[at] == UINT64_MAX / 2 + ranks - 1);
    }
}

/* A sum and a maximum, which no one kind of Reduction gives. */
static void add_and_raise(uint64_t *values, const uint64_t *others, size_t count) {
    values[0] += others[0];
    reduce_values(REDUCE_MAX, values + 1, others + 1, count - 1);
}

static void a_callers_reducer_sees_each_rank_once(void) {
    Error error = {0};
    Team *team = test_team();
    uint64_t values[MOST_VALUES_FOR_A_REDUCER] = {team->rank + 1};
    values[MOST_VALUES_FOR_A_REDUCER - 1] = team->rank;
    Exchange exchange = {.values = values,
                         .value_count = MOST_VALUES_FOR_A_REDUCER,
                         .reduction = REDUCE_BY_CALLER,
                         .reducer = add_and_raise};
    REQUIRE_OK(team_exchange(team, &exchange, &error), &error);
    CU_ASSERT_EQUAL(values[0], team->size * (team->size + 1) / 2);
    CU_ASSERT_EQUAL(values[MOST_VALUES_FOR_A_REDUCER - 1], team->size - 1);
}

/* Rank r gives `lengths[r % 3]` bytes. With one rank's parcel alone, this is a broadcast. */
static void check_gather(Team *team, const size_t lengths[3], uint32_t only) {
    Error error = {0};
    Buffer own = {0}, all = {0}, expected = {0};
    for (uint32_t rank = 0; rank < team->size; rank++) {
        size_t length = only == team->size || only == rank ? lengths[rank % 3] : 0;
        for (size_t at = 0; at < length; at++) {
            unsigned char byte = (unsigned char)(at * 7 + rank);
            REQUIRE_OK(VECTOR_PUSH(&expected, &error, byte) &&
                           (rank != team->rank || VECTOR_PUSH(&own, &error, byte)),
                       &error);
        }
    }
    REQUIRE_OK(team_gather(team, own.items, own.count, &all, &error) &&
                   (only == team->size || team_broadcast(team, only, &own, &error)),
               &error);
    const Buffer *results[] = {&all, only == team->size ? &all : &own};
    for (size_t at = 0; at < 2; at++)
        CU_ASSERT(results[at]->count == expected.count &&
                  (expected.count == 0 ||
                   memcmp(results[at]->items, expected.items, expected.count) == 0));
    VECTOR_FREE(&own);
    VECTOR_FREE(&all);
    VECTOR_FREE(&expected);
}

static void a_gather_brings_each_parcel_once_and_in_order(void) {
    static const size_t lengths[][3] = {
        {1, 0, 13}, {2048, 2048, 2048}, {5, 2049, 0}, {9000, 7, 3000}};
    Team *team = test_team();
    transport_set_piece_bytes(test_transport(), 1000);
    for (size_t at = 0; at < sizeof lengths / sizeof *lengths; at++) {
        check_gather(team, lengths[at], team->size);
        check_gather(team, lengths[at], 0);
        check_gather(team, lengths[at], team->size - 1);
    }
    transport_set_piece_bytes(test_transport(), 0);
}

int main(void) {
    static const Test tests[] = {TEST(an_inner_failure_can_be_overcome),
                                 TEST(an_outer_failure_passes_through_inner_attempts),
                                 TEST(a_check_clears_no_failure),
                                 TEST(an_attempt_takes_one_round),
                                 TEST(collectives_that_do_not_match_fail),
                                 TEST(reductions_of_any_length_count_each_rank_once),
                                 TEST(a_callers_reducer_sees_each_rank_once),
                                 TEST(a_gather_brings_each_parcel_once_and_in_order)};
    return RUN_SUITE_ON_RANKS(tests);
}
