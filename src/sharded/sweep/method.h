/* The sweep, as the planner sees it. Its workspace is a Sweep. */
#ifndef STEIN_SWEEP_METHOD_H
#define STEIN_SWEEP_METHOD_H

#include "src/query/method.h"

extern const MethodType SWEEP_METHOD;

#endif
