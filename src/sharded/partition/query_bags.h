/* The bags of an index that need a table for a query, as a small graph that every rank holds.
 *
 * They are the bags above the groups' members, and those below them that cannot be skipped. An arc
 * is left out if it runs through one of them, since the arcs of that bag imply it. They are found
 * stage by stage, with one gather for each. */
#ifndef STEIN_PARTITION_QUERY_BAGS_H
#define STEIN_PARTITION_QUERY_BAGS_H

#include "src/local/partition/schedule.h"
#include "src/query/context.h"

typedef struct {
    BagId bag, head; /* a bag without arcs has one record, whose head is NO_ID */
    BagId via;
    Cost weight;
    uint64_t position;
} QueryBagArc;

/* Empty when zeroed. It is whole only if nothing is in the way. */
typedef struct {
    bool meets_core, too_wide, too_large;
    uint32_t width, stage_count;
    uint64_t bytes;           /* of the stages that were counted */
    Instance instance;        /* vertices are numbered against the order of elimination */
    VECTOR(BagId) bags;       /* by vertex */
    VECTOR(Site) sites;       /* by vertex */
    VECTOR(QueryBagArc) arcs; /* by edge */
} QueryBags;

/* Collective. The caller frees it, also after a failure. */
bool query_bags_build(QueryBags *query_bags, const QueryContext *context, const Query *query,
                      Error *error);
void query_bags_free(QueryBags *query_bags);

static inline bool query_bags_is_whole(const QueryBags *query_bags) {
    return !query_bags->meets_core && !query_bags->too_wide && !query_bags->too_large;
}

#endif
