/* Tells each shard which other shards have ghosts of its vertices, with one message for each
 * ghost. */
#ifndef STEIN_DECOMPOSE_MIRRORS_H
#define STEIN_DECOMPOSE_MIRRORS_H

#include "src/build/decompose/node_numbering.h"

/* Collective. Adds the arrays on ghosts and mirrors of src/index/skeleton.h. */
bool mirrors_build(EliminationState *states, const NodeNumbering *numberings, uint32_t most_refs,
                   Mail *mail, Error *error);

#endif
