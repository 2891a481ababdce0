/* The methods that gather the query's graph on one rank, as the planner sees them. */
#ifndef STEIN_PLAN_GATHERED_METHODS_H
#define STEIN_PLAN_GATHERED_METHODS_H

#include "src/query/method.h"

extern const MethodType PORTFOLIO_METHOD, GATHERED_PARTITION_METHOD, GATHERED_BOUND_METHOD,
    ENUMERATE_METHOD;

#endif
