/* The structure of a graph that one shard holds whole, laid out as METIS wants it. */
#ifndef STEIN_ORDER_OUTLINE_H
#define STEIN_ORDER_OUTLINE_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* METIS counts in 32 bits, and sizes some of its arrays at several times the graph. */
enum { OUTLINE_LIMIT = 1 << 29 };

/* No loops or parallel arcs, and every arc has a reverse of the same strength. */
typedef struct {
    uint32_t count;
    uint32_t *first;    /* [count + 1] */
    uint32_t *head;     /* [arcs] */
    uint32_t *strength; /* [arcs]; NULL if 1 each */
} Outline;

/* A run of vertices that is a connected component. */
typedef struct {
    uint32_t first, count;
    uint32_t widest_level; /* of a breadth-first search from its first vertex */
} Component;

typedef VECTOR(Component) Components;

static inline uint32_t outline_arcs(const Outline *outline) {
    return outline->first[outline->count];
}

/* After a failure of any function here, outline_free is still allowed. */
bool outline_create(Outline *outline, uint32_t count, size_t arcs, bool strengths, Error *error);
void outline_free(Outline *outline);

/* Makes a proper outline of one with strengths whose arcs may lack their reverses. */
bool outline_symmetrise(Outline *outline, Error *error);

/* Renumbers the vertices breadth first, which puts each component in one run and neighbours close
 * together in memory. `former` receives the old number of each vertex. */
bool outline_renumber(Outline *outline, uint32_t *former, Components *components, Error *error);

/* A copy of one component, without strengths. */
bool outline_extract(const Outline *outline, Component component, Outline *copy, Error *error);

#endif
