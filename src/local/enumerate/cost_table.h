/* The Dreyfus-Wagner table that bounds the search: for a set of groups and a vertex, the cost of
 * the cheapest tree that holds the vertex and touches those groups. Rows are made on demand. A row
 * for s groups takes O(2^s n + m log n), and 8 bytes a vertex. */
#ifndef STEIN_ENUMERATE_COST_TABLE_H
#define STEIN_ENUMERATE_COST_TABLE_H

#include "src/base/heap.h"
#include "src/base/id_map.h"
#include "src/local/enumerate/listing_graph.h"

/* Empty when zeroed. */
typedef struct {
    const bool *is_blocked; /* [vertices] that no tree may hold; may be NULL */
    IdMap known;            /* id_make(banned, set) to a position in `rows` */
    VECTOR(Cost *) rows;
    Heap queue;
} CostTable;

/* Points rows[S], for each non-empty subset S of `groups`, at the costs of trees that avoid all
 * members of the `banned` groups. The cost table owns the rows. */
bool cost_table_rows(CostTable *table, ListingGraph *graph, GroupSet banned, GroupSet groups,
                     const Cost **rows, Error *error);
void cost_table_free(CostTable *table);

#endif
