/* Reorders a small subtree of bags by minimum fill.
 *
 * METIS orders the smallest pieces of a dissection without a look at the separators around them,
 * although those make up most of each bag. The order inside a subtree changes no bag above it.
 *
 * The subtree and its surroundings fit a bit matrix, in which the fill of every vertex is kept
 * exact for a few word operations an edge. The general rule of src/base/greedy_elimination.h
 * would take O(w^3) look-ups for a bag of width w. */
#ifndef STEIN_ORDER_MINIMUM_FILL_H
#define STEIN_ORDER_MINIMUM_FILL_H

#include "src/build/order/csr_graph.h"

/* Leaves room in the bit matrix for the vertices around the subtree. */
enum { FILL_SUBTREE_LIMIT = 200 };

/* `order` lists the `count` vertices of a subtree, and is left as it is unless the new order has
 * fewer arcs and not much more height. `scratch` has an entry for each vertex of the graph,
 * NO_INDEX before and after. */
void reorder_by_minimum_fill(const CsrGraph *csr, uint32_t *order, uint32_t count,
                             uint32_t *scratch);

#endif
