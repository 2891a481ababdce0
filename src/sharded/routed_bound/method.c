#include "src/sharded/routed_bound/method.h"

#include "src/sharded/routed_bound/routed_bound.h"

/* It floods the input graph several times. */
static const double SECONDS_PER_EDGE = 300e-9;

static Estimate estimate(const MethodCall *call) {
    return (Estimate){SECONDS_PER_EDGE * call->context->sizes.edges, 0};
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    return routed_bound_answer(call->context, call->query, answer, error);
}

const MethodType ROUTED_BOUND_METHOD = {.name = "bounded",
                                        .method = METHOD_BOUNDED,
                                        .stands_in_for = METHOD_BOUNDED,
                                        .is_anytime = true,
                                        .estimate = estimate,
                                        .run = run};
