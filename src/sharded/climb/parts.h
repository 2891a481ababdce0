/* Lists the parts that meet at a stop: its terminals, the entries passed to it, its arcs and its
 * Steiner set. Their order, which settles ties, does not depend on when the entries arrived. */
#ifndef STEIN_CLIMB_PARTS_H
#define STEIN_CLIMB_PARTS_H

#include "src/sharded/climb/table.h"

enum { PASSED_MAX_LEAVES = 15 };

/* An entry p_v(T, B) on its way to the first vertex of B. */
typedef struct {
    Terminals terminals;
    Cost cost;
    uint32_t from, recipe;
    uint32_t next; /* in the list of the stop that it has reached */
    uint32_t leaf_count;
    uint32_t leaves[PASSED_MAX_LEAVES]; /* B as stops, from the lowest bag up; the rest are 0 */
} Passed;

/* The entries that have reached this rank's stops. Empty when zeroed. */
typedef struct {
    VECTOR(Passed) entries;
    Indices first;    /* [stops] a list through `next`, or NO_INDEX */
    Buffer number_of; /* [stops] valid for up(v) of the table at hand */
    VECTOR(const Passed *) sorted;
} Arrivals;

bool arrivals_start(Arrivals *arrivals, size_t stop_count, Error *error);
bool arrivals_add(Arrivals *arrivals, const Passed *passed, Error *error);
void arrivals_free(Arrivals *arrivals);

/* Sets the parts and the numbers of the table, whose stop this rank owns. */
bool table_list_parts(Table *table, Arrivals *arrivals, Error *error);

#endif
