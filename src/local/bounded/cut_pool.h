/* A pool of cuts with fractional prices. The cuts come in chains, each cut inside the next, and an
 * arc enters a run of consecutive cuts of a chain. So a chain takes 12 bytes for each arc that
 * enters it, however many cuts it has. */
#ifndef STEIN_BOUNDED_CUT_POOL_H
#define STEIN_BOUNDED_CUT_POOL_H

#include "src/local/bounded/dual.h"

/* An arc that enters the cuts from `first` up to `end`. */
typedef struct {
    uint32_t place; /* in the adjacency of its head */
    uint32_t first, end;
} PoolArc;

typedef VECTOR(PoolArc) PoolArcs;

typedef struct {
    uint32_t owner; /* the vertex whose prize pays for it, or a terminal */
    double price;
} PoolCut;

typedef struct {
    Run *run;
    const Subproblem *problem;
    uint32_t root; /* a terminal */
    Cost scale;    /* of the duals that it makes */
    PoolArcs arcs;
    PoolArcs holdings; /* the cuts that hold a vertex, which stands in `place` */
    VECTOR(PoolCut) cuts;
    size_t room; /* for arcs */
    Scratch scratch;
    uint32_t *level; /* [vertices] the first cut of the chain at hand that holds it; or NO_INDEX */
} CutPool;

/*  The caller closes the pool, also after a failure. */
bool cut_pool_open(CutPool *pool, Run *run, const Subproblem *problem, uint32_t root);
void cut_pool_close(CutPool *pool);

/* Adds the moat's cuts, with `share` of their prices, if there is room for them. */
bool cut_pool_add(CutPool *pool, const Moat *moat, double share);

/* Drops the cuts whose price is 0. */
bool cut_pool_compact(CutPool *pool);

#endif
