/* What to build, and how. */
#ifndef STEIN_BUILD_OPTIONS_H
#define STEIN_BUILD_OPTIONS_H

#include "io/read/options.h"
#include "src/base/reporter.h"
#include "src/build/ingest/graph_sink.h"

enum { SHARD_LIMIT = 1 << 16 };

/* Either files, or a function that supplies the graph. */
typedef struct {
    const char *const *paths;
    size_t path_count;
    /* Collective, and used if not NULL: gives the sink this rank's part of the graph. */
    bool (*feed)(void *context, const GraphSink *sink, Error *error);
    void *context;
} GraphSource;

/* Zeroed means the default, but for the memory limit. */
typedef struct {
    ReadOptions read;
    bool weigh_by_degree;
    uint32_t shards;       /* by default the number of ranks */
    uint32_t set_order;    /* --terminals */
    uint64_t set_budget;   /* bytes of Steiner sets over all shards */
    bool skip_sets;        /* for a single query, which would not repay them */
    uint32_t max_width;    /* see DecomposeOptions */
    uint64_t memory_limit; /* bytes a rank may use, or 0 for no limit: see memory_limit.h */
    uint32_t ranks_on_node;
    bool force; /* replace an index */
    /* Carry on from the checkpoint of an interrupted build, if input and options are the same, and
     * take a checkpoint after every phase. Succeeds at once if that index is finished. */
    bool resume;
    const Reporter *reporter;
} BuildOptions;

#endif
