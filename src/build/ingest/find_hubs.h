/* Finds the largest hubs without a degree for every vertex. A hub has at least a thousandth of all
 * edges, ten times the mean degree, and 20 edges. A sample of 2^14 edges is expected to show it 16
 * times or more, which gives the candidates and their main predicates; a second pass over the edges
 * counts those exactly. That takes two rounds. */
#ifndef STEIN_INGEST_FIND_HUBS_H
#define STEIN_INGEST_FIND_HUBS_H

#include "src/index/index.h"

/* Collective, after ingest. Sets the fact of src/index/inspect/hubs.h. */
bool find_hubs(Index *index, Team *team, Error *error);

#endif
