/* The cheapest trees of a query, in order, from only the part of the graph that they can touch.
 *
 * Growth covers the trees below some cost with labels, across ranks. The vertices of those trees,
 * and of a few dearer ones, are gathered with the input edges among them, and rank 0 lists the
 * trees there. If the last of them costs no more than what is covered, no cheaper one was missed.
 * Otherwise growth goes on. Time and memory are those of a growth to the cost of the last tree, and
 * a pass over the bags for each gathering. */
#ifndef STEIN_PLAN_ALTERNATIVES_H
#define STEIN_PLAN_ALTERNATIVES_H

#include "src/query/method.h"
#include "src/sharded/growth/growth.h"

/* Collective: the query->top cheapest trees, as gathered_enumerate lists them, but for the order of
 * trees that cost the same. ERROR_LIMIT if memory, time or the query's effort run out. */
bool list_alternatives(Growth *growth, const QueryContext *context, const Query *query,
                       Answer *answer, Error *error);

extern const MethodType ALTERNATIVES_METHOD;

#endif
