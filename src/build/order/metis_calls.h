/* Separators, graph partitions and nested dissection from METIS, which is kept from the inputs
 * on which it prints, crashes or overflows. */
#ifndef STEIN_ORDER_METIS_CALLS_H
#define STEIN_ORDER_METIS_CALLS_H

#include "src/build/order/csr_graph.h"

/* Covers the graph too. */
static inline uint64_t metis_bytes(uint64_t vertices, uint64_t arcs) {
    return 128 * vertices + 48 * arcs;
}

enum { SIDE_LEFT, SIDE_RIGHT, SIDE_SEPARATOR };

/* Finds a small separator between two sides of about equal mass. Lower scores are better. */
bool metis_separate(const CsrGraph *csr, const uint32_t *mass, uint32_t seed, uint32_t *side,
                    uint64_t *score, Error *error);

/* The same for a band across a larger graph. `tie` says which side lies beyond each vertex, or is
 * SIDE_SEPARATOR for none. The score is the separator's size; UINT64_MAX if none was found. */
bool metis_separate_band(const CsrGraph *band, const uint32_t *tie, uint32_t seed, uint32_t *side,
                         uint64_t *score, Error *error);

/* Divides the vertices into parts of about equal mass, cutting little strength. If `nested`, parts
 * come from repeated halving, and each half has consecutive numbers. */
bool metis_divide(const CsrGraph *csr, const uint32_t *mass, uint32_t parts, bool nested,
                  uint32_t *part, Error *error);

/* Lists the vertices of a connected graph in a nested dissection order. */
bool metis_dissect(const CsrGraph *csr, uint32_t *order, Error *error);

#endif
