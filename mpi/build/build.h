/* The build from end to end: read, order, decompose, Steiner sets, write, publish. Each phase is
 * announced by a REPORT_PHASE of that name.
 *
 * Every function here is collective, takes the same options on all ranks, and succeeds or fails on
 * all of them. */
#ifndef STEIN_BUILD_BUILD_H
#define STEIN_BUILD_BUILD_H

#include "mpi/build/estimate.h"
#include "src/build/ingest/ingest.h"

/* The index appears in `directory` whole or not at all. A last note sums it up. */
bool build_index(const GraphSource *source, const char *directory, const BuildOptions *options,
                 Team *team, Error *error);

/* Touches no disk. `given` may be NULL. Both results are the caller's to free, whatever the
 * outcome. */
bool build_in_memory(const GraphSource *source, const BuildOptions *options, Team *team,
                     Index *index, GivenProblem *given, Error *error);

#endif
