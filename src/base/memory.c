#include "src/base/memory.h"

#include "src/base/huge_pages.h"
#include "src/base/interrupt.h"
#include "src/base/ledger.h"

#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { MALLOC_HEADER_BYTES = 64 };

static void *fail_to_allocate(double bytes, Error *error) {
    char text[SIZE_TEXT_SIZE];
    error_set(error, ERROR_MEMORY, "out of memory: could not allocate %s; use more ranks or nodes",
              size_text(bytes, text));
    return NULL;
}

/* Whether a block of `before` bytes may become one of `count` elements. */
static bool may_allocate(size_t before, size_t count, size_t size, Error *error) {
    if (!interrupt_check(error)) return false;
    if (count > (size_t)PTRDIFF_MAX / size)
        return fail_to_allocate((double)count * (double)size, error) != NULL;
    if (count * size <= before || ledger_admits(count * size - before)) return true;
    char needed[SIZE_TEXT_SIZE], allowed[SIZE_TEXT_SIZE];
    size_text((double)(PROCESS_BYTES + ledger_refused()), needed);
    return FAIL(error, ERROR_CEILING,
                "a rank needs at least %s of memory, and the limit is %s; raise --memory, or use "
                "more ranks",
                needed, size_text((double)ledger_limit(), allowed));
}

static size_t block_bytes(void *block) {
    if (!block) return 0;
    size_t bytes = huge_pages_size(block);
    return bytes ? bytes : malloc_usable_size(block);
}

/* Whole huge pages are more than was asked for, which the limit may not leave room for. */
static bool is_far_from_limit(size_t bytes) {
    return ledger_room() >= bytes + 32 * (size_t)HUGE_PAGE_BYTES;
}

/* Graph algorithms jump about in large arrays, where small pages cost a TLB miss a step. */
static void *advised(void *block, size_t bytes) {
    size_t offset = (uintptr_t)block % PAGE_BYTES;
    if (block && bytes >= 2 * (size_t)HUGE_PAGE_BYTES)
        (void)madvise((char *)block - offset, malloc_usable_size(block) + offset, MADV_HUGEPAGE);
    return block;
}

/* The sanitizer watches only what comes from malloc. */
static void *from_huge_pages(size_t bytes, bool zeroed) {
#ifdef __SANITIZE_ADDRESS__
    if (bytes > 0) return NULL;
#endif
    return is_far_from_limit(bytes) ? huge_pages_allocate(bytes, zeroed) : NULL;
}

static void *new_block(size_t bytes, bool zeroed) {
    void *block = from_huge_pages(bytes, zeroed);
    size_t least = bytes ? bytes : 1;
    return block ? block : advised(zeroed ? calloc(least, 1) : malloc(least), bytes);
}

static void release_block(void *block) {
    if (huge_pages_size(block)) {
        huge_pages_free(block);
    } else {
        free(block);
    }
}

/* As realloc, for a block of `before` bytes. */
static void *resized_block(void *block, size_t before, size_t bytes) {
    void *moved = NULL;
    if (block && huge_pages_size(block)) {
        void *resized = huge_pages_resize(block, bytes);
        if (resized || !(moved = new_block(bytes, false))) return resized;
    } else if (bytes <= before || before > HUGE_PAGE_BYTES ||
               !(moved = from_huge_pages(bytes, false))) {
        return advised(realloc(block, bytes ? bytes : 1), bytes);
    }
    if (!block) return moved;
    memcpy(moved, block, before < bytes ? before : bytes);
    release_block(block);
    return moved;
}

static void *adopt_block(void *block, size_t before, size_t bytes, Error *error) {
    if (!block) return fail_to_allocate((double)bytes, error);
    ledger_enter(before, block_bytes(block));
    return block;
}

void *allocate(size_t count, size_t size, Error *error) {
    if (!may_allocate(0, count, size, error)) return NULL;
    return adopt_block(new_block(count * size, false), 0, count * size, error);
}

void *allocate_zeroed(size_t count, size_t size, Error *error) {
    if (!may_allocate(0, count, size, error)) return NULL;
    return adopt_block(new_block(count * size, true), 0, count * size, error);
}

void *allocate_unset(size_t count, size_t size, Error *error) {
    void *block = allocate(count, size, error);
    return block ? memset(block, 0xff, count * size) : NULL;
}

void *allocate_aligned(size_t alignment, size_t bytes, Error *error) {
    if (!may_allocate(0, bytes, 1, error)) return NULL;
    return adopt_block(advised(aligned_alloc(alignment, bytes), bytes), 0, bytes, error);
}

void deallocate(void *block) {
    if (!block) return;
    ledger_enter(block_bytes(block), 0);
    release_block(block);
}

void *shrink(void *block, size_t bytes) {
    size_t before = block_bytes(block);
    void *shrunk = bytes < before ? resized_block(block, before, bytes) : NULL;
    if (shrunk) ledger_enter(before, block_bytes(shrunk));
    return shrunk ? shrunk : block;
}

size_t affordable_slack(size_t wanted, size_t needed) {
    enum { SHARE_OF_ROOM = 32 };
    uint64_t room = ledger_room(), most = room > needed ? (room - needed) / SHARE_OF_ROOM : 0;
    return wanted < most ? wanted : (size_t)most;
}

/* Linux aligns a mapping of whole huge pages, and so keeps them whole when realloc moves it. */
static size_t fill_huge_pages(size_t bytes) {
    if (bytes < 8 * (size_t)HUGE_PAGE_BYTES || !is_far_from_limit(0)) return bytes;
    return (bytes + MALLOC_HEADER_BYTES + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES -
           MALLOC_HEADER_BYTES;
}

void *vector_grow(void *items, size_t *capacity, size_t total, size_t size, Error *error) {
    size_t before = block_bytes(items);
    if (!may_allocate(before, total, size, error)) return items;
    size_t usual = *capacity + *capacity / 2 + 8, bytes = total * size;
    if (usual > total)
        bytes += affordable_slack((usual - total) * size, bytes > before ? bytes - before : 0);
    bytes = fill_huge_pages(bytes);
    void *grown = adopt_block(resized_block(items, before, bytes), before, bytes, error);
    if (grown) *capacity = bytes / size;
    return grown ? grown : items;
}

bool buffer_append(Buffer *buffer, const void *bytes, size_t count, Error *error) {
    if (count == 0) return true;
    void *end = buffer_extend(buffer, count, error);
    if (end) memcpy(end, bytes, count);
    return end != NULL;
}

void buffers_free(Buffer *buffers, size_t count) {
    for (size_t at = 0; buffers && at < count; at++)
        deallocate(buffers[at].items);
    deallocate(buffers);
}

const char *size_text(double bytes, char text[SIZE_TEXT_SIZE]) {
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    for (; bytes >= 1024 && unit + 1 < sizeof units / sizeof *units; unit++)
        bytes /= 1024;
    snprintf(text, SIZE_TEXT_SIZE, "%.4g %s", bytes, units[unit]);
    return text;
}
