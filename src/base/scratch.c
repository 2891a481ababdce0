#include "src/base/scratch.h"

#include <string.h>

void *scratch_take(Scratch *scratch, size_t count, size_t size, int fill) {
    void *block = NULL;
    if (!scratch->failed &&
        VECTOR_RESERVE(&scratch->blocks, scratch->blocks.count + 1, scratch->error))
        block = allocate(count, size, scratch->error);
    scratch->failed = block == NULL;
    if (!block) return NULL;
    scratch->blocks.items[scratch->blocks.count++] = block;
    return fill == SCRATCH_RAW ? block : memset(block, fill, count * size);
}

void scratch_free(Scratch *scratch) {
    for (size_t at = 0; at < scratch->blocks.count; at++)
        deallocate(scratch->blocks.items[at]);
    VECTOR_FREE(&scratch->blocks);
}
