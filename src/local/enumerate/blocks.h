/* Finds the part of a graph that simple paths between given vertices can use: the biconnected
 * blocks that lie between them. One depth-first search, after Hopcroft and Tarjan, in O(n + m). */
#ifndef STEIN_ENUMERATE_BLOCKS_H
#define STEIN_ENUMERATE_BLOCKS_H

#include "src/local/instance/instance.h"

/* Also marks each vertex that lies on a simple path between two that are marked. */
bool mark_paths_between(const Instance *instance, bool *is_marked, Error *error);

#endif
