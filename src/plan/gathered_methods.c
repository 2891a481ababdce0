#include "src/plan/gathered_methods.h"

#include "src/plan/gathered.h"

/* Past this, reducing the graph on one rank first is likely to beat the routed partition method. */
static const double QUICK_PARTITION_SECONDS = 2;

/* For the bags above it. */
static const double SECONDS_PER_GROUP = 25e-6;

/* Twice what an easy query takes, which is a little more than linear in the graph. A hard one can
 * take any time. A graph that does not fit is refused at once, which lets others stand in. */
static Estimate estimate_portfolio(const MethodCall *call) {
    double bytes = gathered_bytes(call->context, call->query);
    double seconds = 1.1e-3 * pow(gathered_edges(call->context, call->query) / 1000, 1.2) +
                     SECONDS_PER_GROUP * call->query->groups.count;
    if (bytes > (double)call->query->memory_limit) return (Estimate){0, bytes};
    return (Estimate){fmin(QUICK_SECONDS + seconds, LAST_RESORT_SECONDS / 2), bytes};
}

static Estimate estimate_partition(const MethodCall *call) {
    bool is_named = call->query->method == METHOD_PARTITION;
    return (Estimate){is_named ? QUICK_PARTITION_SECONDS : INFINITY, INFINITY};
}

static Estimate estimate_enumeration(const MethodCall *call) {
    return (Estimate){call->query->top > 1 ? 0 : INFINITY, 0};
}

static bool solve(const MethodCall *call, Answer *answer, Error *error) {
    return gathered_solve(call->context, call->query, answer, error);
}

static bool enumerate(const MethodCall *call, Answer *answer, Error *error) {
    return gathered_enumerate(call->context, call->query, answer, error);
}

const MethodType PORTFOLIO_METHOD = {.name = "pruned",
                                     .method = METHOD_PRUNED,
                                     .heeds_effort = true,
                                     .is_anytime = true,
                                     .serves_more = true,
                                     .estimate = estimate_portfolio,
                                     .run = solve};

const MethodType GATHERED_PARTITION_METHOD = {.name = "partition",
                                              .method = METHOD_PARTITION,
                                              .is_anytime = true,
                                              .serves_more = true,
                                              .estimate = estimate_partition,
                                              .run = solve};

const MethodType GATHERED_BOUND_METHOD = {.name = "bounded",
                                          .method = METHOD_BOUNDED,
                                          .is_anytime = true,
                                          .serves_more = true,
                                          .estimate = estimate_portfolio,
                                          .run = solve};

const MethodType ENUMERATE_METHOD = {.name = "enumerate",
                                     .method = METHOD_ENUMERATE,
                                     .is_anytime = true,
                                     .serves_more = true,
                                     .estimate = estimate_enumeration,
                                     .run = enumerate};
