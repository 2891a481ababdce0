/* Joins two tables, and forgets the vertices that have no edge left outside. It tries every pair of
 * entries that is within the bound, so it takes up to the product of their sizes. */
#ifndef STEIN_PARTITION_JOIN_H
#define STEIN_PARTITION_JOIN_H

#include "src/local/partition/requirements.h"
#include "src/local/partition/table.h"
#include "src/local/partition/table_budget.h"

typedef struct {
    const Table *table;
    Boundary boundary;
} JoinSide;

typedef struct {
    const Requirements *requirements;
    uint32_t shift; /* by which their prizes and costs are to be shifted left, as the weights are */
    JoinSide large, small; /* in either order, but this one is faster */
    Boundary boundary;     /* of the result */
    Cost bound;            /* dearer forests are dropped; lowered by each whole tree */
    /* The cheapest whole tree that the two sides make, if its cost is not COST_INFINITE. */
    Cost tree_cost;
    uint64_t tree_pair;
} Join;

/* Fills `result`, which starts empty, in no order. There and in `tree_pair`, a trace is id_make of
 * the positions of an entry of the large side and of one of the small side. */
bool join_tables(Join *join, TableBudget *budget, Table *result, Error *error);

#endif
