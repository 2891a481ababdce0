/* Improves a tree and its bound on one rank, from the graph around it.
 *
 * A tree of that vicinity is a tree of the graph. And with all the rest of the graph shrunk to one
 * vertex no tree gets dearer, so a lower bound found there holds for the graph too. It runs the
 * bounded method once for each. */
#ifndef STEIN_ROUTED_BOUND_POLISH_H
#define STEIN_ROUTED_BOUND_POLISH_H

#include "src/query/query.h"

/* What one vertex or edge of the vicinity may take. */
enum { POLISH_BYTES_PER_ITEM = 600 };

/* Local. `edges` are as gather_vicinity leaves them. Raises the tree's lower bound, and replaces
 * its edges, root and cost if it finds a tree that costs less. */
bool polish_tree(const InputEdge *edges, size_t count, const Query *query, Tree *tree,
                 Error *error);

#endif
