/* Brings groups into the form that the methods expect: each sorted, and no two equal. */
#ifndef STEIN_QUERY_DISTINCT_H
#define STEIN_QUERY_DISTINCT_H

#include "src/base/id_map.h"
#include "src/query/query.h"

/* Reusable; empty when zeroed. */
typedef struct {
    VECTOR(size_t) first;
    VECTOR(BagId) members;
    VECTOR(Cost) prizes;
    IdMap group_of_hash;
} DistinctGroups;

/* Points the query at its distinct groups, in `storage`. Equal ones add up their prizes. No group
 * may be empty. The cost is that of sorting the members. */
bool distinct_query(DistinctGroups *storage, Query *query, Error *error);
void distinct_groups_free(DistinctGroups *storage);

#endif
