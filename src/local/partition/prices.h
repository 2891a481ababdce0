/* What it costs at most to rejoin two vertices of a tree that has fallen apart between them.
 *
 * Every terminal is in one of the pieces, so of a path that runs through terminals only one stretch
 * from terminal to terminal need be bought. The price is the longest stretch of the best path
 * found: an upper bound on the bottleneck Steiner distance. */
#ifndef STEIN_PARTITION_PRICES_H
#define STEIN_PARTITION_PRICES_H

#include "src/local/instance/voronoi.h"
#include "src/local/partition/demands.h"
#include "src/local/partition/schedule.h"

typedef struct {
    Cost between[JOIN_SLOTS][JOIN_SLOTS]; /* by slot; COST_INFINITE if no path is known */
} Prices;

/* Empty when zeroed. */
typedef struct {
    Problem problem; /* borrows its edges and terminals */
    Scratch scratch;
    Nearest *nearest; /* [vertices] among the terminals */
    Bottlenecks bottlenecks;
    Cost *distance;    /* [vertices]; COST_INFINITE between searches */
    uint32_t *reached; /* [vertices] */
    Heap queue;
} Pricer;

/* The caller closes it, also after a failure. */
bool pricer_open(Pricer *pricer, const Instance *instance, const Demands *demands, Error *error);
void pricer_close(Pricer *pricer);

/* Looks at no more than about `effort` edges from each vertex. */
void pricer_quote(Pricer *pricer, Boundary boundary, size_t effort, Prices *prices);

#endif
