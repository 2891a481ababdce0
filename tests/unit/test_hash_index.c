#include "src/base/hash_index.h"
#include "src/base/random.h"
#include "tests/support/suite.h"

enum { KEYS = 700 };

/* Numbers random keys as they come, growing the index, and holds it to a plain array. */
static void number_keys(HashIndex *index, uint64_t hash_bits) {
    Random random = {hash_bits};
    Error error;
    uint32_t keys[KEYS], expected[KEYS], count = 0;
    memset(expected, 0xff, sizeof expected);
    REQUIRE_OK(hash_index_reset(index, 0, &error), &error);
    for (int round = 0; round < 3 * KEYS; round++) {
        if (count == hash_index_room(index)) {
            REQUIRE_OK(hash_index_reset(index, 2 * (size_t)count, &error), &error);
            for (uint32_t at = 0; at < count; at++)
                hash_index_add(index, scramble(keys[at]) | hash_bits, at);
        }
        uint32_t key = random_below(&random, KEYS), found = NO_INDEX;
        HashProbe probe = hash_index_probe(index, scramble(key) | hash_bits);
        for (uint32_t at; found == NO_INDEX && hash_probe_next(&probe, &at);) {
            REQUIRE(at < count);
            if (keys[at] == key) found = at;
        }
        CU_ASSERT_EQUAL(found, expected[key]);
        if (found != NO_INDEX) continue;
        hash_probe_insert(&probe, count);
        keys[count] = key;
        expected[key] = count++;
    }
}

static void keys_are_found_however_their_hashes_collide(void) {
    HashIndex index = {0};
    number_keys(&index, 0);
    number_keys(&index, 0xff);
    number_keys(&index, UINT64_MAX);
    hash_index_free(&index);
}

static void too_many_items_are_refused(void) {
    HashIndex index = {0};
    Error error;
    CU_ASSERT_FALSE(hash_index_reset(&index, ((size_t)1 << 31) + 1, &error));
    CU_ASSERT_EQUAL(error.kind, ERROR_LIMIT);
}

int main(void) {
    static const Test tests[] = {TEST(keys_are_found_however_their_hashes_collide),
                                 TEST(too_many_items_are_refused)};
    return RUN_SUITE(tests);
}
