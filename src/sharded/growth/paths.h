/* A bounded answer for more groups than growth can take at once, from shortest paths alone, so that
 * it too touches only the arcs around its tree.
 *
 * The tree takes in one group after another by a shortest path. For the bound, give each group g a
 * moat of half its distance to the nearest other group. The moats are disjoint and the tree crosses
 * each, so it costs at least their sum. That is 2k searches, each of which starts from up to all
 * members. */
#ifndef STEIN_GROWTH_PATHS_H
#define STEIN_GROWTH_PATHS_H

#include "src/sharded/growth/growth.h"

/* Collective, for a plain objective. The deadline ends only the work on the bound. Leaves no result
 * if groups of several members lie in several components and it starts in a wrong one. */
bool join_by_paths(Growth *growth, const Query *query, Team *team, Tree *tree, Error *error);

#endif
