/* Perturbs the weights, in linear time, so that few forests cost the same. Dominance needs one
 * forest to be strictly cheaper than another, and equal weights would weaken it. */
#ifndef STEIN_PARTITION_TIES_H
#define STEIN_PARTITION_TIES_H

#include "src/local/instance/instance.h"

/* Fills `untied` with the vertices and edges, and no groups. Weights are shifted left, where there
 * is room, and get seeded noise so small that a tree's cost shifted back is its true cost. The
 * caller frees the edges, also after a failure. */
bool break_ties(const Instance *instance, Instance *untied, uint32_t *shift, Error *error);

#endif
