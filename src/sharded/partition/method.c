#include "src/sharded/partition/method.h"

#include "src/sharded/partition/routed.h"

/* Up to here the sweep is the better method across ranks. */
enum { FEW_GROUPS = 8 };
/* The forecast walks the bags and anneals a schedule. */
static const double FORECAST_SECONDS = 0.005;

/* Asked for by name, it comes before the gathered one if there are shards to work on. */
static Estimate estimate(const MethodCall *call) {
    const Query *query = call->query;
    if (query->method == METHOD_PARTITION) {
        bool is_first_choice = query->deadline == 0 && call->context->index->range.total > 1;
        return (Estimate){is_first_choice ? 0 : LAST_RESORT_SECONDS, INFINITY};
    }
    return (Estimate){query->groups.count > FEW_GROUPS ? FORECAST_SECONDS : LAST_RESORT_SECONDS,
                      INFINITY};
}

/* If it cannot serve, it goes last, and its run then says why. */
static bool forecast(const MethodCall *call, double *seconds, Error *error) {
    PartitionForecast bags;
    if (!partition_forecast(call->context, call->query, &bags, error)) return false;
    *seconds = isinf(bags.seconds) ? LAST_RESORT_SECONDS : bags.seconds;
    return true;
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    return partition_answer(call->context, call->query, COST_INFINITE, answer, error);
}

const MethodType ROUTED_PARTITION_METHOD = {.name = "partition",
                                            .method = METHOD_PARTITION,
                                            .heeds_effort = true,
                                            .stands_in_for = METHOD_PRUNED,
                                            .estimate = estimate,
                                            .forecast = forecast,
                                            .run = run};
