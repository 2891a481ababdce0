/* Separators for a graph that is all narrow, and too large to gather.
 *
 * METIS cuts a coarse version into cells. Those cuts are ragged and pass by the narrowest places,
 * so for each separator METIS then gets only a band of the graph itself, around the cut. */
#ifndef STEIN_ORDER_BANDS_H
#define STEIN_ORDER_BANDS_H

#include "src/build/order/ordering.h"

/* Collective. Splits the regions from the root down, until they can be gathered or split no more,
 * and gives the level that comes next. */
bool separate_by_bands(Ordering *ordering, uint32_t *level, Error *error);

#endif
