/* A message and a dataset past 2 GiB. They take 7 GiB of memory, so they run only on request. */
#include "src/base/random.h"
#include "src/team/mail.h"
#include "tests/support/sample_index.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <hdf5.h>

static const size_t WORDS = ((size_t)1 << 28) + 12345;

static void fill(uint64_t *words) {
    for (size_t at = 0; at < WORDS; at++)
        words[at] = scramble(at);
}

static bool is_filled(const uint64_t *words, size_t count) {
    size_t at = 0;
    while (at < count && words[at] == scramble(at))
        at++;
    return at == WORDS;
}

static void a_message_passes_2_gib(void) {
    Error error = {0};
    Mail mail;
    REQUIRE_OK(mail_open(&mail, test_team(), 2, &error), &error);
    if (test_team()->rank == 0) {
        uint64_t *words = mail_reserve(&mail, 1, WORDS * sizeof *words, &error);
        REQUIRE_OK(words, &error);
        fill(words);
    }
    REQUIRE_OK(mail_deliver(&mail, &error), &error);
    CU_ASSERT(mail.delivered > INT32_MAX);
    if (range_has_shard(mail.shards, 1)) {
        size_t count;
        const uint64_t *words = mail_records(&mail, 1 - mail.shards.first, sizeof *words, &count);
        CU_ASSERT(is_filled(words, count));
    }
    mail_close(&mail);
}

/* As bytes, so that the number of rows passes 2^31 too. */
static void save_large_array(const char *directory) {
    Error error = {0};
    Index index;
    REQUIRE_OK(index_create(&index, test_team(), 1, &error), &error);
    if (index.range.count) {
        uint64_t *words;
        REQUIRE_OK(ALLOCATE(words, WORDS, &error), &error);
        fill(words);
        REQUIRE_OK(shard_adopt(index.shards, "large/bytes", 1, 1, 8 * WORDS, words, &error),
                   &error);
    }
    Saver saver = sample_saver(directory, false, false);
    REQUIRE_OK(saver_write(&saver, &index, &error) && saver_publish(&saver, &error), &error);
    saver_end(&saver);
    index_free(&index);
}

static void check_through_hdf5(const char *path) {
    Error error = {0};
    uint64_t *words;
    REQUIRE_OK(ALLOCATE_ZEROED(words, WORDS, &error), &error);
    hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    hid_t dataset = H5Dopen2(file, "large/bytes", H5P_DEFAULT);
    REQUIRE(H5Dread(dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, words) >= 0);
    CU_ASSERT(is_filled(words, WORDS) && H5Dclose(dataset) >= 0 && H5Fclose(file) >= 0);
    deallocate(words);
}

static void a_dataset_passes_2_gib(void) {
    Error error = {0};
    Path directory = scratch_create();
    save_large_array(directory.text);
    Store *store = store_open(directory.text, test_team(), STORE_SPREAD, &error);
    REQUIRE_OK(store && store_check_all(store, &error), &error);
    if (test_team()->rank == 0) {
        const Shard *shard = store_index(store)->shards;
        const Array *array = shard_find(shard, "large/bytes");
        CU_ASSERT(is_filled(array->data, array->rows / 8));
        check_through_hdf5(shard->guard->file);
    }
    store_close(store);
    scratch_remove(&directory);
}

int main(void) {
    static const Test tests[] = {TEST(a_message_passes_2_gib), TEST(a_dataset_passes_2_gib)};
    if (getenv("STEIN_LARGE_TESTS")) return RUN_SUITE_ON_RANKS(tests);
    puts("skipped: set STEIN_LARGE_TESTS=1 to run this");
    return 0;
}
