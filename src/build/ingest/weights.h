/* From decimal weights to Costs (see the weight facts in src/index/facts.h), in one pass over
 * the edges for each scale that is tried. */
#ifndef STEIN_INGEST_WEIGHTS_H
#define STEIN_INGEST_WEIGHTS_H

#include "src/base/reporter.h"
#include "src/build/ingest/raw_edge.h"
#include "src/index/index.h"

/* Collective. Picks the coarsest scale that is exact, or the finest at which no tree costs half of
 * COST_INFINITE, with a warning; so too if weights were `rounded` before. Sets the weight facts,
 * and turns `held`, the edges of this rank's shards, into their DRAFT_EDGES. */
bool store_scaled_edges(Index *index, Team *team, RawEdges *held, bool rounded,
                        const Reporter *reporter, Error *error);

#endif
