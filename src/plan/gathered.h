/* Runs the methods that need a plain graph on one rank: gathers it on rank 0, solves there, and
 * gives the trees to all ranks. */
#ifndef STEIN_PLAN_GATHERED_H
#define STEIN_PLAN_GATHERED_H

#include "src/plan/gathered_graph.h"

/* Collective: the portfolio, for any query that asks for one tree or forest. The empty forest has
 * the root NO_ID. */
bool gathered_solve(const QueryContext *context, const Query *query, Answer *answer, Error *error);

/* Collective: the query->top cheapest trees, on the input graph. */
bool gathered_enumerate(const QueryContext *context, const Query *query, Answer *answer,
                        Error *error);

#endif
