/* The edges of an instance, listed at both their ends. That is the compressed sparse row form: it
 * is built in O(n + m) time, and takes 4 bytes a vertex and 32 an edge. */
#ifndef STEIN_INSTANCE_ADJACENCY_H
#define STEIN_INSTANCE_ADJACENCY_H

#include "src/local/instance/instance.h"

typedef struct {
    uint32_t to;
    uint32_t edge; /* its position in the instance's edges */
    Cost weight;
} Neighbour;

/* Empty when zeroed. */
typedef struct {
    uint32_t vertex_count;
    uint32_t *first;       /* [vertex_count + 1] into `neighbours` */
    Neighbour *neighbours; /* [2 * edges], each vertex's in the order of the edges */
} Adjacency;

/* Fails with ERROR_LIMIT from 2^31 edges on. The caller frees it, also after a failure. */
bool adjacency_build(Adjacency *adjacency, const Instance *instance, Error *error);
void adjacency_free(Adjacency *adjacency);

static inline const Neighbour *neighbours_begin(const Adjacency *adjacency, uint32_t vertex) {
    return adjacency->neighbours + adjacency->first[vertex];
}

static inline const Neighbour *neighbours_end(const Adjacency *adjacency, uint32_t vertex) {
    return adjacency->neighbours + adjacency->first[vertex + 1];
}

static inline uint32_t adjacency_degree(const Adjacency *adjacency, uint32_t vertex) {
    return adjacency->first[vertex + 1] - adjacency->first[vertex];
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `next` is the name of a new variable */
#define FOR_NEIGHBOURS(next, adjacency, vertex)                                                    \
    for (const Neighbour *next = neighbours_begin((adjacency), (vertex)),                          \
                         *next##_end = neighbours_end((adjacency), (vertex));                      \
         next < next##_end; next++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
