/* What the steps of solving one instance share: the effort spent, the best tree so far, and what
 * the edges of reduced graphs stand for. */
#ifndef STEIN_INSTANCE_RUN_H
#define STEIN_INSTANCE_RUN_H

#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/local/instance/instance.h"

/* A set of the instance's edges. Below the number of edges it is that one edge; from there on, an
 * entry of `unions`. */
typedef uint32_t EdgeSet;
#define EMPTY_EDGE_SET NO_INDEX

typedef struct {
    EdgeSet left, right;
} EdgeSetUnion;

typedef struct {
    Error *error;
    Limits limits;
    Random random;
    uint64_t steps, step_cap; /* work ends when they meet */
    DeadlinePoll clock;
    uint32_t edge_count; /* of the instance */
    VECTOR(EdgeSetUnion) unions;
    /* The instance's edges in the best tree; they may repeat or close cycles, at a cost. */
    Indices best_edges;
    Cost best_cost;
} Run;

/* A look at an edge is one step; a turn through a heap counts as this many. */
enum { HEAP_STEPS = 12 };

static inline Run run_begin(Limits limits, uint64_t step_cap, Error *error) {
    return (Run){
        .error = error, .limits = limits, .step_cap = step_cap, .clock.deadline = limits.deadline};
}

/* Whether the deadline or the cap has passed. Cheap enough for inner loops. */
static inline bool run_is_over(Run *run) {
    return run->steps >= run->step_cap || deadline_poll(&run->clock, run->steps);
}

static inline uint64_t run_steps_left(const Run *run) {
    return run->steps < run->step_cap ? run->step_cap - run->steps : 0;
}

/* Allows at most `steps` more. Returns the former cap, for the caller to put back. */
uint64_t run_allow(Run *run, uint64_t steps);

/* Adds `other` to `*edge_set`. */
bool run_unite(Run *run, EdgeSet *edge_set, EdgeSet other);
/* Makes the union of these sets the best tree, at this cost, and frees the list. After a failure
 * the best tree is as it was. */
bool run_improve(Run *run, Indices *edge_sets, Cost cost);

void run_free(Run *run);

#endif
