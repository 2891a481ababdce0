/* Spreads the rows through the core, as far as their limits. */
#ifndef STEIN_SWEEP_RELAX_CORE_H
#define STEIN_SWEEP_RELAX_CORE_H

#include "src/sharded/sweep/workspace.h"

/* Collective. Starts from the marked core nodes. Where the rows hold all terminals, it finds their
 * limits as they meet, and leaves what it has learnt in the bounds. */
bool relax_core(Workspace *work, Error *error);

#endif
