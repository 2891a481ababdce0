/* The distances that the reductions ask for: from each vertex to its three nearest terminals, which
 * takes a run of Dijkstra's algorithm each, and from one vertex to those around it, in a bounded
 * number of steps. */
#ifndef STEIN_REDUCE_PROXIMITY_H
#define STEIN_REDUCE_PROXIMITY_H

#include "src/local/instance/voronoi.h"

enum { PROXIMITY_DEPTH = 3 };

typedef struct {
    Run *run;
    const Subproblem *problem;
    Scratch scratch;
    Heap heap;
    uint32_t depth;
    Nearest *nearest[PROXIMITY_DEPTH]; /* [depth][vertices] the nearest terminal, the next, ... */
    Bottlenecks forest;                /* of the terminals, once proximity_span has filled it */
    Cost *probed;                      /* [vertices] by the latest probe; else COST_INFINITE */
    uint32_t *reached, reached_count;
} Proximity;

/* Must be followed by proximity_close, also after a failure. */
bool proximity_open(Run *run, const Subproblem *problem, uint32_t depth, Proximity *proximity);
bool proximity_span(Proximity *proximity);
void proximity_close(Proximity *proximity);

/* The special distance of two vertices is the least, over the paths between them, of the longest
 * stretch between terminals. Returns an upper bound on it, or `limit` if that is less. */
Cost proximity_special_distance(const Proximity *proximity, uint32_t a, uint32_t b, Cost limit);

/* A search of bounded effort for paths of up to `radius` that do not pass `avoided`. */
void proximity_probe(Proximity *proximity, uint32_t source, uint32_t avoided, Cost radius);

#endif
