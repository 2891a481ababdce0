#include "src/base/huge_pages.h"

#include "src/base/types.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    LEAST_BYTES = 4 * PAGE_BYTES,
    LARGE_BYTES = 2 * HUGE_PAGE_BYTES,
    POOL_BYTES = 32 * HUGE_PAGE_BYTES,
    MOST_BLOCKS = 4096,
};

typedef struct {
    char *start;
    size_t bytes;
} Block;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Block blocks[MOST_BLOCKS]; /* by address, in the pool or not */
static size_t block_count;
static char *pool;          /* NULL while it is not mapped */
static uint32_t pool_pages; /* a bit for each of its huge pages that may be resident */

static _Thread_local bool is_on;
static _Thread_local size_t asked; /* since the switch was turned on */

static size_t rounded_up(size_t bytes, size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

static bool is_in_pool(const char *address) {
    return pool && (uintptr_t)address - (uintptr_t)pool < POOL_BYTES;
}

/* The first block that does not start below the address. */
static Block *block_from(const void *address) {
    size_t low = 0, high = block_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if ((uintptr_t)blocks[middle].start < (uintptr_t)address) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &blocks[low];
}

static char *enter(char *start, size_t bytes) {
    Block *block = block_from(start);
    memmove(block + 1, block, (size_t)(blocks + block_count++ - block) * sizeof *block);
    *block = (Block){start, bytes};
    return start;
}

static void strike(Block *block) {
    memmove(block, block + 1, (size_t)(blocks + --block_count - block) * sizeof *block);
}

/* Linux aligns a mapping by itself only from version 6.7 on. */
static char *map_aligned(size_t bytes) {
    char *mapped = mmap(NULL, bytes + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return NULL;
    size_t before = rounded_up((uintptr_t)mapped, HUGE_PAGE_BYTES) - (uintptr_t)mapped;
    if (before) munmap(mapped, before);
    munmap(mapped + before + bytes, HUGE_PAGE_BYTES - before);
    (void)madvise(mapped + before, bytes, MADV_HUGEPAGE);
    return mapped + before;
}

/* Gap i of the pool ends where its block i starts, and the last ends with the pool. */
static Block gap_before(const Block *next) {
    bool is_first = next == blocks || !is_in_pool(next[-1].start);
    bool is_last = next == blocks + block_count || !is_in_pool(next->start);
    char *start = is_first ? pool : next[-1].start + next[-1].bytes;
    return (Block){start, (size_t)((is_last ? pool + POOL_BYTES : next->start) - start)};
}

/* The bits of the huge pages from `first` up to `end`. */
static uint32_t pages_between(size_t first, size_t end) {
    return first < end ? (uint32_t)(((uint64_t)1 << end) - ((uint64_t)1 << first)) : 0;
}

static void note_use(const char *start, size_t bytes) {
    size_t offset = (size_t)(start - pool);
    pool_pages |= pages_between(offset / HUGE_PAGE_BYTES,
                                rounded_up(offset + bytes, HUGE_PAGE_BYTES) / HUGE_PAGE_BYTES);
}

/* Returns the whole units within the gaps to the system. */
static void release_gaps(size_t unit) {
    if (!pool) return;
    for (Block *next = block_from(pool), *last = block_from(pool + POOL_BYTES); next <= last;
         next++) {
        Block gap = gap_before(next);
        size_t offset = (size_t)(gap.start - pool);
        size_t first = rounded_up(offset, unit), end = (offset + gap.bytes) / unit * unit;
        uint32_t idle =
            pool_pages & pages_between(rounded_up(offset, HUGE_PAGE_BYTES) / HUGE_PAGE_BYTES,
                                       end / HUGE_PAGE_BYTES);
        if (first < end && (idle || unit < HUGE_PAGE_BYTES))
            (void)madvise(pool + first, end - first, MADV_DONTNEED);
        pool_pages &= ~idle;
    }
}

static char *take_from_pool(size_t bytes) {
    if (!pool && !(pool = map_aligned(POOL_BYTES))) return NULL;
    for (Block *next = block_from(pool), *last = block_from(pool + POOL_BYTES); next <= last;
         next++) {
        Block gap = gap_before(next);
        if (gap.bytes < bytes) continue;
        note_use(gap.start, bytes);
        return enter(gap.start, bytes);
    }
    return NULL;
}

/* A mapping ends on small pages where a last huge one would waste over a sixteenth of it. */
static size_t mapping_bytes(size_t bytes) {
    size_t whole = rounded_up(bytes, HUGE_PAGE_BYTES);
    return whole - bytes <= bytes / 16 ? whole : rounded_up(bytes, PAGE_BYTES);
}

/* Whenever large blocks take more memory, the pool gives back what it has idle. */
static char *take_mapping(size_t bytes) {
    release_gaps(HUGE_PAGE_BYTES);
    char *start = map_aligned(bytes);
    return start ? enter(start, bytes) : NULL;
}

void *huge_pages_allocate(size_t bytes, bool zeroed) {
    if (!is_on || bytes < LEAST_BYTES || (asked += bytes) < HUGE_PAGE_BYTES) return NULL;
    bool is_large = bytes >= LARGE_BYTES;
    pthread_mutex_lock(&lock);
    char *start = block_count == MOST_BLOCKS ? NULL
                  : is_large                 ? take_mapping(mapping_bytes(bytes))
                                             : take_from_pool(rounded_up(bytes, PAGE_BYTES));
    pthread_mutex_unlock(&lock);
    return start && zeroed && !is_large ? memset(start, 0, bytes) : start;
}

size_t huge_pages_size(const void *block) {
    if ((uintptr_t)block % PAGE_BYTES) return 0;
    pthread_mutex_lock(&lock);
    const Block *found = block_from(block);
    size_t bytes = found < blocks + block_count && found->start == block ? found->bytes : 0;
    pthread_mutex_unlock(&lock);
    return bytes;
}

static char *resize_in_pool(Block *block, size_t bytes) {
    if (bytes > block->bytes + gap_before(block + 1).bytes || bytes > LARGE_BYTES) return NULL;
    note_use(block->start, block->bytes = bytes);
    return block->start;
}

/* Pages move without a copy. Where the address space has no room for an aligned place beside the
 * old one, any place serves. */
static char *resize_mapping(Block *block, size_t bytes) {
    if (bytes == block->bytes) return block->start;
    if (bytes > block->bytes) release_gaps(HUGE_PAGE_BYTES);
    char *start = mremap(block->start, block->bytes, bytes, 0);
    if (start == MAP_FAILED) {
        char *place = map_aligned(bytes);
        start = mremap(block->start, block->bytes, bytes,
                       MREMAP_MAYMOVE | (place ? MREMAP_FIXED : 0), place);
        if (start == MAP_FAILED && place) munmap(place, bytes);
    }
    if (start == MAP_FAILED) return NULL;
    strike(block);
    return enter(start, bytes);
}

void *huge_pages_resize(void *block, size_t bytes) {
    bytes = count_max(bytes, 1);
    pthread_mutex_lock(&lock);
    char *start = is_in_pool(block)
                      ? resize_in_pool(block_from(block), rounded_up(bytes, PAGE_BYTES))
                      : resize_mapping(block_from(block), mapping_bytes(bytes));
    pthread_mutex_unlock(&lock);
    return start;
}

void huge_pages_free(void *block) {
    pthread_mutex_lock(&lock);
    Block *found = block_from(block);
    if (!is_in_pool(block)) munmap(block, found->bytes);
    strike(found);
    pthread_mutex_unlock(&lock);
}

void huge_pages_trim(void) {
    pthread_mutex_lock(&lock);
    if (pool && block_from(pool) == block_from(pool + POOL_BYTES)) {
        munmap(pool, POOL_BYTES);
        pool = NULL;
        pool_pages = 0;
    }
    release_gaps(PAGE_BYTES);
    pthread_mutex_unlock(&lock);
}

static void take_lock(void) {
    pthread_mutex_lock(&lock);
}

static void give_lock(void) {
    pthread_mutex_unlock(&lock);
}

/* A child of fork must not inherit the lock from a thread that it does not have. */
static void guard_against_forks(void) {
    pthread_atfork(take_lock, give_lock, give_lock);
}

void huge_pages_prefer(bool is_preferred) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, guard_against_forks);
    if (!is_preferred && asked >= HUGE_PAGE_BYTES) huge_pages_trim();
    is_on = is_preferred;
    asked = 0;
}
