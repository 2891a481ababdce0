#include "src/base/huge_pages.h"
#include "src/base/ledger.h"
#include "src/base/random.h"
#include "src/base/types.h"
#include "tests/support/suite.h"

#include <pthread.h>
#include <sys/mman.h>

static const size_t MIB = 1 << 20;

/* A task counts as small until it has asked for a huge page. */
static void begin_large_task(void) {
    huge_pages_prefer(true);
    huge_pages_free(huge_pages_allocate(HUGE_PAGE_BYTES, false));
}

static bool is_resident(void *page) {
    unsigned char state = 0;
    return mincore(page, PAGE_BYTES, &state) == 0 && state & 1;
}

static void small_blocks_and_small_tasks_are_left_to_malloc(void) {
    CU_ASSERT_PTR_NULL(huge_pages_allocate(8 * MIB, false));
    huge_pages_prefer(true);
    CU_ASSERT_PTR_NULL(huge_pages_allocate(MIB, false));
    begin_large_task();
    CU_ASSERT_PTR_NULL(huge_pages_allocate(1000, false));
    huge_pages_prefer(false);
    void *foreign = aligned_alloc(PAGE_BYTES, PAGE_BYTES);
    CU_ASSERT_EQUAL(huge_pages_size(foreign), 0);
    free(foreign);
}

static void the_pool_reuses_its_gaps_and_clears_them_on_request(void) {
    begin_large_task();
    char *first = huge_pages_allocate(MIB, false), *second = huge_pages_allocate(MIB, false);
    REQUIRE(first && (uintptr_t)first % HUGE_PAGE_BYTES == 0 && second == first + MIB);
    memset(first, 1, MIB);
    CU_ASSERT_PTR_NULL(huge_pages_resize(first, MIB + 1));
    CU_ASSERT_PTR_EQUAL(huge_pages_resize(second, 2 * MIB), second);
    huge_pages_free(first);
    char *third = huge_pages_allocate(MIB / 2, true);
    CU_ASSERT(third == first && !memchr(third, 1, MIB / 2));
    huge_pages_free(second);
    huge_pages_free(third);
    huge_pages_prefer(false);
}

static void a_block_that_outlives_its_task_keeps_only_its_own_pages(void) {
    begin_large_task();
    char *gone = huge_pages_allocate(MIB, true), *kept = huge_pages_allocate(MIB / 2, true);
    REQUIRE(gone && kept && is_resident(gone));
    kept[0] = 7;
    huge_pages_free(gone);
    huge_pages_prefer(false);
    CU_ASSERT(!is_resident(gone) && !is_resident(kept + MIB / 2) && kept[0] == 7);
    huge_pages_free(kept);
}

static void a_large_block_wastes_little_and_stays_aligned_as_it_grows(void) {
    begin_large_task();
    char *block = huge_pages_allocate(6 * MIB - MIB / 4, false);
    REQUIRE(block && huge_pages_size(block) == 6 * MIB);
    REQUIRE(huge_pages_resize(block, 5 * MIB) == block && huge_pages_size(block) == 5 * MIB);
    block[5 * MIB - 1] = 7;
    for (size_t bytes = 9 * MIB; bytes < 200 * MIB; bytes *= 3) {
        REQUIRE((block = huge_pages_resize(block, bytes)));
        CU_ASSERT((uintptr_t)block % HUGE_PAGE_BYTES == 0 && block[5 * MIB - 1] == 7);
        CU_ASSERT(huge_pages_size(block) >= bytes && block[bytes - 1] == 0);
    }
    huge_pages_free(block);
    huge_pages_prefer(false);
}

enum { CHURNED_BUFFERS = 60, MARK_DISTANCE = 2999 };

static size_t missing_marks(const Buffer *buffer, unsigned char mark) {
    size_t missing = 0;
    for (size_t at = 0; at < buffer->count; at += MARK_DISTANCE)
        missing += buffer->items[at] != mark;
    return missing;
}

typedef struct {
    Random random;
    size_t faults;
} Churn;

/* Buffers of any size up to 16 MiB grow, shrink and go, which is more than the pool holds. */
static void *churn_buffers(void *argument) {
    Churn *churn = argument;
    Buffer buffers[CHURNED_BUFFERS] = {0};
    Error error;
    huge_pages_prefer(true);
    for (int step = 0; step < 1500; step++) {
        unsigned char which = (unsigned char)random_below(&churn->random, CHURNED_BUFFERS);
        Buffer *buffer = &buffers[which];
        size_t bytes = random_below(&churn->random, 1U << (13 + random_below(&churn->random, 12)));
        if (step % 7 == 0) VECTOR_FREE(buffer);
        buffer->count = count_min(buffer->count, bytes);
        if (step % 3 == 0) VECTOR_TRIM(buffer);
        if (!VECTOR_RESERVE(buffer, bytes, &error)) churn->faults++;
        churn->faults += missing_marks(buffer, which);
        for (size_t at = 0; at < bytes; at += MARK_DISTANCE)
            buffer->items[at] = which;
        buffer->count = bytes;
    }
    huge_pages_prefer(false);
    for (size_t which = 0; which < CHURNED_BUFFERS; which++) {
        churn->faults += missing_marks(&buffers[which], (unsigned char)which);
        VECTOR_FREE(&buffers[which]);
    }
    return NULL;
}

static void vectors_keep_their_bytes_wherever_they_move(void) {
    uint64_t held = ledger_held();
    Churn churns[] = {{{1}, 0}, {{2}, 0}};
    pthread_t other;
    REQUIRE(pthread_create(&other, NULL, churn_buffers, &churns[0]) == 0);
    churn_buffers(&churns[1]);
    pthread_join(other, NULL);
    CU_ASSERT(churns[0].faults == 0 && churns[1].faults == 0 && ledger_held() == held);
}

static void near_the_limit_no_block_is_rounded_up(void) {
    Error error;
    begin_large_task();
    ledger_set_limit(PROCESS_BYTES + 40 * MIB);
    void *block = allocate(5, MIB, &error);
    CU_ASSERT(block && huge_pages_size(block) == 0 && ledger_room() > 35 * MIB - MIB / 8);
    deallocate(block);
    ledger_set_limit(0);
    huge_pages_prefer(false);
}

int main(void) {
    static const Test tests[] = {TEST(small_blocks_and_small_tasks_are_left_to_malloc),
                                 TEST(the_pool_reuses_its_gaps_and_clears_them_on_request),
                                 TEST(a_block_that_outlives_its_task_keeps_only_its_own_pages),
                                 TEST(a_large_block_wastes_little_and_stays_aligned_as_it_grows),
                                 TEST(vectors_keep_their_bytes_wherever_they_move),
                                 TEST(near_the_limit_no_block_is_rounded_up)};
    return RUN_SUITE(tests);
}
