/* Moves vertices and edges from their home shards to the shards that eliminate them. An edge
 * goes by way of the home of its second end, which knows that bag: two messages, or three in the
 * core. */
#ifndef STEIN_DECOMPOSE_SCATTER_H
#define STEIN_DECOMPOSE_SCATTER_H

#include "src/build/decompose/elimination_state.h"

/* Collective. Fills each state's vertices and links, and drops the draft arrays. */
bool scatter_draft(EliminationState *states, Mail *mail, Error *error);

#endif
