/* A good tree and a proven lower bound for any number of terminals or groups, from an index that no
 * rank holds whole. A rank works on the input edges of its own shards. It takes O(log k) floods,
 * each about a run of Dijkstra's algorithm on the whole graph. */
#ifndef STEIN_ROUTED_BOUND_ROUTED_BOUND_H
#define STEIN_ROUTED_BOUND_ROUTED_BOUND_H

#include "src/query/context.h"

/* Collective: fills the answer's tree, the same on any number of ranks unless the deadline cuts the
 * improvement short; a first tree is found whatever the deadline. Its cost and its lower bound are
 * COST_INFINITE if no tree exists. ERROR_LIMIT if a rank's edges outgrow the query's memory;
 * a limit that is met after the first tree only ends the improving. */
bool routed_bound_answer(const QueryContext *context, const Query *query, Answer *answer,
                         Error *error);

#endif
