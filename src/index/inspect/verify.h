/* Checks that an index holds a tree decomposition of its graph, with the core as the root bag.
 * That takes O(w) time for each edge and bag, where w is the width outside the core. */
#ifndef STEIN_INSPECT_VERIFY_H
#define STEIN_INSPECT_VERIFY_H

#include "src/index/index.h"

/* Collective; the caller follows it with team_agree. Every vertex is in a bag, every edge is in a
 * bag, and the bags of a vertex are connected; otherwise ERROR_DAMAGED says which fails and where.
 * No rank holds more than its own shards and a bounded batch of checks from the others. */
bool verify_decomposition(const Index *index, Team *team, Error *error);

#endif
