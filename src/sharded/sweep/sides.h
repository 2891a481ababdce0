/* Tells which groups share a component, when no tree exists. It spreads them without limits, eight
 * to a pass. */
#ifndef STEIN_SWEEP_SIDES_H
#define STEIN_SWEEP_SIDES_H

#include "src/sharded/sweep/workspace.h"

/* Collective: see sweep_sides. */
bool find_sides(Workspace *work, const Groups *groups, Indices *sides, Error *error);

#endif
