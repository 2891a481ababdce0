/* Chooses the elimination order, and with it the shard of every bag.
 *
 * First it peels the vertices whose elimination raises no degree. Of what is left, components
 * with small separators are ordered by nested dissection, whose top separators divide them among
 * the shards. The rest becomes the core. Apart from METIS, the work is linear in the edges and
 * divides among the ranks. */
#ifndef STEIN_ORDER_ORDER_H
#define STEIN_ORDER_ORDER_H

#include "src/base/reporter.h"
#include "src/index/index.h"

typedef struct {
    uint64_t memory_limit; /* bytes a rank may use */
    /* The most arcs that one rank gathers for METIS; 0 derives it from the memory limit. */
    uint64_t gather_limit;
    /* That of the decomposition, or 0. If it is 1 or 2, all that peeling leaves goes to the core.
     */
    uint32_t max_width;
    const Reporter *reporter;
} OrderOptions;

/* Collective. Reads the draft edges and adds the arrays that src/index/draft.h lists as following
 * from the ordering. The result depends on the number of shards, not on that of ranks. */
bool order_vertices(Index *index, Team *team, const OrderOptions *options, Error *error);

#endif
