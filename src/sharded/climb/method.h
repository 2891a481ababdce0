/* The climb, as the planner sees it. */
#ifndef STEIN_CLIMB_METHOD_H
#define STEIN_CLIMB_METHOD_H

#include "src/query/method.h"

extern const MethodType CLIMB_METHOD;

#endif
