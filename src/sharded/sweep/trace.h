/* Turns the winning entries of a sweep back into arcs. */
#ifndef STEIN_SWEEP_TRACE_H
#define STEIN_SWEEP_TRACE_H

#include "src/sharded/sweep/workspace.h"

/* Collective. `slot` is the centre, in the shard that `tree->root` names; `tree->cost` its cost. */
bool trace_tree(Workspace *work, uint32_t shard, uint32_t slot, Tree *tree, Error *error);

#endif
