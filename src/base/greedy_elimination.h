/* The minimum degree and minimum fill heuristics for an elimination order. Each step removes the
 * vertex with the fewest neighbours, or with the fewest pairs of neighbours that are not adjacent,
 * and makes its neighbours a clique. The caller takes one step at a time, and may stop at any.
 *
 * A step of width w takes O(w^2 + w log n) by degree, and O(w^3) by fill. Only the neighbours of
 * the vertex get a new score, so a fill that has fallen elsewhere may be noticed late. */
#ifndef STEIN_BASE_GREEDY_ELIMINATION_H
#define STEIN_BASE_GREEDY_ELIMINATION_H

#include "src/base/heap.h"
#include "src/base/id_map.h"
#include "src/base/memory.h"

typedef struct {
    bool by_fill;
    uint64_t seed; /* breaks ties at random, unless it is GREEDY_SHALLOW */
    uint32_t max_width;
} GreedyRule;

/* Ties go to the vertex with the lowest tree of bags below it. */
#define GREEDY_SHALLOW UINT64_MAX

typedef struct {
    uint32_t degree;     /* NO_INDEX once eliminated */
    uint32_t height;     /* of the bags below */
    uint32_t first_link; /* eliminated neighbours are unlinked only when the list is read */
} GreedyVertex;

typedef struct {
    uint32_t vertex, next;
} GreedyLink;

typedef struct {
    GreedyRule rule;
    uint32_t count;
    GreedyVertex *vertices; /* [count] */
    VECTOR(GreedyLink) links;
    IdMap pairs;         /* the set of all edges so far, with the fill */
    uint64_t edges_left; /* between vertices that are not eliminated */
    Heap queue;          /* a key may be too low: it is checked when it comes first */
    uint32_t *bag;       /* [2 * max_width] the neighbours of one vertex, and of one being scored */
    bool has_begun;
} GreedyElimination;

/* A graph without edges. After any failure, greedy_close is still needed. */
bool greedy_open(GreedyElimination *graph, uint32_t count, GreedyRule rule, Error *error);
void greedy_close(GreedyElimination *graph);

/* Before the first step. The ends differ; an edge that is there already is ignored. */
bool greedy_connect(GreedyElimination *graph, uint32_t a, uint32_t b, Error *error);

/* Eliminates the best vertex. Gives NO_INDEX if all that are left are wider than allowed. */
bool greedy_step(GreedyElimination *graph, uint32_t *vertex, Error *error);

#endif
