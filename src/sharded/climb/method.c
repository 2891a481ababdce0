#include "src/sharded/climb/method.h"

#include "src/sharded/climb/climb.h"

static void *create(const QueryContext *context, Error *error) {
    return climb_create(context, error);
}

static void destroy(void *climb) {
    climb_destroy(climb);
}

static void shed(void *climb) {
    climb_shed(climb);
}

/* Past the order that all Steiner sets have, the climb serves only if the terminals lie well. */
static Estimate estimate(const MethodCall *call) {
    bool has_sets = call->query->groups.count <= call->context->sizes.set_order;
    return (Estimate){has_sets ? QUICK_SECONDS : LAST_RESORT_SECONDS, INFINITY};
}

static bool forecast(const MethodCall *call, double *seconds, Error *error) {
    ClimbEstimate paths;
    if (!climb_estimate(call->workspace, call->query, &paths, error)) return false;
    *seconds = paths.seconds;
    return paths.can_serve ||
           FAIL(error, ERROR_LIMIT, "the climb cannot serve this query: %s; use --method auto",
                paths.reason);
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    return climb_solve(call->workspace, call->query, answer, error);
}

const MethodType CLIMB_METHOD = {.name = "climb",
                                 .method = METHOD_CLIMB,
                                 .heeds_effort = true,
                                 .create = create,
                                 .destroy = destroy,
                                 .shed = shed,
                                 .estimate = estimate,
                                 .forecast = forecast,
                                 .run = run};
