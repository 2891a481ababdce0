/* The rank-based reduction of Bodlaender, Cygan, Kratsch and Nederlof.
 *
 * Among the entries that touch the same t slots, write each as the set of cuts that split none of
 * its blocks. A cheapest basis of these rows over GF(2) holds a best completion of whatever lies
 * outside, and has at most 2^(t-1) entries. Gaussian elimination takes O(4^t / 64) for each entry.
 */
#ifndef STEIN_PARTITION_RANK_BASIS_H
#define STEIN_PARTITION_RANK_BASIS_H

#include "src/local/partition/table.h"
#include "src/local/partition/table_budget.h"

/* Reduces the classes that are crowded enough to repay it. The entries keep their order, which
 * must be by ascending cost. */
bool keep_rank_basis(Table *table, TableBudget *budget, Error *error);

#endif
