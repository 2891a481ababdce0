/* Finds the best way to finish a partial tree's unfinished path, by A* over (vertex, groups to go).
 *
 * Only the path itself must keep clear of the partial tree: a branch that crossed either would be
 * cheaper from the crossing on. So branches cost what the cost table says, and the result is the
 * cost of the cheapest tree that the partial tree can grow into, provided that the cost table knows
 * of the bans. It visits at most 2^k n states, and on a shortest path few. */
#ifndef STEIN_ENUMERATE_PATH_SEARCH_H
#define STEIN_ENUMERATE_PATH_SEARCH_H

#include "src/base/id_map.h"
#include "src/local/enumerate/frontier.h"
#include "src/local/enumerate/partial_tree.h"

typedef struct {
    Cost cost;
    Neighbour step; /* to its vertex; the edge is NO_INDEX at a start and where a branch forks */
    uint32_t before;
    GroupSet to_go; /* for branches off the rest of the path */
    bool settled;
} PathState;

/* Reusable; empty when zeroed. */
typedef struct {
    /* The caller sets these. The partial tree must be priced by `branch_rows`. */
    ListingGraph *graph;
    const PartialTree *partial;
    const Cost *const *rows, *const *branch_rows; /* with the bans or without */
    Cost limit;                                   /* the search does not look past this cost */

    Cost cost;              /* the least; or a lower bound on it, past the limit */
    VECTOR(Neighbour) path; /* from its end back to the tip, if the cost is within the limit */

    VECTOR(PathState) states;
    IdMap known;
    Frontier frontier;
} PathSearch;

bool path_search_run(PathSearch *paths, Error *error);
void path_search_free(PathSearch *paths);

#endif
