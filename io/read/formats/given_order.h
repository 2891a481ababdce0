/* Turns a tree decomposition that a file gives into an elimination order that is no wider: bags are
 * taken from the leaves inwards, and a vertex is eliminated at the last bag that holds it. It sorts
 * the bags' m members, in O(m log m). */
#ifndef STEIN_READ_GIVEN_ORDER_H
#define STEIN_READ_GIVEN_ORDER_H

#include "src/base/id_map.h"
#include "src/base/memory.h"
#include "src/build/ingest/graph_sink.h"

typedef struct {
    uint32_t bag;
    uint64_t vertex;
} BagMember;

/* Empty when zeroed. Bags are numbered as they are met, so nothing is sized by a claim. */
typedef struct {
    IdMap bags;
    VECTOR(BagMember) members;
    Indices links; /* the two bags of each edge of the tree */
} GivenDecomposition;

bool given_add_member(GivenDecomposition *given, uint64_t bag, uint64_t vertex, Error *error);
bool given_add_link(GivenDecomposition *given, uint64_t bag, uint64_t other, Error *error);

/* Calls `eliminate` once for each vertex of a bag. Any order is valid, so a wrong decomposition
 * can only make it wide. */
bool given_emit_order(GivenDecomposition *given, const GraphSink *sink, Error *error);

void given_free(GivenDecomposition *given);

#endif
