/* Runs the methods that need a plain graph on one rank: gathers it on rank 0, solves there, and
 * gives the trees to all ranks. */
#ifndef STEIN_PLAN_GATHERED_H
#define STEIN_PLAN_GATHERED_H

#include "src/query/context.h"

/* Local: about how many edges the query's graph has, and how much memory rank 0 needs for it. */
double gathered_edges(const QueryContext *context, const Query *query);
double gathered_bytes(const QueryContext *context, const Query *query);

/* Collective: the portfolio, on the reduced graph. */
bool gathered_solve(const QueryContext *context, const Query *query, Answer *answer, Error *error);

/* Collective: the query->top cheapest trees, on the input graph. */
bool gathered_enumerate(const QueryContext *context, const Query *query, Answer *answer,
                        Error *error);

#endif
