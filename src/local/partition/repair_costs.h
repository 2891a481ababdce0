/* What it costs at most to rejoin two vertices of a tree that has fallen apart between them.
 *
 * Every terminal is in one of the pieces, so of a path that runs through terminals only one stretch
 * from terminal to terminal need be bought. The price is the longest stretch of the best path
 * found: an upper bound on the bottleneck Steiner distance. Opening takes O(m log n), and each
 * boundary then a search of bounded effort from each of its vertices. */
#ifndef STEIN_PARTITION_REPAIR_COSTS_H
#define STEIN_PARTITION_REPAIR_COSTS_H

#include "src/local/instance/voronoi.h"
#include "src/local/partition/requirements.h"
#include "src/local/partition/schedule.h"

typedef struct {
    Cost between[JOIN_SLOTS][JOIN_SLOTS]; /* by slot; COST_INFINITE if no path is known */
    Cost of_vertex[JOIN_SLOTS];           /* for holding it at all; the caller fills these */
} RepairCosts;

/* Empty when zeroed. */
typedef struct {
    Subproblem problem; /* borrows its edges and terminals */
    Scratch scratch;
    Nearest *nearest; /* [vertices] among the terminals */
    Bottlenecks bottlenecks;
    Cost *distance;    /* [vertices]; COST_INFINITE between searches */
    uint32_t *reached; /* [vertices] */
    Heap queue;
} RepairSearch;

/* An edge also counts the costs of its ends, shifted left. The caller closes it, also after a
 * failure. */
bool repair_search_open(RepairSearch *repair_search, const Instance *instance,
                        const Requirements *requirements, uint32_t shift, Error *error);
void repair_search_close(RepairSearch *repair_search);

/* Looks at no more than about `effort` edges from each vertex. */
void repair_search_run(RepairSearch *repair_search, Boundary boundary, size_t effort,
                       RepairCosts *repair_costs);

#endif
