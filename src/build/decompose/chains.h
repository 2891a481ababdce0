/* Lays out the chains of src/index/bags.h, in two passes over the bags. */
#ifndef STEIN_DECOMPOSE_CHAINS_H
#define STEIN_DECOMPOSE_CHAINS_H

#include "src/build/decompose/elimination_state.h"

/* Local. Adds the chain arrays for finished bags. */
bool chains_build(const EliminationState *state, Error *error);

#endif
