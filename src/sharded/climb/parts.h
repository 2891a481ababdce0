/* Lists the parts that are joined at a path bag: its terminals, the entries passed to it, its arcs
 * and its Steiner set. They are sorted, in O(n log n) steps, so that ties do not depend on when the
 * entries arrived. */
#ifndef STEIN_CLIMB_PARTS_H
#define STEIN_CLIMB_PARTS_H

#include "src/sharded/climb/table.h"

enum { PASSED_MAX_LEAVES = 15 };

/* An entry p_v(T, B) on its way to the first vertex of B. */
typedef struct {
    Terminals terminals;
    Cost cost;
    uint32_t from, back_pointer;
    uint32_t next; /* in the list of the bag that it has reached */
    uint32_t leaf_count;
    uint32_t leaves[PASSED_MAX_LEAVES]; /* B as path bags, lowest first; the rest are 0 */
} PassedEntry;

/* The entries that have reached this rank's bags. Empty when zeroed. */
typedef struct {
    VECTOR(PassedEntry) entries;
    Indices first;    /* [path bags] a list through `next`, or NO_INDEX */
    Buffer number_of; /* [path bags] valid for up(v) of the table at hand */
    VECTOR(const PassedEntry *) sorted;
} Arrivals;

bool arrivals_start(Arrivals *arrivals, size_t bag_count, Error *error);
bool arrivals_add(Arrivals *arrivals, const PassedEntry *passed, Error *error);
void arrivals_free(Arrivals *arrivals);

/* Sets the parts and the numbers of the table, whose bag this rank owns. */
bool table_list_parts(Table *table, Arrivals *arrivals, Error *error);

#endif
