/* Reads values that other shards hold for their vertices: a request and an answer for each, in
 * two rounds a batch. */
#ifndef STEIN_ORDER_FETCH_H
#define STEIN_ORDER_FETCH_H

#include "src/base/types.h"
#include "src/team/mail.h"

/* One shard's side. */
typedef struct {
    const uint64_t *table;   /* [vertices] what this shard answers */
    VECTOR(uint64_t) wanted; /* global ids, which become their values; NO_ID stays */
    size_t done, asked;      /* the progress of fetch_values */
} Fetch;

/* Collective, in rounds of bounded size. `fetches` has an entry for each of the rank's shards. */
bool fetch_values(Mail *mail, Fetch *fetches, Error *error);

/* Frees what is wanted, and the array, which may be NULL. */
void fetches_free(Fetch *fetches, uint32_t count);

#endif
