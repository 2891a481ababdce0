/* What the ranks tell each other about the fronts before each move.
 *
 * The survey gives the bounds, which set the goals. The tally then counts the arcs of the fronts
 * that have one. With few subsets it is quicker to count those of every front beforehand, and to
 * send both in one reduction. The figures are the same either way. */
#ifndef STEIN_GROWTH_SURVEY_H
#define STEIN_GROWTH_SURVEY_H

#include "src/sharded/growth/rounds.h"

/* Collective. Learns the cheapest label and the least key of each subset, and raises the lower
 * bounds. */
bool rounds_survey(Rounds *rounds, Error *error);

/* Collective; no front may have moved since the survey. Lists the fronts that have a goal in
 * `moving`, with their arcs, and learns the steps so far and whether a rank is full or late. */
bool rounds_tally(Rounds *rounds, Error *error);

#endif
