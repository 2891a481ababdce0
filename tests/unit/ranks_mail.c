#include "src/base/random.h"
#include "src/base/text.h"
#include "src/team/mail.h"
#include "tests/support/suite.h"

static void post_from_every_shard(Mail *mail, uint32_t repeats) {
    Error error = {0};
    for (uint32_t local = 0; local < mail->shards.count; local++)
        for (uint32_t to = 0; to < mail->shards.total; to++)
            for (uint32_t repeat = 0; repeat < repeats; repeat++) {
                uint32_t record[] = {mail->shards.first + local, to, repeat};
                REQUIRE_OK(mail_post(mail, to, record, sizeof record, &error), &error);
            }
}

static void check_delivery(uint32_t shards, uint32_t repeats) {
    Error error = {0};
    Mail mail;
    REQUIRE_OK(mail_open(&mail, test_team(), shards, &error), &error);
    post_from_every_shard(&mail, repeats);
    REQUIRE_OK(mail_deliver(&mail, &error), &error);
    CU_ASSERT_EQUAL(mail.delivered, 12 * shards * shards * repeats);
    for (uint32_t local = 0; local < mail.shards.count; local++) {
        size_t count;
        const uint32_t *words = mail_records(&mail, local, 12, &count);
        REQUIRE(count == shards * repeats);
        for (size_t at = 0; at < count; at++, words += 3)
            CU_ASSERT(words[0] == at / repeats && words[1] == mail.shards.first + local &&
                      words[2] == at % repeats);
    }
    mail_close(&mail);
}

static void inboxes_are_in_shard_order(void) {
    for (uint32_t shards = 1; shards <= 11; shards += 2) {
        check_delivery(shards, 1);
        check_delivery(shards, 50);
    }
}

static void long_messages_travel_in_pieces(void) {
    transport_set_piece_bytes(test_transport(), 77);
    check_delivery(5, 100);
    transport_set_piece_bytes(test_transport(), 0);
}

/* Columns of every width, a constant one, and bytes after the last whole record. */
static void fill_records(Buffer *buffer, size_t record_bytes, uint32_t from, uint32_t to) {
    Error error = {0};
    Random random = {from * 100 + to};
    size_t words = random_below(&random, 4) ? random_below(&random, 9000) : 0;
    for (size_t at = 0; at < words; at++) {
        uint32_t bits = (from * 7 + to + (uint32_t)(at % (record_bytes / 4)) * 11) % 33;
        uint32_t word = 0xf00dU ^ (uint32_t)(random_next(&random) & (((uint64_t)1 << bits) - 1));
        REQUIRE_OK(buffer_append(buffer, &word, at + 1 < words ? 4 : 1 + to % 4, &error), &error);
    }
}

static void narrowed_records_arrive_as_they_were(void) {
    Error error = {0};
    for (uint32_t shards = 2, record_bytes = 4; record_bytes <= 40; shards++, record_bytes += 4) {
        Mail mail;
        REQUIRE_OK(mail_open(&mail, test_team(), shards, &error), &error);
        for (uint32_t local = 0; local < mail.shards.count; local++)
            for (uint32_t to = 0; to < shards; to++)
                fill_records(&mail.outboxes[to], record_bytes, mail.shards.first + local, to);
        REQUIRE_OK(mail_deliver_records(&mail, record_bytes, &error), &error);
        for (uint32_t local = 0; local < mail.shards.count; local++) {
            Buffer expected = {0};
            for (uint32_t from = 0; from < shards; from++)
                fill_records(&expected, record_bytes, from, mail.shards.first + local);
            CU_ASSERT(text_equal(text_in(&expected), text_in(&mail.inboxes[local])));
            VECTOR_FREE(&expected);
        }
        mail_close(&mail);
    }
}

static void small_indices_and_constants_take_few_bytes(void) {
    enum { COUNT = 10000 };
    Error error = {0};
    Team *team = test_team();
    Mail mail;
    REQUIRE_OK(mail_open(&mail, team, team->size, &error), &error);
    for (uint64_t at = 0; at < COUNT; at++) {
        uint64_t record[] = {id_make(at % 16, (uint32_t)scramble(at) % 4096), 1, NO_ID};
        REQUIRE_OK(mail_post(&mail, (team->rank + 1) % team->size, record, sizeof record, &error),
                   &error);
    }
    uint64_t before = team->bytes;
    REQUIRE_OK(mail_deliver_records(&mail, 24, &error), &error);
    CU_ASSERT(mail.inboxes[0].count == 24 * COUNT && team->bytes - before < 21 * COUNT / 10);
    mail_close(&mail);
}

static void reductions_cover_all_ranks(void) {
    Error error = {0};
    Team *team = test_team();
    uint64_t sum = team->rank + 1, least = team->rank + 5, most = team->rank;
    REQUIRE_OK(team_sum(team, &sum, 1, &error) && team_min(team, &least, 1, &error) &&
                   team_max(team, &most, 1, &error),
               &error);
    CU_ASSERT(sum == team->size * (team->size + 1) / 2 && least == 5 && most == team->size - 1);
}

static void a_failure_on_one_rank_reaches_all(void) {
    Error error = {0};
    Team *team = test_team();
    uint64_t value = 1;
    bool ok = team->rank == team->size - 1 ? FAIL(&error, ERROR_INPUT, "the last rank gave up")
                                           : team_sum(team, &value, 1, &error);
    CU_ASSERT_FALSE(team_agree(team, ok, &error));
    CU_ASSERT(error.kind == ERROR_INPUT && strcmp(error.message, "the last rank gave up") == 0);
    CU_ASSERT(team_agree(team, true, &error));
}

int main(void) {
    static const Test tests[] = {TEST(inboxes_are_in_shard_order),
                                 TEST(long_messages_travel_in_pieces),
                                 TEST(narrowed_records_arrive_as_they_were),
                                 TEST(small_indices_and_constants_take_few_bytes),
                                 TEST(reductions_cover_all_ranks),
                                 TEST(a_failure_on_one_rank_reaches_all)};
    return RUN_SUITE_ON_RANKS(tests);
}
