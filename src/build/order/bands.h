/* Nested dissection of a graph that is all narrow, and too large for one shard to separate while
 * the others wait.
 *
 * METIS cuts a coarse version into cells. Those cuts are ragged and miss the narrowest places,
 * so each separator is then sought in a band: the vertices within a few steps of the cut. A
 * level costs a pass over the arcs, two rounds for each layer of its bands, and METIS on each
 * band. */
#ifndef STEIN_ORDER_BANDS_H
#define STEIN_ORDER_BANDS_H

#include "src/build/order/ordering.h"

/* Collective. Splits the regions from the root down, until they can be gathered or split no more,
 * and gives the level that comes next. */
bool separate_by_bands(Ordering *ordering, uint32_t *level, Error *error);

#endif
