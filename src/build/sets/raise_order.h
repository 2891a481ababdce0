/* Raises the order of all Steiner sets by one, in one upward pass. Each bag joins its arcs and
 * entries into the pieces with that many leaves (join.h), and passes each piece to its lowest leaf,
 * where it becomes an entry. The cost is that of the joins, and a round of mail for each stage. */
#ifndef STEIN_SETS_RAISE_ORDER_H
#define STEIN_SETS_RAISE_ORDER_H

#include "src/build/sets/join.h"

typedef VECTOR(SetEntry) SetEntries;

/* The entries of a shard's bags, end to end. */
typedef struct {
    SetEntries entries;
    uint32_t *first; /* [bags + 1] */
} SetList;

/* One shard's sets while they are built. Only `distances` is there if no bag is measured. */
typedef struct {
    const Distances *distances;
    SetList sets;
    uint8_t *order; /* [bags] */

    /* During a pass. */
    SetList earlier;     /* the sets before it */
    SetEntries *arrived; /* [bags] passed to a bag that has not had its turn */
    uint8_t *below;      /* [bags] the highest SubtreeState among the children */
    uint64_t waiting;    /* entries in `arrived` */
} ShardSets;

typedef struct {
    uint64_t work, entries; /* what the pass may spend and add, over all shards */
    uint64_t held;          /* entries that one shard may have in memory */
} RaiseAllowance;

static inline uint64_t left_after(uint64_t amount, uint64_t taken) {
    return amount > taken ? amount - taken : 0;
}

/* Over all shards. */
typedef struct {
    uint64_t work, entries;
    uint64_t incomplete; /* bags that reached the order, and whose sets are not yet complete */
    uint64_t refused;    /* bags at which the allowance ran out */
} RaiseTotals;

/* Local: every bag at order 2. After a failure, shard_sets_free is still allowed. */
bool shard_sets_create(ShardSets *sets, const Distances *distances, Error *error);
void shard_sets_free(ShardSets *sets);

/* Collective. Where the allowance runs out, the bags above keep the order that they had. */
bool sets_raise_order(ShardSets *all, Mail *mail, uint32_t order, const RaiseAllowance *allowance,
                      RaiseTotals *totals, Error *error);

#endif
