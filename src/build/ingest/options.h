/* How a graph is to be ingested. */
#ifndef STEIN_INGEST_OPTIONS_H
#define STEIN_INGEST_OPTIONS_H

#include "src/base/reporter.h"
#include "src/base/types.h"

typedef struct {
    uint64_t memory_limit; /* bytes a rank may use; 0 for no limit */
    /* Multiplies the weight of {u, v} by 1 + floor(log2 degree(u)) + floor(log2 degree(v)). */
    bool weigh_by_degree;
    const Reporter *reporter;
} IngestOptions;

#endif
