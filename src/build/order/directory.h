/* Finds a global id in an ascending list, in constant time where the ids are spread evenly. */
#ifndef STEIN_ORDER_DIRECTORY_H
#define STEIN_ORDER_DIRECTORY_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    const GlobalId *ids; /* borrowed */
    uint32_t *start;     /* [bucket_count + 1] in `ids` */
    uint64_t span;       /* exceeds the index of every id */
    uint64_t bucket_count;
    uint32_t shift;
} Directory;

bool directory_build(Directory *directory, const GlobalId *ids, uint32_t count, Error *error);
void directory_free(Directory *directory);

/* The id's position in the list, or NO_INDEX. */
uint32_t directory_find(const Directory *directory, GlobalId id);

#endif
