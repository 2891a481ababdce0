/* The order in which tables are joined: a binary forest whose leaves are the edges.
 *
 * Eliminating a vertex joins all the tables that hold it. A table's boundary is the vertices with
 * edges both inside and outside it, so it lies within a bag; any other vertex is forgotten at once.
 * A schedule has O(m) steps, each with its boundary. */
#ifndef STEIN_PARTITION_SCHEDULE_H
#define STEIN_PARTITION_SCHEDULE_H

#include "src/local/instance/instance.h"

enum {
    JOIN_SLOTS = 32,     /* the most vertices that the two sides of a join may have in all */
    SCHEDULE_SLOTS = 40, /* the same while planning, since rotations may yet narrow a join */
};

typedef struct {
    uint32_t left, right; /* steps; in a leaf, NO_INDEX and its edge (NO_INDEX for no edge) */
    uint32_t vertex;      /* whose bag this step belongs to */
    uint32_t size, room;  /* of the boundary, and of its place in `boundaries` */
    uint32_t first;       /* into `boundaries` */
} Step;

/* Empty when zeroed. */
typedef struct Schedule {
    VECTOR(Step) steps;
    Indices roots;
    Indices boundaries; /* each ascending */
    bool too_wide;      /* and so unfinished */
} Schedule;

/* Where the tables of a vertex's bag are made. */
typedef struct {
    uint32_t stage, shard;
} Site;

/* `order` has every vertex once. The caller frees the schedule, also after a failure. */
bool schedule_build(Schedule *schedule, const Instance *instance, const uint32_t *order,
                    Error *error);
bool schedule_copy(Schedule *copy, const Schedule *schedule, Error *error);
void schedule_free(Schedule *schedule);

/* Fills `joins`, which starts empty, each after the two steps that it joins. */
bool schedule_list_joins(const Schedule *schedule, Indices *joins, Error *error);

static inline bool step_is_leaf(const Step *step) {
    return step->left == NO_INDEX;
}

typedef struct {
    const uint32_t *vertices;
    uint32_t size;
} Boundary;

static inline Boundary schedule_boundary(const Schedule *schedule, uint32_t step) {
    const Step *at = &schedule->steps.items[step];
    return (Boundary){schedule->boundaries.items + at->first, at->size};
}

static inline uint32_t boundary_overlap(Boundary a, Boundary b) {
    uint32_t shared = 0;
    for (uint32_t i = 0, j = 0; i < a.size && j < b.size;) {
        uint32_t x = a.vertices[i], y = b.vertices[j];
        shared += x == y;
        i += x <= y;
        j += y <= x;
    }
    return shared;
}

#endif
