/* Balanced growth: Dreyfus and Wagner's recurrence on sparse labels, which proves a small tree
 * optimal in a wide graph from the few arcs around it.
 *
 * Labels spread from the terminals and merge where they meet (labels.h). Only subsets of up to half
 * the terminals are pushed along arcs, each from a front of its own (front.h). The fronts give a
 * lower bound at every moment (bounds.h). Each round moves those fronts that could raise it and
 * have the fewest arcs ahead, so a hub is scanned only when nothing cheaper is left.
 *
 * Time and memory follow the arcs that are scanned, plus up to 3^k steps a round (rounds.h). The
 * tree depends on the shards, but not on the number of ranks. */
#ifndef STEIN_GROWTH_GROWTH_H
#define STEIN_GROWTH_GROWTH_H

#include "src/query/context.h"
#include "src/sharded/growth/objective.h"
#include "src/sharded/growth/rounds.h"

typedef struct Growth Growth;

/* All local. Borrows the context, and takes nothing of the size of the core. */
Growth *growth_create(const QueryContext *context, Error *error);
void growth_destroy(Growth *growth);
bool growth_warm(Growth *growth, Error *error);
void growth_shed(Growth *growth);

/* Collective, for 1 to MAX_GROWTH_GROUPS groups, with or without prizes, a tree cost above 0 and
 * avoided vertices. Fills the answer's tree, which comes cleared, and its sides if there is none.
 * It ends without a proof when the effort or the memory is spent, or at the deadline. A query that
 * has no other way to a tree goes on until there is one. Too little memory for a result that the
 * query allows is ERROR_LIMIT. */
bool growth_solve(Growth *growth, const Query *query, Answer *answer, Error *error);

/* Collective: the same without the tree, for a caller that goes on with the rounds. `*lower` is the
 * bound that was proven, which is the optimum unless the means ran out. */
bool growth_bound(Growth *growth, const Query *query, Rounds **rounds, Cost *lower, Error *error);

#endif
