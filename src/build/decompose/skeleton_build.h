/* Writes the nodes and arcs of src/index/skeleton.h, in time linear in the arcs of the bags. */
#ifndef STEIN_DECOMPOSE_SKELETON_BUILD_H
#define STEIN_DECOMPOSE_SKELETON_BUILD_H

#include "src/build/decompose/node_numbering.h"

typedef struct {
    uint64_t nodes, arcs; /* what a sweep reads if no bound prunes any */
    Cost heaviest;
} SkeletonSize;

/* Local. `needed` has a flag for each arc of the bags. */
bool skeleton_lay_out(EliminationState *state, const NodeNumbering *numbering, const bool *needed,
                      SkeletonSize *size, Error *error);

#endif
