/* Postorder in a forest that is given by its parents, in linear time and without a stack. */
#ifndef STEIN_ORDER_FOREST_H
#define STEIN_ORDER_FOREST_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* Gives each node its position in a postorder that takes siblings, and roots, as they are numbered.
 * A parent has a higher number than its children; that of a root is NO_INDEX. */
bool forest_postorder(const uint32_t *parent, uint32_t count, uint32_t *position, Error *error);

#endif
