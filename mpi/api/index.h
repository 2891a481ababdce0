/* An open index, behind the public handle. */
#ifndef STEIN_API_INDEX_H
#define STEIN_API_INDEX_H

#include "mpi/api/runner.h"
#include "mpi/store/store.h"

/* The shards that a rank holds, and the runner that answers from them. */
typedef struct {
    Store *store; /* NULL for an index in memory */
    const Index *index;
    Team *team;         /* that the shards are spread over */
    QueryRunner runner; /* closed until the first query */
    bool preloaded;
} Mapping;

struct stein_index {
    stein_context *context;
    char *path; /* NULL for an index in memory */
    StoreSummary summary;
    Mapping spread;
    Mapping whole; /* opened by the first batch whose queries are shared out among several ranks */
    Team alone;    /* the team of `whole` */
    Index in_memory;
    uint64_t memory_bytes; /* the most that a rank holds of `in_memory` */
};

/* These are collective over the context's team, and succeed or fail on all ranks. */

/* Builds an index that touches no disk. `given` may be NULL, and is the caller's to free. */
stein_index *index_build_in_memory(stein_context *context, const GraphSource *source,
                                   GivenProblem *given, Error *error);
/* Opens the runner if it is closed, and reads all shards into memory if `preload` is set. For the
 * climb, it computes the Steiner sets that the build has left out. */
bool mapping_prepare(Mapping *mapping, stein_context *context, bool preload, Error *error);
/* Opens `whole`, which fails if the index has been replaced since it was opened. */
bool index_map_whole(stein_index *index, Error *error);

/* Local, but the same on all ranks: whether memory can keep what each would map for that layout,
 * and leave room for the queries. */
bool index_fits(const stein_index *index, StoreLayout layout);

/* Local: what a query may allocate beside the index. */
uint64_t index_query_memory(const stein_index *index);

#endif
