/* The distance from each terminal to each stop, and the bounds that follow from them. A shortest
 * path goes up the arcs and then down, so those of the stops alone give the true distances. */
#ifndef STEIN_CLIMB_BOUNDS_H
#define STEIN_CLIMB_BOUNDS_H

#include "src/sharded/climb/paths.h"

typedef struct {
    uint32_t tail, head; /* stops */
    Cost weight;
} StopArc;

typedef struct {
    uint32_t first, end;
} ArcRange;

/* The same on every rank, until a climb lowers `upper`. Empty when zeroed. */
typedef struct {
    const Paths *paths;
    Cost upper;            /* at least the optimum; COST_INFINITE only if no tree exists */
    VECTOR(Cost) distance; /* [stops][terminals] */
    VECTOR(Cost) between;  /* [terminals][terminals] */
    Buffer in_reach;       /* [stops] whether a tree within `upper` can hold the vertex */
    VECTOR(StopArc) arcs;  /* those that are not spare */
    VECTOR(ArcRange) arcs_of;
    Buffer gathered;
} ClimbBounds;

/* What climb_bounds_compute will take on each rank. */
uint64_t climb_bounds_bytes(const Paths *paths);

/* Collective. */
bool climb_bounds_compute(ClimbBounds *bounds, const Paths *paths, Error *error);
void climb_bounds_free(ClimbBounds *bounds);

static inline const Cost *climb_bounds_distances(const ClimbBounds *bounds, uint32_t stop) {
    return bounds->distance.items + (size_t)stop * bounds->paths->terminal_count;
}

/* A piece of a tree, as far as the bounds care. */
typedef struct {
    Terminals terminals;
    const uint32_t *leaves; /* stops, from each of which the tree goes on to another terminal */
    uint32_t leaf_count;
    uint32_t open_end; /* a stop from which it may go on, or NO_INDEX */
    Cost bypass;       /* at least the cost of joining the leaves and the open end */
} PieceShape;

/* The most that the piece can cost if it is part of an optimal tree; false if it cannot be. */
bool climb_bounds_ceiling(const ClimbBounds *bounds, const PieceShape *piece, Cost *ceiling);

#endif
