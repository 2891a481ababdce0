/* Writes an index from all ranks: see io/store/staging.h for why this is safe.
 *
 * Each function that takes an Error is collective, and succeeds or fails on all ranks. */
#ifndef STEIN_STORE_SAVE_H
#define STEIN_STORE_SAVE_H

#include "io/store/staging.h"
#include "src/index/index.h"

/* The caller sets `team`, `fingerprint`, and the first fields of `staging`; the rest is zeroed. */
typedef struct {
    Team *team;
    uint64_t fingerprint;
    Staging staging;               /* held by rank 0; the others know only its paths and build */
    Buffer manifest;               /* on rank 0: of what was written last */
    uint64_t bytes, reused_shards; /* of what was written last, over all ranks */
    ShardRange range;
    bool published;
} Saver;

bool saver_begin(Saver *saver, Error *error);

/* Replaces the checkpoint, which store_open_named finds in the work directory. `name` must not be
 * that of the one before. After a failure the one before still stands. */
bool saver_checkpoint(Saver *saver, const Index *index, const char *name, Error *error);

/* Writes the shards out of sight. The index may then be freed. */
bool saver_write(Saver *saver, const Index *index, Error *error);
bool saver_publish(Saver *saver, Error *error);

/* Local; follows saver_begin, whatever has failed. */
void saver_end(Saver *saver);

#endif
