/* Drives growth past the optimum, until its labels cover every tree below some cost.
 *
 * Growth proves that no tree below lower[T] has a branch that is still in a front, and stops once
 * that reaches the cheapest tree found. Nothing in the proof needs a tree to be optimal. So with
 * the trees that it has found kept from it, lower[T] goes on rising, and every tree below it is
 * covered: each of its branches has been pushed to its centre. The work grows about exponentially
 * with that cost. */
#ifndef STEIN_ALTERNATIVES_COVER_H
#define STEIN_ALTERNATIVES_COVER_H

#include "src/sharded/growth/rounds.h"

/* Local, after growth_bound. That breaks off its last move at the first optimal tree, which leaves
 * the bounds on the subsets too high for any further use. */
void cover_begin(Rounds *rounds);

/* Collective. Starts the labels anew, since those that only dearer trees need have been dropped. */
bool cover_restart(Rounds *rounds, Error *error);

/* Collective. Goes on until the trees below `cap` are covered, or the query's steps reach `pause`.
 * The cap may only fall until the next restart. ERROR_LIMIT if memory, time or effort run out. */
bool cover_below(Rounds *rounds, Cost cap, uint64_t pause, Error *error);

/* The trees below this cost, and below the cap, are covered. */
static inline Cost covered_cost(const Rounds *rounds) {
    return rounds->bounds.lower[rounds->bounds.all];
}

#endif
