/* A shard as a set of named flat arrays, in memory or mapped from a file. Each module adds its own
 * arrays and takes a typed view of them, so the store need not know what they mean. */
#ifndef STEIN_INDEX_SHARD_H
#define STEIN_INDEX_SHARD_H

#include "src/base/memory.h"
#include "src/index/guard.h"
#include "src/index/packed.h"

enum { ARRAY_NAME_SIZE = 48 };

/* `rows` rows of `columns` unsigned integers, each `width` bytes wide. */
typedef struct {
    char name[ARRAY_NAME_SIZE]; /* "group/dataset" */
    uint32_t width, columns;
    uint64_t rows;
    const void *data;
    bool owned;  /* freed with the shard */
    bool mapped; /* from a file */
} Array;

static inline uint64_t array_bytes(const Array *array) {
    return array->rows * array->columns * array->width;
}

typedef struct {
    uint32_t id;
    VECTOR(Array) arrays;
    Guard *guard; /* borrowed from the store; NULL if no array is mapped */
} Shard;

/* Adds or replaces an array. Takes `data`, an allocated block or NULL for no rows, even on failure.
 */
bool shard_adopt(Shard *shard, const char *name, uint32_t width, uint32_t columns, uint64_t rows,
                 void *data, Error *error);

/* Hands over an array of `columns` columns and sets `pointer` to NULL, whatever the outcome. */
#define SHARD_ADOPT_COLUMNS(shard, name, width, columns, pointer, rows, error)                     \
    (shard_adopt((shard), (name), (width), (columns), (rows), (pointer), (error))                  \
         ? ((pointer) = NULL, true)                                                                \
         : ((pointer) = NULL, false))

/* The same for one column; for one whose width is known only at run time; and for structs, each
 * made of columns that are `width` bytes wide. */
#define SHARD_ADOPT(shard, name, pointer, rows, error)                                             \
    SHARD_ADOPT_COLUMNS(shard, name, sizeof *(pointer), 1, pointer, rows, error)
#define SHARD_ADOPT_PACKED(shard, name, width, pointer, rows, error)                               \
    SHARD_ADOPT_COLUMNS(shard, name, width, 1, pointer, rows, error)
#define SHARD_ADOPT_RECORDS(shard, name, width, pointer, rows, error)                              \
    SHARD_ADOPT_COLUMNS(shard, name, width, sizeof *(pointer) / (width), pointer, rows, error)

/* NULL if absent. The pointer lasts until the shard's list of arrays changes; `data` lasts on. */
const Array *shard_find(const Shard *shard, const char *name);

/* The data of an array that must exist with rows of `row_bytes`, and their number in `*rows` unless
 * that is NULL. Never NULL on success. The data is not yet checked: see guard.h. */
const void *shard_view(const Shard *shard, const char *name, size_t row_bytes, uint64_t *rows,
                       Error *error);

#define SHARD_VIEW(shard, name, pointer, rows, error)                                              \
    (((pointer) = shard_view((shard), (name), sizeof *(pointer), (rows), (error))) != NULL)

/* The same for a one-column array of any width. */
bool shard_view_packed(const Shard *shard, const char *name, Packed *packed, Error *error);

/* Keeps the first `rows` rows of an array that exists, and returns where they now are. */
const void *shard_shorten(Shard *shard, const char *name, uint64_t rows);

/* Gives back the room that the arrays have beyond their rows. Views of them are void afterwards. */
void shard_trim(Shard *shard);

/* Drops every array whose name starts with `prefix`. */
void shard_drop(Shard *shard, const char *prefix);
uint64_t shard_bytes(const Shard *shard);
void shard_free(Shard *shard);

#endif
