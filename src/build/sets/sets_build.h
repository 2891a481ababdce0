/* Computes the Steiner sets of all bags, each in the shard that owns the bag: the paper's index.
 * The order rises by one in each pass, for as long as budgets of bytes and of steps last that are
 * proportional to the number of edges. */
#ifndef STEIN_SETS_SETS_BUILD_H
#define STEIN_SETS_SETS_BUILD_H

#include "src/base/reporter.h"
#include "src/index/index.h"
#include "src/index/sets.h"

typedef struct {
    uint32_t order;        /* the highest order wanted; 0 for the default */
    uint64_t byte_budget;  /* over all shards; 0 derives it from the number of edges */
    uint64_t memory_limit; /* bytes a rank may use */
    const Reporter *reporter;
} SetsOptions;

/* Collective. Adds the arrays and facts of sets.h to a decomposed index. */
bool sets_build(Index *index, Team *team, const SetsOptions *options, Error *error);

#endif
