/* Relaxes the arcs of the core, for all lanes at once and as far as their limits, by delta-stepping
 * (Meyer and Sanders). A window of values takes a scan of one byte for each core vertex, and one
 * vector operation for each arc of the vertices that it pushes. */
#ifndef STEIN_SWEEP_RELAX_CORE_H
#define STEIN_SWEEP_RELAX_CORE_H

#include "src/sharded/sweep/workspace.h"

/* Collective. Starts from the marked core nodes. Where the rows hold all terminals, it finds their
 * limits as they meet, and leaves what it has learnt in the bounds. */
bool relax_core(Workspace *work, Error *error);

#endif
