/* Dijkstra's algorithm for one subset of the terminals: it extends the subset's merged labels along
 * edges, and stops once no label that may be needed is waiting. O(m log n) at worst, and usually
 * only the surroundings of the subset. */
#ifndef STEIN_PRUNED_SUBSET_SEARCH_H
#define STEIN_PRUNED_SUBSET_SEARCH_H

#include "src/base/heap.h"
#include "src/local/pruned/label.h"
#include "src/local/pruned/rest_bound.h"

/* What the search knows of a vertex. A cost that is not live still shows that dearer labels are not
 * needed, so such vertices spread too, for as long as live ones are waiting. */
typedef struct {
    Cost cost;            /* of some tree on the subset and this vertex; COST_INFINITE if none */
    uint32_t left, right; /* of a merged label; else `left` is the vertex it grew from */
    bool is_merged;
    bool is_live;    /* may be needed */
    bool is_outside; /* a terminal that is not in the subset */
    uint32_t count;  /* of an outside terminal, its settled neighbours; later, the label's number */
} VertexState;

/* A vertex of a label's tree. */
typedef struct {
    uint32_t label;
    Cost run;     /* the length of the key path above it, so far */
    Cost stretch; /* the longest stretch of one key path between it and the label's vertex */
} Visit;

typedef struct {
    Run *run;
    const Subproblem *problem;
    Labels *labels;
    RestBound rest_bound;
    Heap heap;
    VertexState *vertices; /* [vertices] */
    uint32_t *touched;     /* [vertices] those with a cost */
    uint32_t *settled;     /* [vertices] by cost */
    uint32_t touched_count, settled_count;
    uint32_t waiting; /* live vertices in the heap */
    Cost budget;      /* of the whole tree */
    Cost limit;       /* no dearer label is needed */
    VECTOR(Visit) visits;
} SubsetSearch;

/* Must be followed by subset_search_free, also after a failure. */
bool subset_search_take(SubsetSearch *dijkstra, Scratch *scratch, Run *run,
                        const Subproblem *problem, const Dual *dual, Labels *labels);
void subset_search_free(SubsetSearch *dijkstra);

/* One subset: begin, seed at most once a vertex, spread, and keep. */
void subset_search_begin(SubsetSearch *dijkstra, const SubsetPool *subsets, uint32_t subset);
void subset_search_seed(SubsetSearch *dijkstra, Label merged);
bool subset_search_spread(SubsetSearch *dijkstra);
/* Appends the labels that are still live, and clears the search. */
bool subset_search_keep(SubsetSearch *dijkstra, uint32_t subset);

/* Lists in `visits` the labels that the merged one at a vertex is made of. */
bool subset_search_walk(SubsetSearch *dijkstra, uint32_t vertex);

#endif
