/* Sorts a shard's core links into the arrays of src/index/core.h: a counting sort by tail, then
 * each tail's arcs by weight. */
#ifndef STEIN_DECOMPOSE_CORE_BUILD_H
#define STEIN_DECOMPOSE_CORE_BUILD_H

#include "src/build/decompose/node_numbering.h"

typedef struct {
    Cost lightest, heaviest; /* over all shards */
} CoreWeights;

/* Local. Frees the links, adds every "core/" array but the references, and counts the arcs. */
bool core_build(EliminationState *state, const NodeNumbering *numbering, CoreWeights weights,
                uint64_t *arcs, Error *error);

#endif
