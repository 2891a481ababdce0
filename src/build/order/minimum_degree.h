/* Elimination by minimum degree, given up as soon as the fill stops being modest. */
#ifndef STEIN_ORDER_MINIMUM_DEGREE_H
#define STEIN_ORDER_MINIMUM_DEGREE_H

#include "src/build/order/csr_graph.h"

/* Lists the vertices in `order`, which is complete only if `*modest`. Either way the work is at
 * most a constant times the size of the graph. */
bool order_by_minimum_degree(const CsrGraph *csr, uint32_t *order, bool *modest, Error *error);

#endif
