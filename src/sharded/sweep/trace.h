/* Recovers the sweep's tree from the values alone. Each of its arcs takes a scan of the arcs that
 * have a slot, at worst, and each change of shard up to three rounds of mail. */
#ifndef STEIN_SWEEP_TRACE_H
#define STEIN_SWEEP_TRACE_H

#include "src/sharded/sweep/workspace.h"

/* Collective. `slot` is the centre, in the shard that `tree->root` names; `tree->cost` its cost. */
bool trace_tree(Workspace *work, uint32_t shard, uint32_t slot, Tree *tree, Error *error);

#endif
