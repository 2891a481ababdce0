/* What the steps of solving one instance share: the effort spent, the best tree so far, and what
 * the edges of reduced graphs stand for. */
#ifndef STEIN_INSTANCE_RUN_H
#define STEIN_INSTANCE_RUN_H

#include "src/base/random.h"
#include "src/local/instance/instance.h"

/* A set of the instance's edges. Below the number of edges it is that one edge; from there on, an
 * entry of `unions`. */
typedef uint32_t Bundle;
#define EMPTY_BUNDLE NO_INDEX

typedef struct {
    Bundle left, right;
} BundleUnion;

typedef struct {
    Error *error;
    Limits limits;
    Random random;
    uint64_t steps, step_cap; /* work ends when they meet */
    uint64_t next_look;       /* the step at which to read the clock again */
    bool is_late;
    uint32_t edge_count; /* of the instance */
    VECTOR(BundleUnion) unions;
    /* The instance's edges in the best tree; they may repeat or close cycles, at a cost. */
    Indices best_edges;
    Cost best_cost;
} Run;

/* A look at an edge is one step; a turn through a heap counts as this many. */
enum { HEAP_STEPS = 12 };

bool run_check_clock(Run *run);

/* Whether the deadline or the cap has passed. Cheap enough for inner loops. */
static inline bool run_is_over(Run *run) {
    return run->steps >= run->step_cap ||
           (run->steps >= run->next_look ? run_check_clock(run) : run->is_late);
}

static inline uint64_t run_steps_left(const Run *run) {
    return run->steps < run->step_cap ? run->step_cap - run->steps : 0;
}

/* Allows at most `steps` more. Returns the former cap, for the caller to put back. */
uint64_t run_allow(Run *run, uint64_t steps);

/* Adds `other` to `*bundle`. */
bool run_unite(Run *run, Bundle *bundle, Bundle other);
/* Appends the edges of a bundle to the best tree's. */
bool run_unfold(Run *run, Bundle bundle);

void run_free(Run *run);

#endif
