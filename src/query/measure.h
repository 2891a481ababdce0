/* The objective of a finished tree or forest. Unpacked shortcuts may overlap, or pass a prize, so
 * it is taken from the input edges, with a look-up for each vertex and each member of a group. */
#ifndef STEIN_QUERY_MEASURE_H
#define STEIN_QUERY_MEASURE_H

#include "src/query/query.h"

/* Local, for a tidy tree. Sets its objective, and lowers its bound to that: where weights are
 * rounded to the objective's unit, the edges can add up to less than their shortcut. */
bool measure_objective(const Query *query, Tree *tree, Error *error);

#endif
