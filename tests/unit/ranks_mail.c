#include "src/base/random.h"
#include "src/base/text.h"
#include "src/team/narrow_mail.h"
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
    check_delivery(test_team()->size, 300);
}

static void long_messages_travel_in_pieces(void) {
    transport_set_piece_bytes(test_transport(), 77);
    check_delivery(5, 200);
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

/* Every fifth record has the largest values, and the next has none. */
static uint64_t word_within(uint64_t largest, uint32_t from, uint32_t to, uint32_t record) {
    uint64_t chance = scramble(id_make(from * 100 + to, record));
    if (record % 5 < 2) return record % 5 ? 0 : largest;
    return id_make((uint32_t)(id_shard(chance) % ((uint64_t)id_shard(largest) + 1)),
                   (uint32_t)(id_index(chance) % ((uint64_t)id_index(largest) + 1)));
}

static void check_narrow_delivery(const uint64_t *largest, uint32_t shards, size_t record_bytes) {
    enum { EACH = 300, WORDS = MOST_NARROW_WORDS };
    Error error = {0};
    NarrowLayout layout = narrow_layout(largest, WORDS);
    CU_ASSERT_EQUAL(layout.bytes, record_bytes);
    Mail mail;
    REQUIRE_OK(mail_open(&mail, test_team(), shards, &error), &error);
    for (uint32_t at = 0; at < mail.shards.count * shards * EACH; at++) {
        uint32_t from = mail.shards.first + at / EACH / shards, to = at / EACH % shards;
        uint64_t words[WORDS];
        for (size_t word = 0; word < WORDS; word++)
            words[word] = word_within(largest[word], from, to, at % EACH);
        REQUIRE_OK(mail_post_narrow(&mail, to, &layout, words, WORDS, &error), &error);
    }
    REQUIRE_OK(mail_deliver_narrow(&mail, &error), &error);
    for (uint32_t local = 0; local < mail.shards.count; local++) {
        size_t count, wrong = 0;
        const unsigned char *record = mail_records(&mail, local, layout.bytes, &count);
        for (uint32_t at = 0; at < count; at++, record += layout.bytes)
            for (size_t word = 0; word < WORDS; word++)
                wrong +=
                    narrow_word(&layout, record, word) !=
                    word_within(largest[word], at / EACH, mail.shards.first + local, at % EACH);
        CU_ASSERT(count == shards * EACH && wrong == 0);
    }
    mail_close(&mail);
}

static void records_of_known_ranges_take_the_bytes_that_they_need(void) {
    check_narrow_delivery((uint64_t[]){id_make(3, 63), id_make(15, 70000), 1}, 5, 1 + 3 + 1);
    check_narrow_delivery((uint64_t[]){NO_ID, 0, id_make(UINT32_MAX, 0)}, 3, 8 + 0 + 4);
    check_narrow_delivery((uint64_t[]){UINT32_MAX, largest_halves(id_make(2, 0)), 0}, 8, 4 + 5);
    check_narrow_delivery((uint64_t[]){0, 0, 0}, 1, 1);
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
                                 TEST(records_of_known_ranges_take_the_bytes_that_they_need),
                                 TEST(reductions_cover_all_ranks),
                                 TEST(a_failure_on_one_rank_reaches_all)};
    return RUN_SUITE_ON_RANKS(tests);
}
