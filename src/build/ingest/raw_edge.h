/* An edge between reading and the choice of a scale: its weight is still a decimal. */
#ifndef STEIN_INGEST_RAW_EDGE_H
#define STEIN_INGEST_RAW_EDGE_H

#include "src/base/memory.h"
#include "src/base/types.h"

enum { SHARD_BITS = 18, EXPONENT_BITS = 12 };

/* As large as the DraftEdge that takes its place. */
typedef struct {
    uint32_t from; /* index in the shard that holds it */
    EdgeTag tag;
    uint32_t to_index;
    unsigned ascending : 1; /* the input ran towards the greater Key; settles ties by content */
    unsigned passed_on : 1; /* by a hub, to its other end */
    unsigned to_shard : SHARD_BITS;
    signed exponent : EXPONENT_BITS; /* the weight is digits * 10^exponent */
    uint64_t digits;
} RawEdge;

typedef VECTOR(RawEdge) RawEdges;

static inline VertexId raw_edge_to(const RawEdge *edge) {
    return vertex_at(edge->to_shard, edge->to_index);
}

/* For an exponent that is known to fit. */
static inline void raw_edge_set_exponent(RawEdge *edge, int32_t exponent) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion" /* no cast narrows to a signed bit-field */
    edge->exponent = exponent;
#pragma GCC diagnostic pop
}

#endif
