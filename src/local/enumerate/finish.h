/* Finds the best way to finish a sapling's unfinished path, by A* over (vertex, groups to go).
 *
 * Only the path itself must keep clear of the sapling: a branch that crossed either would be
 * cheaper from the crossing on. So branches cost what the guide says, and the result is the cost of
 * the cheapest tree that the sapling can grow into, provided that the guide knows of the bans. */
#ifndef STEIN_ENUMERATE_FINISH_H
#define STEIN_ENUMERATE_FINISH_H

#include "src/base/id_map.h"
#include "src/local/enumerate/frontier.h"
#include "src/local/enumerate/sapling.h"

typedef struct {
    Cost cost;
    Neighbour step; /* to its vertex; the edge is NO_INDEX at a start and where a branch forks */
    uint32_t before;
    GroupSet to_go; /* for branches off the rest of the path */
    bool settled;
} Waypoint;

/* Reusable; empty when zeroed. */
typedef struct {
    /* The caller sets these. The sapling must be priced by `branch_rows`. */
    Arena *arena;
    const Sapling *sapling;
    const Cost *const *rows, *const *branch_rows; /* without bans, and with or without */
    Cost limit;                                   /* the search does not look past this cost */

    Cost cost;              /* the least; or a lower bound on it, past the limit */
    VECTOR(Neighbour) path; /* from its end back to the tip, if the cost is within the limit */

    VECTOR(Waypoint) waypoints;
    IdMap known;
    Frontier frontier;
} Finisher;

bool finish_path(Finisher *finisher, Error *error);
void finisher_free(Finisher *finisher);

#endif
