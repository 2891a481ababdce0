/* The upward pass of the climb. At each path bag v it builds the partial table, and passes each
 * entry p_v(T, B) to the lowest vertex of B, by mail if another rank owns that. The cost is that of
 * the tables (table.h), and two collectives for each change of shard along a path. */
#ifndef STEIN_CLIMB_ASCENT_H
#define STEIN_CLIMB_ASCENT_H

#include "src/sharded/climb/parts.h"

/* The cheapest entry that joins all terminals: p_v(all, {}) at the path bag v. */
typedef struct {
    Cost cost;
    uint32_t path_bag, back_pointer;
} BestEntry;

/* Reused from query to query. Empty when zeroed. */
typedef struct {
    ClimbBounds *bounds;
    Table table;
    uint64_t memory;
    Arrivals arrivals;
    /* For each entry that was passed on, the origins of its parts, ended by an ORIGIN_TERMINAL. A
     * back pointer is the position of such a list. */
    VECTOR(Origin) origins;
    BestEntry best;
    VECTOR(Cost) upper_in_shard;      /* [own shards] during a round */
    uint64_t tables_sent, bytes_sent; /* to other ranks */
    Buffer gathered;
} Ascent;

/* Collective. Gives every rank the same best entry, unless the table is then out of steps, which
 * it is on all ranks or on none. Tables may take `memory` bytes on each. */
bool ascent_run(Ascent *ascent, ClimbBounds *bounds, const Query *query, uint64_t memory,
                Error *error);
void ascent_free(Ascent *ascent);

#endif
