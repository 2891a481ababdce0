/* What the single-terminal rows prove about the optimal tree. Every test here keeps at least one
 * optimal tree whole, unless a tree as cheap is in the rows already. */
#ifndef STEIN_SWEEP_BOUNDS_H
#define STEIN_SWEEP_BOUNDS_H

#include "src/query/query.h"
#include "src/sharded/sweep/subsets.h"

typedef struct {
    uint32_t count;
    TerminalSet singles; /* the groups of one member */
    Cost best;           /* a tree of this cost is in the rows */
    Cost spanning;       /* a tree of this cost exists */
    /* The distance between two groups is at most `found` and at least `proven`. */
    Cost found[MAX_SWEEP_GROUPS][MAX_SWEEP_GROUPS], proven[MAX_SWEEP_GROUPS][MAX_SWEEP_GROUPS];
    /* Distances from a group are of use only below its limit, and exact below its horizon. */
    Cost limit[MAX_SWEEP_GROUPS], horizon[MAX_SWEEP_GROUPS];
    /* Twice the radii of moats around the groups that do not overlap, and their sum. */
    int64_t moat[MAX_SWEEP_GROUPS], moats;
} Bounds;

/* At most MAX_SWEEP_GROUPS groups. */
void bounds_start(Bounds *bounds, const Groups *groups);

/* Takes it as shown that all paths shorter than `below` between two groups are found. */
static inline void bounds_prove(Bounds *bounds, uint32_t one, uint32_t other, Cost below) {
    Cost proven = cost_max(bounds->proven[one][other], cost_min(bounds->found[one][other], below));
    bounds->proven[one][other] = bounds->proven[other][one] = proven;
}

/* The distance found from a group to the nearest other group of one member. */
Cost bounds_nearest_single(const Bounds *bounds, uint32_t group);
/* d[X][v] is of use only below this, by the cost of joining the other groups. */
Cost bounds_limit_of(const Bounds *bounds, TerminalSet subset);
void bounds_update_limits(Bounds *bounds);

/* Comes between the last change of the distances and the first bounds_rule_out. */
void bounds_finish(Bounds *bounds);
/* Whether the tree has no branch among vertices that are at least `distances` from the groups. */
bool bounds_rule_out(const Bounds *bounds, const Cost *distances);

#endif
