/* Bounds on the optimal tree and its branches, from the distances to the single terminals. Each
 * takes O(k^2) steps at most. Every test here keeps at least one optimal tree whole, unless a tree
 * as cheap is in the rows already. */
#ifndef STEIN_SWEEP_BOUNDS_H
#define STEIN_SWEEP_BOUNDS_H

#include "src/query/query.h"
#include "src/sharded/sweep/subsets.h"

typedef struct {
    uint32_t count;
    TerminalSet singles; /* the groups of one member */
    Cost best;           /* a tree of this cost is in the rows */
    Cost known;          /* a tree of this cost exists */
    /* The distance between two groups is at most `found` and at least `proven`. */
    Cost found[MAX_SWEEP_GROUPS][MAX_SWEEP_GROUPS], proven[MAX_SWEEP_GROUPS][MAX_SWEEP_GROUPS];
    /* A distance from a group is of use only below `limit`, and is exact below `exact_below`. */
    Cost limit[MAX_SWEEP_GROUPS], exact_below[MAX_SWEEP_GROUPS];
    /* A moat is a ball around a group. With radii r, r[a] + r[b] <= d(a, b), so no two overlap.
     * These are 2r, and their sum. */
    int64_t moat[MAX_SWEEP_GROUPS], moats;
} Bounds;

/* At most MAX_SWEEP_GROUPS groups. */
void bounds_start(Bounds *bounds, const Query *query);

/* At least the optimum. */
static inline Cost bounds_upper(const Bounds *bounds) {
    return cost_min(bounds->best, bounds->known);
}

/* Only trees that cost less than this are still of interest. */
static inline Cost bounds_cost_to_beat(const Bounds *bounds) {
    return cost_min(bounds->best, bounds->known + 1);
}

/* Records that every path shorter than `below` between two groups has been found. */
static inline void bounds_prove(Bounds *bounds, uint32_t one, uint32_t other, Cost below) {
    Cost proven = cost_max(bounds->proven[one][other], cost_min(bounds->found[one][other], below));
    bounds->proven[one][other] = bounds->proven[other][one] = proven;
}

/* The distance found from a group to the nearest other group of one member. */
Cost bounds_nearest_single(const Bounds *bounds, uint32_t group);
/* d[X][v] is of use only below this: the cost to beat, less a lower bound on joining the other
 * groups. */
Cost bounds_limit_of(const Bounds *bounds, TerminalSet subset);
void bounds_update_limits(Bounds *bounds);

/* The cost of attaching the groups of `subset` to a tree on those of `tree`, by Prim's method. A
 * path to a group may end at any of its members, so only single terminals are attached to. */
Cost bounds_attach(const Bounds *bounds, TerminalSet subset, TerminalSet tree);

/* Comes between the last change of the distances and the first bounds_rule_out. */
void bounds_finish(Bounds *bounds);
/* Whether the tree has no branch among vertices that are at least `distances` from the groups. */
bool bounds_rule_out(const Bounds *bounds, const Cost *distances);

#endif
