/* Writes the tree decomposition of an index in the PACE .td format. */
#ifndef STEIN_WRITE_DECOMPOSITION_H
#define STEIN_WRITE_DECOMPOSITION_H

#include "src/index/index.h"

#include <stdio.h>

/* Collective; the caller follows it with team_agree. Only rank 0 uses `out`, and flushes it.
 *
 * The result is one tree, also for several components, and bag 1 is its root: the core, or an empty
 * bag. If all names are positive integers with few gaps, they are the vertex numbers, and each gap
 * is an isolated vertex. Otherwise comment lines "c vertex NUMBER NAME" give the names, with \xNN
 * for a control character or a backslash. For `nice`, see src/index/inspect/nice.h. */
bool write_decomposition(FILE *out, const Index *index, Team *team, bool nice, Error *error);

#endif
