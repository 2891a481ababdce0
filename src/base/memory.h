/* Checked allocation and growable arrays. The ledger counts all of it, so it is released with
 * deallocate(). */
#ifndef STEIN_BASE_MEMORY_H
#define STEIN_BASE_MEMORY_H

#include "src/base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* NULL only on failure, also for a count of zero. */
void *allocate(size_t count, size_t size, Error *error);
void *allocate_zeroed(size_t count, size_t size, Error *error);
/* With all bits set, so that each index is NO_INDEX and each id NO_ID. */
void *allocate_unset(size_t count, size_t size, Error *error);
/* `bytes` is a multiple of the alignment. */
void *allocate_aligned(size_t alignment, size_t bytes, Error *error);
void deallocate(void *block);

/* Point `pointer` at `count` new elements; true on success. */
#define ALLOCATE(pointer, count, error)                                                            \
    (((pointer) = allocate((count), sizeof *(pointer), (error))) != NULL)
#define ALLOCATE_ZEROED(pointer, count, error)                                                     \
    (((pointer) = allocate_zeroed((count), sizeof *(pointer), (error))) != NULL)
#define ALLOCATE_UNSET(pointer, count, error)                                                      \
    (((pointer) = allocate_unset((count), sizeof *(pointer), (error))) != NULL)

/* Gives back all but the first `bytes` of a block, which may move. Cannot fail. */
void *shrink(void *block, size_t bytes);

/* How much of the `wanted` room for growth a block should get on top of `needed` new bytes. Close
 * to the memory limit that is little, since room that is never used counts too. */
size_t affordable_slack(size_t wanted, size_t needed);

/* A growable array, empty when zeroed. The macros evaluate `vector`, a pointer, more than once. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `total` items in all. */
#define VECTOR_RESERVE(vector, total, error)                                                       \
    (((vector)->items != NULL && (total) <= (vector)->capacity) ||                                 \
     ((vector)->items = vector_grow((vector)->items, &(vector)->capacity, (total),                 \
                                    sizeof *(vector)->items, (error)),                             \
      (vector)->items != NULL && (total) <= (vector)->capacity))

/* Appends the last argument, which may be a compound literal. */
#define VECTOR_PUSH(vector, error, ...)                                                            \
    (VECTOR_RESERVE((vector), (vector)->count + 1, (error)) &&                                     \
     ((vector)->items[(vector)->count] = (__VA_ARGS__), (vector)->count++, true))

#define VECTOR_FREE(vector)                                                                        \
    (deallocate((vector)->items), (vector)->items = NULL, (vector)->count = (vector)->capacity = 0)

/* Gives back the room beyond the items. */
#define VECTOR_TRIM(vector)                                                                        \
    ((vector)->items = shrink((vector)->items, (vector)->count * sizeof *(vector)->items),         \
     (vector)->capacity = (vector)->count)

/* The moved array, or the old one with `capacity` unchanged on failure. */
void *vector_grow(void *items, size_t *capacity, size_t total, size_t size, Error *error);

typedef VECTOR(unsigned char) Buffer;
typedef VECTOR(uint32_t) Indices;

bool buffer_append(Buffer *buffer, const void *bytes, size_t count, Error *error);
/* Frees an array of buffers, which may be NULL, and their bytes. */
void buffers_free(Buffer *buffers, size_t count);

/* Lengthens the buffer and returns the new bytes, which are not initialised; NULL on failure. */
static inline void *buffer_extend(Buffer *buffer, size_t count, Error *error) {
    if (!VECTOR_RESERVE(buffer, buffer->count + count, error)) return NULL;
    buffer->count += count;
    return buffer->items + buffer->count - count;
}

/* Writes a size such as "1.5 GiB" for messages, and returns `text`. */
enum { SIZE_TEXT_SIZE = 32 };
const char *size_text(double bytes, char text[SIZE_TEXT_SIZE]);

#endif
