/* A stored index, opened for reading. Opening maps the shards and reads next to nothing of them.
 * It takes no lock, writes nothing, and makes no call to the HDF5 library. */
#ifndef STEIN_STORE_STORE_H
#define STEIN_STORE_STORE_H

#include "src/index/index.h"

typedef struct Store Store;

typedef struct {
    uint32_t format_version, shards;
    uint64_t bytes;       /* of all files */
    uint64_t build;       /* tells one build from another */
    uint64_t fingerprint; /* of the build's input and options; 0 if unknown */
} StoreSummary;

typedef enum {
    STORE_SPREAD, /* each rank maps the shards that it serves in the team */
    STORE_WHOLE,  /* each rank maps all shards, and uses them as a team of one */
} StoreLayout;

/* These are collective, and succeed or fail on all ranks. A path that holds no index is
 * ERROR_INPUT, and a damaged or unfinished index ERROR_DAMAGED. */

/* All ranks get the same build, even while the index is being replaced, and keep it until they
 * close it. The team is not kept. */
Store *store_open(const char *path, Team *team, StoreLayout layout, Error *error);
/* The same, spread, for a manifest of another name: that of a checkpoint. */
Store *store_open_named(const char *path, const char *manifest, Team *team, Error *error);

/* The rest are local. */
void store_close(Store *store);

/* These last until the store is closed. The directory is free of symbolic links, so it names the
 * same index after a link is switched. */
const char *store_directory(const Store *store);
const Index *store_index(const Store *store);
const StoreSummary *store_summary(const Store *store);

/* Checks every byte of this rank's shards, which also brings them into memory. No query then pays
 * for a check or a page fault. */
bool store_check_all(Store *store, Error *error);
/* The same checks, in little memory. */
bool store_check_in_passing(Store *store, Error *error);

#endif
