/* One level of nested dissection. Each region is gathered by up to three of its own shards,
 * which run METIS with different seeds side by side, and the best separator wins. */
#ifndef STEIN_ORDER_TRIALS_H
#define STEIN_ORDER_TRIALS_H

#include "src/build/order/metis_calls.h"
#include "src/build/order/ordering.h"

static inline bool region_splits(const Ordering *ordering, uint32_t region) {
    return region != NO_REGION && hierarchy_splits(ordering->hierarchy, region);
}

/* Collective: whether each region of the level can be gathered whole. */
bool trials_fit(Ordering *ordering, uint32_t level, bool *fit, Error *error);

/* Local: posts a vertex to the shards that work for its region, if that splits. */
bool trials_post(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t value, Error *error);

typedef bool (*Separate)(const CsrGraph *csr, const uint32_t *values, uint32_t seed, uint32_t *side,
                         uint64_t *score, Error *error);

/* Collective. Leaves a VertexResult with the side of each posted vertex in its home's inbox, unless
 * no score of its region is below that in `to_beat`, which lists the level's regions or is NULL. */
bool trials_run(Ordering *ordering, uint32_t level, Separate separate, const uint64_t *to_beat,
                Error *error);

/* Local: moves a vertex into a half of its region, or places it in the separator. */
void take_side(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t side);

#endif
