/* Several arrays that are checked together and freed together. */
#ifndef STEIN_BASE_SCRATCH_H
#define STEIN_BASE_SCRATCH_H

#include "src/base/memory.h"

/* Set `error` and zero the rest. */
typedef struct {
    Error *error;
    VECTOR(void *) blocks;
    bool failed; /* some array is NULL, and `error` says why */
} Scratch;

/* An array with every byte set to `fill`, or left as it comes for SCRATCH_RAW. */
void *scratch_take(Scratch *scratch, size_t count, size_t size, int fill);
void scratch_free(Scratch *scratch);

enum { SCRATCH_RAW = -1, SCRATCH_ZERO = 0, SCRATCH_NO_INDEX = 0xff };

#define TAKE(scratch, pointer, count, fill)                                                        \
    ((pointer) = scratch_take((scratch), (count), sizeof *(pointer), (fill)))

#endif
