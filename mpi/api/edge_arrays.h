/* A graph that the caller's ranks hold in arrays, as the source of a build. */
#ifndef STEIN_API_EDGE_ARRAYS_H
#define STEIN_API_EDGE_ARRAYS_H

#include "mpi/api/context.h"

/* All is borrowed: see stein_build_edges. */
typedef struct {
    const stein_context *context;
    size_t count;
    const int64_t *sources, *targets;
    const double *weights;
    const char *const *names;
} EdgeArrays;

/* The `feed` of a GraphSource whose context is an EdgeArrays. */
bool feed_edge_arrays(void *context, const GraphSink *sink, Error *error);

#endif
