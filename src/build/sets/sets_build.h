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

/* Collective. Adds the arrays and facts of src/index/sets.h to a decomposed index. With neither an
 * order nor a budget, it defers the sets unless they cost next to nothing. */
bool sets_build(Index *index, Team *team, const SetsOptions *options, Error *error);

/* Collective. Computes the sets of an index for which sets_are_deferred, mapped or not, within the
 * default budget of work. Views of its sets are void afterwards. After a failure they are still
 * deferred.
 */
bool sets_build_deferred(Index *index, Team *team, uint64_t memory_limit, const Reporter *reporter,
                         Error *error);

#endif
