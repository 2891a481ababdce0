/* Collects what a rank reads into batches, and takes each batch to the shards. */
#ifndef STEIN_INGEST_SINK_H
#define STEIN_INGEST_SINK_H

#include "src/build/ingest/graph_sink.h"

typedef struct Ingest Ingest;

/* Any rank may feed it any part of the graph. What came since the last `synchronize` waits in
 * memory, so a caller with edge arrays should synchronize every INGEST_BATCH_EDGES or so. */
GraphSink ingest_sink(Ingest *ingest);
enum { INGEST_BATCH_EDGES = 1 << 17 };

/* Collective: takes the batch to the shards. */
bool ingest_synchronize(Ingest *ingest, Error *error);

/* Local: drops the parallel edges among those that this rank holds so far. */
bool ingest_merge(Ingest *ingest, Error *error);

#endif
