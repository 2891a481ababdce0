/* What the fronts prove about every subset S of the terminals, and which must move to prove more.
 *
 * Root a cheapest tree on S at its centre, so that no branch holds more than half of S. If each
 * branch has reached the centre as a label, the tree is found. Otherwise take a smallest branch
 * that has not, on X. Its last arc is still in the front of X, so it costs at least branch[X], and
 * the rest of the tree spans S - X:
 *
 *     lower[S] = min(found[S], least branch[X] + lower[S - X] over X in S with |X| < |S| / 2,
 *                    least meeting(X, S - X) over X in S with |X| = |S| / 2)
 *
 * Two halves are joined by a path, whose arcs either may take. If they have not met, some arc's
 * middle lies beyond both fronts, so meeting(X, Y) >= (key[X] + key[Y]) / 2. It is also at least
 * branch[X] + lower[Y], and branch[Y] + lower[X].
 *
 * Each function takes up to 3^k steps, and far fewer once most subsets are settled. All ranks hold
 * the same bounds. */
#ifndef STEIN_GROWTH_BOUNDS_H
#define STEIN_GROWTH_BOUNDS_H

#include "src/sharded/growth/front.h"
#include "src/sharded/growth/labels.h"

/* The ways to choose a subset of the groups, and a part of it. */
static inline uint64_t split_count(uint32_t groups) {
    uint64_t splits = 1;
    while (groups-- > 0)
        splits *= 3;
    return splits;
}

/* Each array has an entry for each subset. Empty when zeroed. */
typedef struct {
    uint32_t group_count;
    Subset all;
    Cost lightest; /* no arc weighs less */
    VECTOR(uint64_t) storage;
    VECTOR(uint8_t) size;

    /* The survey of all shards, as one array. */
    Cost *found;   /* the cheapest label */
    uint64_t *key; /* the least in the front */

    Cost *lower;  /* no tree costs less */
    Cost *branch; /* no branch whose last arc is in the front costs less */
    Cost *future; /* nor does any that will ever be */
    /* Only trees below the cap are looked for: a dearer one is of no use to the query, nor is a
     * lower bound above it. Caps only fall. */
    Cost *cap;
    Cost *merge_limit; /* a label of this cost is part of no tree below its cap */
    Cost *push_limit;  /* nor is a branch of this cost, with its last arc */
    Cost *first_limit; /* nor one of this cost at a vertex that has no label yet */

    Cost *wanted;              /* the caller's: see below */
    Cost *useful;              /* the same */
    uint64_t *goal;            /* the key that the front should reach; 0 if it need not move */
    uint64_t *witness;         /* a side of the split whose term was least; 0 if none is known */
    Cost *cover, *away;        /* scratch for `first_limit` */
    uint64_t steps;            /* in all */
    uint64_t tightening_steps; /* about what growth_bounds_tighten takes now */
} GrowthBounds;

bool growth_bounds_reset(GrowthBounds *bounds, uint32_t group_count, Error *error);
/* Before the members get their labels. The lower bounds stay. */
void growth_bounds_lift_caps(GrowthBounds *bounds);
void growth_bounds_free(GrowthBounds *bounds);

/* After a survey: raises the lower bounds. */
void growth_bounds_raise(GrowthBounds *bounds);

/* For each subset whose own tree could answer the query, the caller sets `wanted`, the lower bound
 * to be proven next, and `useful`, the cost from which on it no longer could. Both are 0 for the
 * other subsets, and the next two functions use them up. */

/* Sets the goals, by `wanted`. */
void growth_bounds_aim(GrowthBounds *bounds);
/* Lowers the caps and the limits, by `useful`. This costs most, and only saves work, so it may be
 * left out. Most arcs of a query belong to the last move of some front, and `first_limit` spares
 * those a label each. */
void growth_bounds_tighten(GrowthBounds *bounds);

#endif
