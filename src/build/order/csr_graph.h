/* A graph without weights that one shard holds whole, in compressed sparse rows, as METIS wants
 * it. Each function takes linear time. */
#ifndef STEIN_ORDER_CSR_GRAPH_H
#define STEIN_ORDER_CSR_GRAPH_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* METIS counts in 32 bits, and sizes some of its arrays at several times the graph. */
enum { CSR_SIZE_LIMIT = 1 << 29 };

/* No loops or parallel arcs, and every arc has a reverse of the same strength. */
typedef struct {
    uint32_t count;
    uint32_t *first;    /* [count + 1] */
    uint32_t *head;     /* [arcs] */
    uint32_t *strength; /* [arcs]; NULL if 1 each */
} CsrGraph;

/* A run of vertices that is a connected component. */
typedef struct {
    uint32_t first, count;
    uint32_t widest_level; /* of a breadth-first search from its first vertex */
} Component;

typedef VECTOR(Component) Components;

static inline uint32_t csr_arcs(const CsrGraph *csr) {
    return csr->first[csr->count];
}

/* After a failure of any function here, csr_free is still allowed. */
bool csr_create(CsrGraph *csr, uint32_t count, size_t arcs, bool strengths, Error *error);
void csr_free(CsrGraph *csr);

/* Makes a proper graph of one with strengths whose arcs may lack their reverses. */
bool csr_symmetrise(CsrGraph *csr, Error *error);

/* Renumbers the vertices breadth first, which puts each component in one run and neighbours close
 * together in memory. `former` receives the old number of each vertex. */
bool csr_renumber(CsrGraph *csr, uint32_t *former, Components *components, Error *error);

/* A copy of one component, without strengths. */
bool csr_extract(const CsrGraph *csr, Component component, CsrGraph *copy, Error *error);

#endif
