/* Turns an elimination order into the tree decomposition: the local bags of each shard, the
 * stitch that joins them along the separators, and the core.
 *
 * Each edge travels to the shard that eliminates its lower end. A bag of width w costs O(w^2)
 * steps, and each stage one round. */
#ifndef STEIN_DECOMPOSE_DECOMPOSE_H
#define STEIN_DECOMPOSE_DECOMPOSE_H

#include "src/base/reporter.h"
#include "src/index/index.h"

typedef struct {
    /* A vertex with more neighbours than this when its turn comes joins the core, with all above
     * it. 0 for the default. */
    uint32_t max_width;
    /* After a failure, gets about the memory that this rank needs to finish. May be NULL. */
    uint64_t *foreseen_bytes;
    const Reporter *reporter;
} DecomposeOptions;

/* Collective. Replaces the draft arrays by those of bags.h, core.h and the sweep, and sets the
 * facts on width, height and the core. The draft edges may be mapped or in memory. */
bool decompose(Index *index, Team *team, const DecomposeOptions *options, Error *error);

#endif
