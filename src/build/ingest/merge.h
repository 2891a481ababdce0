/* Keeps one of each set of parallel edges, in linear time and in place. */
#ifndef STEIN_INGEST_MERGE_H
#define STEIN_INGEST_MERGE_H

#include "src/base/text_list.h"
#include "src/build/ingest/raw_edge.h"

/* Sorts a shard's edges by holder, in place, and keeps the lightest to each other end. Ties go to
 * the label that sorts first, and then by direction, whatever the order of arrival. `labels` are
 * those that the tags number. */
bool merge_parallel_edges(RawEdges *edges, uint32_t vertex_count, const TextList *labels,
                          Error *error);

#endif
