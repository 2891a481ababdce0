/* Tells narrow components from wide ones, and orders the narrow ones inside a shard: the paper's
 * local decompositions.
 *
 * The order is METIS's nested dissection with its small subtrees reordered by minimum fill, or
 * minimum degree where that gives less work to a query. METIS takes most of the time, about O(m
 * log n). */
#ifndef STEIN_ORDER_INTERIOR_H
#define STEIN_ORDER_INTERIOR_H

#include "src/build/order/csr_graph.h"

/* Whether a breadth-first level of this size is too large for a road, a mesh or a strip. Their
 * levels stay near the square root of the graph; those of a social graph take a fixed share. */
static inline bool level_is_wide(uint64_t level, uint64_t vertices) {
    return 8 * level > vertices || (double)level * (double)level > 64 * (double)vertices;
}

/* Whether the component is better eliminated than left in the core. */
bool component_is_narrow(const CsrGraph *csr, Component component, bool *narrow, Error *error);

/* Gives the component's vertices the positions of its run, in an elimination order of little fill
 * and height that is a postorder of its bags. `position` spans the whole graph. */
bool component_order(const CsrGraph *csr, Component component, uint32_t *position, Error *error);

#endif
