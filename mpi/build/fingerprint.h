/* Tells whether two builds have the same input and options. */
#ifndef STEIN_BUILD_FINGERPRINT_H
#define STEIN_BUILD_FINGERPRINT_H

#include "mpi/build/options.h"
#include "src/team/team.h"

/* Collective. Hashes the options that shape the graph and the index, and every byte of the files,
 * each rank a part. The numbers of ranks and shards and the memory limit are left out, since a
 * requeued job may get others. Gives 0 if the input cannot be read twice. */
bool build_fingerprint(const GraphSource *source, const BuildOptions *options, Team *team,
                       uint64_t *fingerprint, Error *error);

#endif
