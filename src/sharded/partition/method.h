/* The partition method across ranks, as the planner sees it. */
#ifndef STEIN_SHARDED_PARTITION_METHOD_H
#define STEIN_SHARDED_PARTITION_METHOD_H

#include "src/query/method.h"

extern const MethodType ROUTED_PARTITION_METHOD;

#endif
