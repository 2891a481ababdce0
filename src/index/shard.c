#include "src/index/shard.h"

#include "src/base/text.h"

#include <stdio.h>
#include <string.h>

const Array *shard_find(const Shard *shard, const char *name) {
    for (size_t at = 0; at < shard->arrays.count; at++)
        if (strcmp(shard->arrays.items[at].name, name) == 0) return &shard->arrays.items[at];
    return NULL;
}

static void release(const Array *array) {
    if (array->owned) deallocate((void *)array->data);
}

bool shard_adopt(Shard *shard, const char *name, uint32_t width, uint32_t columns, uint64_t rows,
                 void *data, Error *error) {
    Array array = {.width = width, .columns = columns, .rows = rows, .data = data, .owned = true};
    snprintf(array.name, sizeof array.name, "%s", name);
    Array *old = (Array *)shard_find(shard, name);
    if (old) {
        release(old);
        *old = array;
        return true;
    }
    if (VECTOR_PUSH(&shard->arrays, error, array)) return true;
    deallocate(data);
    return false;
}

const void *shard_view(const Shard *shard, const char *name, size_t row_bytes, uint64_t *rows,
                       Error *error) {
    static const max_align_t nothing;
    const Array *array = shard_find(shard, name);
    if (!array || (size_t)array->width * array->columns != row_bytes) {
        error_set(error, ERROR_DAMAGED, "%s: the array %s is missing or of the wrong type",
                  shard->guard ? shard->guard->file : "the index", name);
        return NULL;
    }
    if (rows) *rows = array->rows;
    return array->rows ? array->data : &nothing;
}

bool shard_view_packed(const Shard *shard, const char *name, Packed *packed, Error *error) {
    const Array *array = shard_find(shard, name);
    packed->width = array ? array->width : 1;
    packed->data = shard_view(shard, name, packed->width, NULL, error);
    return packed->data != NULL;
}

const void *shard_shorten(Shard *shard, const char *name, uint64_t rows) {
    Array *array = (Array *)shard_find(shard, name);
    array->rows = rows;
    if (array->owned) array->data = shrink((void *)array->data, array_bytes(array));
    return array->data;
}

void shard_trim(Shard *shard) {
    for (size_t at = 0; at < shard->arrays.count; at++)
        shard_shorten(shard, shard->arrays.items[at].name, shard->arrays.items[at].rows);
}

void shard_drop(Shard *shard, const char *prefix) {
    size_t kept = 0;
    for (size_t at = 0; at < shard->arrays.count; at++) {
        const Array *array = &shard->arrays.items[at];
        if (string_starts_with(array->name, prefix)) {
            release(array);
        } else {
            shard->arrays.items[kept++] = *array;
        }
    }
    shard->arrays.count = kept;
}

uint64_t shard_bytes(const Shard *shard) {
    uint64_t bytes = 0;
    for (size_t at = 0; at < shard->arrays.count; at++)
        bytes += array_bytes(&shard->arrays.items[at]);
    return bytes;
}

void shard_free(Shard *shard) {
    shard_drop(shard, "");
    VECTOR_FREE(&shard->arrays);
}
