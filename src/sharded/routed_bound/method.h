/* The bounded answer across ranks, as the planner sees it. */
#ifndef STEIN_ROUTED_BOUND_METHOD_H
#define STEIN_ROUTED_BOUND_METHOD_H

#include "src/query/method.h"

extern const MethodType ROUTED_BOUND_METHOD;

#endif
