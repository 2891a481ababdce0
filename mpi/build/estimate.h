/* How much memory and disk a build will take. What takes a Team is collective. */
#ifndef STEIN_BUILD_ESTIMATE_H
#define STEIN_BUILD_ESTIMATE_H

#include "mpi/build/options.h"
#include "src/index/index.h"

typedef struct {
    uint64_t vertices, edges;
    uint64_t memory_bytes; /* the peak, summed over all ranks */
    uint64_t rank_bytes;   /* the peak of the largest rank, for this team's size */
    uint64_t ranks_needed; /* to stay within the memory limit; 0 if no number would do */
    uint64_t index_bytes;
} BuildEstimate;

/* The dry run: estimates from a sample of the files, and builds nothing. Succeeds or fails on
 * all ranks. */
bool build_estimate(const GraphSource *source, const BuildOptions *options, Team *team,
                    BuildEstimate *estimate, Error *error);

/* Refuse a build that cannot stay within the memory limit, and say what it needs: the first from a
 * sample of the files, the second from the counts of a graph that has been read. */
bool check_memory_for_files(const GraphSource *source, const BuildOptions *options, Team *team,
                            Error *error);
bool check_memory_for_graph(const Index *index, const BuildOptions *options, Team *team,
                            Error *error);

/* Rewrites the message of a build that has met the limit on all ranks, to say what it needs.
 * `foreseen` is this rank's own forecast of its bytes, or 0. */
void explain_lack_of_memory(const GraphSource *source, const Index *index, uint64_t foreseen,
                            const BuildOptions *options, Team *team, Error *error);

/* The part of the limit that a phase may plan with: the process itself needs the rest. */
uint64_t memory_for_phases(const BuildOptions *options);

/* Says so if what the ledger does not see has taken the build past the limit, since peak_memory()
 * was `peak_before`. */
bool warn_of_overrun(uint64_t peak_before, const BuildOptions *options, Team *team, Error *error);

#endif
