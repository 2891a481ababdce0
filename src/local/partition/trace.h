/* Remembers how each kept forest was made, so that the tree's edges can be listed at the end. That
 * takes 16 bytes for each entry that was ever kept. */
#ifndef STEIN_PARTITION_TRACE_H
#define STEIN_PARTITION_TRACE_H

#include "src/base/types.h"
#include "src/team/mail.h"

/* NO_ID for no edge; trace_of_edge for one; otherwise a fork on the rank that serves its shard. */
typedef GlobalId Trace;

typedef struct {
    Trace left, right;
} Fork;

typedef VECTOR(Fork) Forks;

enum { EDGE_SHARD = INT32_MAX };

static inline Trace trace_of_edge(uint32_t edge) {
    return id_make(EDGE_SHARD, edge);
}

bool trace_union(Forks *forks, uint32_t shard, Fork fork, Trace *trace, Error *error);

/* Collective: appends on all ranks, in ascending order, the edges of the trace that one of them
 * brings. The others bring NO_ID. */
bool trace_edges(const Forks *forks, Trace trace, Mail *mail, Indices *edges, Error *error);

#endif
