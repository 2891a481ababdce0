/* Unpacked shortcuts can overlap in a tree that is not optimal, and a heuristic can leave a leaf
 * that no group needs. This makes a proper tree or forest again, in O(m log m) for m edges, and a
 * look-up for each member of a group. */
#ifndef STEIN_QUERY_TIDY_H
#define STEIN_QUERY_TIDY_H

#include "src/query/query.h"

/* Local. Keeps a minimum spanning forest of the edges, less each leaf whose groups all have another
 * member in it, and sets the cost and the roots. No objective rises by that. The result does not
 * depend on the order of the edges. After a failure the tree is as good as it came. */
bool tree_tidy(Tree *tree, const Groups *groups, Error *error);

#endif
