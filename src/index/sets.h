/* A shard's bag Steiner sets: a view of its arrays.
 *
 * An entry of bag v is a piece of a tree: its leaves are v and the members, two or more of up(v),
 * and all else in it lies below v. The other values of g_v are sums of entries and arcs, and are
 * not stored. Nor is a piece that some other way of joining its leaves can replace. Ties go to the
 * way with more edges at higher vertices, which amounts to one tiny change of the weights, so one
 * optimal tree survives all such choices together. A set of order k has all the remaining pieces
 * with up to k leaves.
 *
 *   sets/order      [bags]      uint8; 255 for a complete set, which serves any k
 *   sets/spare      [arcs]      uint8; 1 if a path through a higher vertex is as short as the arc
 *   sets/first      [bags + 1]  uint32; where each bag's entries begin
 *   sets/members    [entries]   rows of uint8 positions among the bag's arcs, ascending, then 255s
 *   sets/cost       [entries]   this and the next two have the narrowest type that holds them
 *   sets/via_shard  [entries]   the highest bag inside the piece, whose arcs and entries make it up
 *   sets/via_index  [entries]
 *
 * A bag's entries ascend in size. Where sets/order is empty, as in a forest or below a core, so are
 * the others, and the shard's bags have the order of the fact "sets_order". */
#ifndef STEIN_INDEX_SETS_H
#define STEIN_INDEX_SETS_H

#include "src/index/bags.h"
#include "src/index/facts.h"
#include "src/index/packed.h"

#define ARRAY_SETS_ORDER "sets/order"
#define ARRAY_SETS_SPARE "sets/spare"
#define ARRAY_SETS_FIRST "sets/first"
#define ARRAY_SETS_MEMBERS "sets/members"
#define ARRAY_SETS_COST "sets/cost"
#define ARRAY_SETS_VIA_SHARD "sets/via_shard"
#define ARRAY_SETS_VIA_INDEX "sets/via_index"

/* The order that every bag outside the core has, and so the most terminals for which every query
 * that stays clear of the core can climb. SETS_ANY_ORDER if every set is complete. */
#define FACT_SETS_ORDER "sets_order"
/* A text: how many bags have each order, as in "2: 10, 3: 250, any: 4000". */
#define FACT_SETS_ORDERS "sets_orders"
/* How many entries are stored beyond the arcs. */
#define FACT_SETS_ENTRIES "sets_entries"
/* 1 if the build left the sets out, since no default query would repay them. All bags then have
 * order 2, and the sets are computed in memory if the climb is asked for by name. */
#define FACT_SETS_DEFERRED "sets_deferred"

enum {
    SETS_MAX_ORDER = 16,
    SETS_ANY_ORDER = 255,
    SETS_MAX_WIDTH = 255, /* bags with more arcs stay at order 2 */
    SETS_NO_MEMBER = 255,
};

typedef struct {
    Cost cost;
    BagId via;
    uint8_t size;
    uint8_t members[SETS_MAX_ORDER - 1]; /* positions among the bag's arcs, ascending */
} SetEntry;

typedef struct {
    Guard *guard;
    uint8_t common_order; /* of all bags, where `order` is NULL */
    const uint8_t *order, *spare;
    const uint32_t *first;
    Packed members; /* its width is that of a row, and its items are bytes */
    Packed cost, via_shard, via_index;
} Sets;

/* Whether the index has no sets, though no option ruled them out. */
static inline bool sets_are_deferred(const Facts *facts) {
    return facts_number(facts, FACT_SETS_DEFERRED) || facts_number(facts, FACT_SETS_ORDER) == 0;
}

bool sets_view(Sets *sets, const Shard *shard, const Facts *facts, Error *error);

/* One bag's set. */
typedef struct {
    uint32_t order;
    uint32_t first, end;  /* its entries */
    const uint8_t *spare; /* [its arcs]; NULL if none is */
} BagSet;

/* Guards all that belongs to the set of a bag that bags_check has passed. */
bool sets_of_bag(const Sets *sets, const Bags *bags, uint32_t bag, BagSet *set, Error *error);

static inline bool set_needs_arc(const BagSet *set, uint32_t position) {
    return !set->spare || !set->spare[position];
}

SetEntry sets_entry(const Sets *sets, uint32_t entry);

#endif
