/* Finds a global id in an ascending list, by a table of buckets and a binary search inside one.
 * That takes constant time where the ids are spread evenly, and 4 bytes an id. */
#ifndef STEIN_ORDER_ID_LOOKUP_H
#define STEIN_ORDER_ID_LOOKUP_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    const GlobalId *ids; /* borrowed */
    uint32_t *start;     /* [bucket_count + 1] in `ids` */
    uint64_t span;       /* exceeds the index of every id */
    uint64_t bucket_count;
    uint32_t shift;
} IdLookup;

bool id_lookup_build(IdLookup *lookup, const GlobalId *ids, uint32_t count, Error *error);
void id_lookup_free(IdLookup *lookup);

/* The id's position in the list, or NO_INDEX. */
uint32_t id_lookup_find(const IdLookup *lookup, GlobalId id);

#endif
