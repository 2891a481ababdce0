/* The Dreyfus-Wagner table that guides the search: for a set of groups and a vertex, the cost of
 * the cheapest tree that holds the vertex and touches those groups. Rows are made on demand. */
#ifndef STEIN_ENUMERATE_GUIDE_H
#define STEIN_ENUMERATE_GUIDE_H

#include "src/base/heap.h"
#include "src/base/id_map.h"
#include "src/local/enumerate/arena.h"

/* Empty when zeroed. */
typedef struct {
    IdMap known; /* id_make(banned, set) to a position in `rows` */
    VECTOR(Cost *) rows;
    Heap queue;
} Guide;

/* Points rows[S], for each non-empty subset S of `groups`, at the costs of trees that avoid all
 * members of the `banned` groups. The guide owns the rows. */
bool guide_rows(Guide *guide, Arena *arena, GroupSet banned, GroupSet groups, const Cost **rows,
                Error *error);
void guide_free(Guide *guide);

#endif
