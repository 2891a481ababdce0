/* Dijkstra's algorithm for one subset of the terminals, from its merged labels. */
#ifndef STEIN_PRUNED_WAVE_H
#define STEIN_PRUNED_WAVE_H

#include "src/base/heap.h"
#include "src/local/pruned/label.h"
#include "src/local/pruned/rest_bound.h"

/* What the wave knows of a vertex. A cost that is not live still shows that dearer labels are not
 * needed, so such vertices spread too, for as long as live ones are waiting. */
typedef struct {
    Cost cost;            /* of some tree on the subset and this vertex; COST_INFINITE if none */
    uint32_t left, right; /* of a merged label; else `left` is the vertex it grew from */
    bool is_merged;
    bool is_live;    /* may be needed */
    bool is_outside; /* a terminal that is not in the subset */
    uint32_t count;  /* of an outside terminal, its settled neighbours; later, the label's number */
} Spot;

/* A vertex of a label's tree. */
typedef struct {
    uint32_t label;
    Cost run;    /* the length of the key path above it, so far */
    Cost relief; /* the longest stretch of one key path between it and the label's vertex */
} Visit;

typedef struct {
    Run *run;
    const Problem *problem;
    Labels *labels;
    RestBound rest_bound;
    Heap heap;
    Spot *spots;       /* [vertices] */
    uint32_t *touched; /* [vertices] those with a cost */
    uint32_t *settled; /* [vertices] by cost */
    uint32_t touched_count, settled_count;
    uint32_t waiting; /* live vertices in the heap */
    Cost budget;      /* of the whole tree */
    Cost limit;       /* no dearer label is needed */
    VECTOR(Visit) visits;
} Wave;

/* Must be followed by wave_free, also after a failure. */
bool wave_take(Wave *wave, Scratch *scratch, Run *run, const Problem *problem, const Dual *dual,
               Labels *labels);
void wave_free(Wave *wave);

/* One subset: begin, seed at most once a vertex, spread, and keep. */
void wave_begin(Wave *wave, const SubsetPool *subsets, uint32_t subset);
void wave_seed(Wave *wave, Label merged);
bool wave_spread(Wave *wave);
/* Appends the labels that are still live, and clears the wave. */
bool wave_keep(Wave *wave, uint32_t subset);

/* Lists in `visits` the labels that the merged one at a vertex is made of. */
bool wave_walk(Wave *wave, uint32_t vertex);

#endif
