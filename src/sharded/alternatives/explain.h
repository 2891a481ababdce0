/* Walks growth's labels backwards, from the labels of all groups, and marks every vertex and core
 * arc on the way.
 *
 * A state (v, X, b) asks for the trees on X and v that cost at most b. Such a tree is two trees
 * that meet at v, or one that ends at a neighbour u, so the state leads to
 *
 *     (v, Y, b - d[X - Y][v])   for each part Y of X with d[Y][v] + d[X - Y][v] <= b
 *     (u, X, b - w(u, v))       for each arc with d[X][u] + w(u, v) <= b, if |X| <= k / 2
 *
 * Labels are no dearer than the parts of any tree that growth has covered, so all its vertices are
 * reached. The time is that of scanning their arcs, and one pass over the labels.
 */
#ifndef STEIN_ALTERNATIVES_EXPLAIN_H
#define STEIN_ALTERNATIVES_EXPLAIN_H

#include "src/sharded/alternatives/candidates.h"

/* Collective: how many vertices have a label of all groups that costs less than `limit`. */
bool count_centres(const Rounds *rounds, Cost limit, uint64_t *count, Error *error);

/* Collective: marks the vertices of all covered trees that cost less than `limit`, and those of the
 * trees that the `samples` cheapest labels of all groups in each shard stand for. None costs `cap`
 * or more. */
bool explain_labels(Candidates *candidates, Cost cap, Cost limit, size_t samples, Error *error);

#endif
