/* A tree of a problem, made from a set of vertices: their least spanning tree, less the branches
 * that hold no terminal. Every heuristic ends by naming such a set. */
#ifndef STEIN_BOUNDED_SPAN_H
#define STEIN_BOUNDED_SPAN_H

#include "src/base/heap.h"
#include "src/base/scratch.h"
#include "src/local/instance/problem.h"

typedef struct {
    bool *inside;       /* [vertices] */
    uint32_t *order;    /* [count] the tree's vertices, each after its parent; first a terminal */
    uint32_t *via;      /* [vertices] the edge to the parent */
    uint32_t *children; /* [vertices] how many */
    uint32_t count;
    Cost cost; /* COST_INFINITE if the set does not connect the terminals */
} Span;

/* Room for the heuristics on one problem. */
typedef struct {
    Run *run;
    const Problem *problem;
    Scratch scratch;
    Heap heap;  /* of vertices; empty between calls */
    Span tree;  /* the outcome of the latest heuristic */
    Span trial; /* where local search tries a change */
} Workshop;

/* Must be followed by workshop_close, also after a failure. */
bool workshop_open(Run *run, const Problem *problem, Workshop *shop);
void workshop_close(Workshop *shop);

/* Fills the span from its `inside`, which holds the terminals, and narrows that to the tree. */
void span_connect(Workshop *shop, Span *span);

/* Connects the trial, and makes it the tree if it is cheaper. Returns whether it was. */
bool workshop_try(Workshop *shop);

/* Makes the tree the run's best if it beats it. */
bool workshop_offer(Workshop *shop);

static inline uint32_t span_parent(const Problem *problem, const Span *span, uint32_t vertex) {
    return problem_other_end(problem, span->via[vertex], vertex);
}

#endif
