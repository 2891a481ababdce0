/* The distance from each terminal to each path bag, and the bounds on the tree and on its pieces
 * that follow from them. A shortest path goes up the arcs and then down, so the arcs of the path
 * bags alone give the true distances. O(k) steps for each such arc, and O(k^2) for each bound. */
#ifndef STEIN_CLIMB_BOUNDS_H
#define STEIN_CLIMB_BOUNDS_H

#include "src/sharded/climb/paths.h"

typedef struct {
    uint32_t tail, head; /* path bags */
    Cost weight;
} PathArc;

typedef struct {
    uint32_t first, end;
} ArcRange;

/* The same on every rank, until a climb lowers `upper`. Empty when zeroed. */
typedef struct {
    const Paths *paths;
    Cost upper;            /* at least the optimum; COST_INFINITE only if no tree exists */
    VECTOR(Cost) distance; /* [path bags][terminals] */
    VECTOR(Cost) between;  /* [terminals][terminals] */
    Buffer can_hold;       /* [path bags] whether a tree of cost <= upper can hold the vertex */
    VECTOR(PathArc) arcs;  /* those that are not spare */
    VECTOR(ArcRange) arcs_of;
    Buffer gathered;
} ClimbBounds;

/* What climb_bounds_compute will take on each rank. */
uint64_t climb_bounds_bytes(const Paths *paths);

/* Collective. */
bool climb_bounds_compute(ClimbBounds *bounds, const Paths *paths, Error *error);
void climb_bounds_free(ClimbBounds *bounds);

static inline const Cost *climb_bounds_distances(const ClimbBounds *bounds, uint32_t path_bag) {
    return bounds->distance.items + (size_t)path_bag * bounds->paths->terminal_count;
}

/* What the bounds need to know of a piece of a tree. */
typedef struct {
    Terminals terminals;
    const uint32_t *leaves; /* path bags; from each the tree goes on to another terminal */
    uint32_t leaf_count;
    uint32_t open_end; /* a path bag from which it may go on, or NO_INDEX */
    Cost rejoin_cost;  /* of some tree on the leaves and the open end */
} PieceShape;

/* The most that the piece can cost if it is part of an optimal tree; false if it cannot be. */
bool climb_bounds_piece_limit(const ClimbBounds *bounds, const PieceShape *piece, Cost *limit);

#endif
