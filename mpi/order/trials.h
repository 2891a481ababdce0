/* Splits the regions of one level of the hierarchy. Each is sent to some of its own shards, which
 * try different seeds, and the best separator wins. */
#ifndef STEIN_ORDER_TRIALS_H
#define STEIN_ORDER_TRIALS_H

#include "mpi/order/ordering.h"
#include "src/order/partitioner.h"

static inline bool region_splits(const Ordering *ordering, uint32_t region) {
    return region != NO_REGION && hierarchy_splits(ordering->hierarchy, region);
}

/* Collective: whether each region of the level can be gathered whole. */
bool trials_fit(Ordering *ordering, uint32_t level, bool *fit, Error *error);

/* Local: posts a vertex to the shards that work for its region, if that splits. */
bool trials_post(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t value, Error *error);

/* For each region of a level, where only a band of it is posted. */
typedef struct {
    const uint64_t *region_arcs, *band_arcs;
    const uint64_t *to_beat; /* the size of a separator that is known already */
} BandSizes;

/* Collective. Leaves a Verdict with the side of each posted vertex in its home's inbox, unless its
 * band has no better separator. Whole regions, for which `bands` is NULL, have masses as their
 * values, and bands have ties: see partitioner.h. */
bool trials_run(Ordering *ordering, uint32_t level, const BandSizes *bands, Error *error);

/* Local: moves a vertex into a half of its region, or places it in the separator. */
void take_side(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t side);

#endif
