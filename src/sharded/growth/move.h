/* Which fronts move in a round, and how far. Both functions are collective. */
#ifndef STEIN_GROWTH_MOVE_H
#define STEIN_GROWTH_MOVE_H

#include "src/sharded/growth/survey.h"

/* After a survey and growth_bounds_aim: chooses the fronts that move next. */
bool rounds_plan(Rounds *rounds, Error *error);
/* Moves them. A label of all groups that costs `enough` ends the move. */
bool rounds_move(Rounds *rounds, Cost enough, Error *error);

#endif
