/* Turns labels into trees. A label is explained as the merge of two at its vertex, or else by the
 * arc that it came along. That takes up to 2^k steps for a vertex of the tree, and a round of mail
 * wherever the tree crosses between shards. */
#ifndef STEIN_GROWTH_TRACE_H
#define STEIN_GROWTH_TRACE_H

#include "src/sharded/growth/search.h"

/* Collective. Replaces the tree's edges, cost and roots by those of the cheapest labels of `count`
 * subsets, which all have one. Edges may repeat unless the trees are optimal and apart. */
bool trace_labels(Search *searches, const QueryContext *context, const Subset *subsets,
                  uint32_t count, Tree *tree, Error *error);

#endif
