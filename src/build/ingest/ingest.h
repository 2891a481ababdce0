/* Turns what the ranks read into shards: numbers the names, merges the edges, scales the weights
 * and indexes the keywords. */
#ifndef STEIN_INGEST_INGEST_H
#define STEIN_INGEST_INGEST_H

#include "src/build/ingest/given_problem.h"
#include "src/build/ingest/options.h"
#include "src/build/ingest/sink.h"
#include "src/index/index.h"

/* Local. Borrows the index, which has no arrays yet, the team and the reporter. */
Ingest *ingest_create(Index *index, Team *team, const IngestOptions *options, Error *error);
void ingest_free(Ingest *ingest);

/* Collective, and synchronizes first. Adds the arrays of src/index/draft.h and
 * src/index/names/layout.h and the facts on vertices, edges and weights, and reports the counts.
 * `given` may be NULL. */
bool ingest_finish(Ingest *ingest, GivenProblem *given, Error *error);

#endif
