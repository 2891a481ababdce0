/* A quick proof that a graph is wide, in one pass over its arcs.
 *
 * Contracting an edge never raises the treewidth, and a graph of treewidth w has a vertex of degree
 * at most w. So if connected clusters of the vertices each touch more than w others, every order of
 * elimination has a width above w. Large social graphs tend to have such clusters. */
#ifndef STEIN_ORDER_DENSE_MINOR_H
#define STEIN_ORDER_DENSE_MINOR_H

#include "src/build/order/csr_graph.h"

/* If `*found`, the treewidth exceeds `width`; otherwise nothing is known. The search does best on a
 * connected graph that is numbered breadth first. */
bool find_dense_minor(const CsrGraph *csr, uint32_t width, bool *found, Error *error);

#endif
