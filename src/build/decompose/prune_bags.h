/* Finds what a sweep can do without: arcs that no shortest path needs, and subtrees in which no
 * optimal tree needs to branch. A bag of width w costs O(w^2) steps, and a test of at most 2^6
 * stars. */
#ifndef STEIN_DECOMPOSE_PRUNE_BAGS_H
#define STEIN_DECOMPOSE_PRUNE_BAGS_H

#include "src/build/decompose/elimination_state.h"

/* Local. Fills `needed`, one flag an arc, and sets BAG_SKIPPABLE. Comes before the core is built.
 */
bool prune_bags(EliminationState *state, bool *needed, Error *error);

#endif
