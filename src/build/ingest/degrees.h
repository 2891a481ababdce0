/* Makes the edges of hubs heavier, so that trees avoid them. Each edge asks the home of its
 * other end for a degree: three messages an edge. */
#ifndef STEIN_INGEST_DEGREES_H
#define STEIN_INGEST_DEGREES_H

#include "src/build/ingest/raw_edge.h"
#include "src/index/index.h"
#include "src/index/names/lexicon_build.h"

/* Collective, on the merged edges of this rank's shards: see IngestOptions. Sets `*rounded` if a
 * product has too many digits. */
bool weigh_by_degree(const Index *index, Team *team, const LexiconDraft *drafts, RawEdges *held,
                     bool *rounded, Error *error);

#endif
