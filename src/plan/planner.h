/* Picks the method for a query that names none, and sees that a deadline is met. */
#ifndef STEIN_PLAN_PLANNER_H
#define STEIN_PLAN_PLANNER_H

#include "src/plan/methods.h"

/* Collective. The choice rests on the index, the query and its limits, never on a measured time,
 * unless the query has a deadline. */
bool plan_and_run(Methods *methods, const Query *query, Answer *answer, Error *error);

#endif
