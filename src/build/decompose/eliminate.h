/* Eliminates one stage of one shard: the local decomposition, or a step of the stitch. A bag of
 * width w costs O(w^2) steps. */
#ifndef STEIN_DECOMPOSE_ELIMINATE_H
#define STEIN_DECOMPOSE_ELIMINATE_H

#include "src/build/decompose/elimination_state.h"

/* Local. Turns the stage's links into bags, and posts the cliques that these leave on vertices of
 * later stages. A vertex with more than `max_width` neighbours left joins the core instead. */
bool eliminate_stage(EliminationState *state, Mail *mail, uint32_t stage, uint32_t max_width,
                     Error *error);

#endif
