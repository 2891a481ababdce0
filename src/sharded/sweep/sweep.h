/* The sweep: Dreyfus and Wagner's recurrence over the decomposition. d[X][v] is the cheapest tree
 * on the terminal subset X and the vertex v. For each size of X it merges two smaller subsets at
 * every vertex, and then relaxes the arcs up the bags, through the core and down again, with one
 * SIMD lane for each subset.
 *
 * For k terminals, on the n vertices and m arcs that the bounds leave, that is O(3^k n + 2^k m)
 * lane operations and O(2^k n) memory. It serves any graph. On a large narrow one, refine.h and
 * clusters.h first drop nearly all bags and most subsets. */
#ifndef STEIN_SWEEP_SWEEP_H
#define STEIN_SWEEP_SWEEP_H

#include "src/query/context.h"
#include "src/sharded/sweep/subsets.h"

typedef struct Sweep Sweep;

/* Local. Borrows the context, and takes no memory of the size of the graph before a sweep runs. */
Sweep *sweep_create(const QueryContext *context, Error *error);
void sweep_destroy(Sweep *sweep);
/* Local: touches the memory that queries of a few terminals will use, if the graph is small. */
bool sweep_warm(Sweep *sweep, Error *error);
/* Local, between queries: gives back the rows and tables. */
void sweep_shed(Sweep *sweep);

/* Local: the bytes that a sweep takes over all ranks if its bounds prune little. */
double sweep_bytes(const Sweep *sweep, uint32_t groups);

/* Collective. Spreads the single terminals, which is cheap and settles the size of the rest. That
 * takes about `*seconds` on one core, a figure that does not depend on the number of ranks; it may
 * be NULL. At most MAX_SWEEP_GROUPS groups. The query's known_cost is the first upper bound, and
 * the sweep still finds a tree of its own. */
bool sweep_begin(Sweep *sweep, const Query *query, double *seconds, Error *error);

/* Collective. Goes on from sweep_begin for the same query, and fills the tree, whose cost is
 * infinite if none exists. ERROR_LIMIT past the query's memory limit or deadline. The forecast is a
 * guess only where subtrees are closed, and there it gives up past the query's effort, with an
 * infinite cost and a lower bound of 0. */
bool sweep_finish(Sweep *sweep, const Query *query, Tree *tree, Error *error);

static inline bool sweep_solve(Sweep *sweep, const Query *query, Tree *tree, Error *error) {
    return sweep_begin(sweep, query, NULL, error) && sweep_finish(sweep, query, tree, error);
}

/* What this rank did for the last query. */
typedef struct {
    uint64_t tables_sent;
    /* Rows, table and arcs of the passes over subsets, each counted once a pass, outside the core.
     * It is the least that memory must move for a table that no cache holds. */
    uint64_t bytes_streamed;
    uint32_t rounds; /* of refine.h */
} SweepTally;

SweepTally sweep_tally(const Sweep *sweep);

/* For tests, whose graphs are too small for refine.h to pay: closes the subtrees of up to that many
 * nodes, and runs its rounds whatever they cost. 0 restores the usual choice. */
void sweep_always_refine(Sweep *sweep, uint32_t largest_closed);

/* Collective: fills `sides` as an Answer has them. For any number of groups. */
bool sweep_sides(Sweep *sweep, const Groups *groups, Indices *sides, Error *error);

#endif
