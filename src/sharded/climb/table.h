/* The partial table of one bag v: p_v(T, B) for the unions of the parts that meet at v. */
#ifndef STEIN_CLIMB_TABLE_H
#define STEIN_CLIMB_TABLE_H

#include "src/base/small_set.h"
#include "src/sharded/climb/bounds.h"

/* The key (T, B) is one set: the first word holds T, and the others B, by the table's own numbers
 * for the vertices of up(v). */
enum { TABLE_MAX_WIDTH = MEMBER_LIMIT - CLIMB_MAX_TERMINALS };

typedef enum { ORIGIN_TERMINAL, ORIGIN_ARC, ORIGIN_SET, ORIGIN_TABLE } OriginKind;

/* Where a part comes from. */
typedef struct {
    uint32_t kind;
    uint32_t stop;
    uint32_t index; /* the stop's arc, the entry of its shard's sets, or a recipe of its rank */
} Origin;

typedef struct {
    Members key;
    Cost cost;
    uint32_t size; /* |T| + |B| */
    Origin origin;
} TablePart;

typedef struct {
    Members key;
    Cost cost;
    Cost too_much;       /* from this cost on, the entry is in no optimal tree */
    uint32_t rest, part; /* it is the entry `rest` joined with a part; entry 0 is empty */
    uint32_t size, slot;
} TableEntry;

/* Reused from bag to bag. Empty when zeroed. */
typedef struct {
    const ClimbBounds *bounds;
    uint32_t stop;
    double deadline;
    uint64_t memory;         /* bytes that the entries may take */
    uint64_t steps_to_clock; /* until it is next read */

    uint32_t number_end;            /* the numbers begin at CLIMB_MAX_TERMINALS */
    uint32_t stop_at[MEMBER_LIMIT]; /* by number */
    Cost distance_to[MEMBER_LIMIT]; /* by number: at least the distance from v */
    VECTOR(TablePart) parts;        /* by their lowest terminal; those with none come last */
    VECTOR(TableEntry) entries;
    Indices useful; /* the entries that cost less than too much */
    Indices slots;  /* a hash table of the entries */
} Table;

/* Fills the entries from the parts. Fails with ERROR_LIMIT past the memory or the deadline. */
bool table_join(Table *table, Error *error);
void table_free(Table *table);

/* Lists B as stops, from the lowest bag up, and returns its size. `bypass` gets at least the cost
 * of joining B and v. */
uint32_t table_leaves(const Table *table, const Members *key, uint32_t *leaves, Cost *bypass);

#endif
