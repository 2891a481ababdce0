/* Growth, as the planner sees it: for a proof, and for a bounded answer. */
#ifndef STEIN_GROWTH_METHOD_H
#define STEIN_GROWTH_METHOD_H

#include "src/query/method.h"

extern const MethodType GROWTH_METHOD, GROWTH_BOUND_METHOD;

#endif
