/* Drops the entries that a cheaper one can stand in for.
 *
 * Put forest Q in the place of forest P in any tree, and the tree falls into pieces. It is whole
 * again once the blocks of P are rejoined and the stray blocks of Q are tied on. If Q and those
 * repairs cost less than P, then P is in no cheapest tree.
 *
 * Every pair of entries may be compared, 64 at a time by vector code. */
#ifndef STEIN_PARTITION_DOMINANCE_H
#define STEIN_PARTITION_DOMINANCE_H

#include "src/local/partition/repair_costs.h"
#include "src/local/partition/table.h"
#include "src/local/partition/table_budget.h"

/* The entries, on `size` slots, are and stay in ascending order of cost. */
bool drop_dominated(Table *table, uint32_t size, const RepairCosts *repair_costs,
                    TableBudget *budget, Error *error);

#endif
