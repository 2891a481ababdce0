/* Decides which methods work on a query, in what order and for how long. */
#ifndef STEIN_PLAN_PLANNER_H
#define STEIN_PLAN_PLANNER_H

#include "src/plan/methods.h"

/* Collective. Fills the answer's tree and method. The choice rests on the index, the query and its
 * limits, never on a measured time, unless the query has a deadline. */
bool plan_and_run(Workspaces *workspaces, const Query *query, Answer *answer, Error *error);

#endif
