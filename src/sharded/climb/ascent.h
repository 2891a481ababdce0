/* The climb itself: joins at each stop from the bottom up, and passes the entries on. */
#ifndef STEIN_CLIMB_ASCENT_H
#define STEIN_CLIMB_ASCENT_H

#include "src/sharded/climb/parts.h"

/* The cheapest p_v(all terminals, no vertex). */
typedef struct {
    Cost cost;
    uint32_t stop, recipe;
} Summit;

/* Reused from query to query. Empty when zeroed. */
typedef struct {
    ClimbBounds *bounds;
    Table table;
    uint64_t memory;
    Arrivals arrivals;
    /* A recipe is the position of an entry's parts here. A ORIGIN_TERMINAL ends them. */
    VECTOR(Origin) recipes;
    Summit summit;
    uint64_t tables_sent, bytes_sent; /* to other ranks */
    Buffer gathered;
} Ascent;

/* Collective. Gives every rank the same summit. Tables may take `memory` bytes on each. */
bool ascent_run(Ascent *ascent, ClimbBounds *bounds, uint64_t memory, double deadline,
                Error *error);
void ascent_free(Ascent *ascent);

#endif
