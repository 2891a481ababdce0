/* The partial table of one bag v. p_v(T, B) is the cheapest piece below v that joins v, the
 * terminals T and the vertices B of up(v). It is built by joining disjoint parts at v (the paper's
 * STVS), in O(parts * entries) steps, and holds only the entries that the bounds leave. */
#ifndef STEIN_CLIMB_TABLE_H
#define STEIN_CLIMB_TABLE_H

#include "src/base/clock.h"
#include "src/base/hash_index.h"
#include "src/base/random.h"
#include "src/base/small_set.h"
#include "src/sharded/climb/bounds.h"

/* The key (T, B) is one set: the first word holds T, and the others B, by the table's own numbers
 * for the vertices of up(v). */
enum { TABLE_MAX_WIDTH = SMALL_SET_LIMIT - CLIMB_MAX_TERMINALS };

typedef enum { ORIGIN_TERMINAL, ORIGIN_ARC, ORIGIN_SET, ORIGIN_TABLE } OriginKind;

/* Where a part comes from. */
typedef struct {
    uint32_t kind;
    uint32_t path_bag;
    uint32_t index; /* an arc of that bag, an entry of its shard's sets, or a back pointer */
} Origin;

typedef struct {
    SmallSet key;
    Cost cost;
    uint32_t size; /* |T| + |B| */
    Origin origin;
} TablePart;

typedef struct {
    SmallSet key;
    Cost cost;
    Cost useless_from;   /* from this cost on, the entry is in no optimal tree */
    uint32_t rest, part; /* it is the entry `rest` joined with a part; entry 0 is empty */
    uint32_t size;
} TableEntry;

/* Reused from bag to bag. Empty when zeroed. */
typedef struct {
    const ClimbBounds *bounds;
    uint32_t path_bag;
    DeadlinePoll poll;
    uint64_t memory;            /* bytes that the entries may take */
    uint64_t steps, step_limit; /* of about 3 ns, in all tables of this query and rank */

    uint32_t number_end;                   /* the numbers begin at CLIMB_MAX_TERMINALS */
    uint32_t path_bag_at[SMALL_SET_LIMIT]; /* by number */
    Cost distance_to[SMALL_SET_LIMIT];     /* by number: at least the distance from v */
    VECTOR(TablePart) parts;               /* by their lowest terminal; those with none come last */
    VECTOR(TableEntry) entries;
    Indices useful;  /* the entries with cost < useless_from */
    HashIndex index; /* of the entries, less the empty one */
} Table;

/* Fills the entries from the parts. Stops early if it runs out of steps, and fails with ERROR_LIMIT
 * past the memory or the deadline. */
bool table_join(Table *table, Error *error);
void table_free(Table *table);

/* Counts steps, and fails past the deadline. */
bool table_spend(Table *table, uint64_t steps, Error *error);

static inline bool table_is_out_of_steps(const Table *table) {
    return table->steps > table->step_limit;
}

/* The steps that climb_bounds_piece_limit takes. */
static inline uint64_t table_steps_of_bound(const Table *table) {
    uint64_t k = table->bounds->paths->terminal_count;
    return 10 + k * k;
}

/* Lists B as path bags, lowest first, and returns its size. `rejoin_cost` gets the cost of some
 * tree on B and v. */
uint32_t table_leaves(const Table *table, const SmallSet *key, uint32_t *leaves, Cost *rejoin_cost);

#endif
