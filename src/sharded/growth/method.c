#include "src/sharded/growth/method.h"

#include "src/sharded/growth/growth.h"

/* A bounded answer gets about half a second. */
static const uint64_t BOUNDED_EFFORT = (uint64_t)(0.5 / SECONDS_PER_STEP);

/* In a narrow graph the balls around the terminals hold a good part of it. */
static bool is_wide(const IndexSizes *sizes) {
    enum { LEAST_CORE_EDGES = 1000 };
    return sizes->core_edges >= LEAST_CORE_EDGES && sizes->core_edges >= sizes->skeleton_arcs;
}

static void *create(const QueryContext *context, Error *error) {
    return growth_create(context, error);
}

static void destroy(void *growth) {
    growth_destroy(growth);
}

/* A narrow graph would have links for most of its bags, and no use for them. */
static bool warm(const QueryContext *context, void *growth, Error *error) {
    return !is_wide(&context->sizes) || growth_warm(growth, error);
}

static void shed(void *growth) {
    growth_shed(growth);
}

static bool serves_objective(const Query *query) {
    const Objective *objective = &query->objective;
    return !query->forest && objective->vertex_cost_count == 0 &&
           (!objective->has_tree_cost || objective->tree_cost > 0);
}

/* The arcs that it will scan cannot be foretold. This is what a light query takes: the upkeep of
 * the bounds, the members, and ten thousand arcs, or for two terminals a thousand. */
static Estimate estimate(const MethodCall *call) {
    const Query *query = call->query;
    const Groups *groups = &query->groups;
    bool is_named = query->method == METHOD_GROWTH;
    if (!serves_objective(query) || (groups->count > MAX_GROWTH_GROUPS && !is_named))
        return (Estimate){INFINITY, INFINITY};
    if (!is_named && !is_wide(&call->context->sizes))
        return (Estimate){query_is_plain(query) ? INFINITY : LAST_RESORT_SECONDS, INFINITY};
    double splits = 1;
    for (uint32_t group = 0; group < count_min(groups->count, MAX_GROWTH_GROUPS); group++)
        splits *= 3;
    return (Estimate){(groups->count > 2 ? 700e-6 : 70e-6) + 300e-9 * splits +
                          200e-9 * (double)groups->first[groups->count],
                      INFINITY};
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    Query query = *call->query;
    if (query.groups.count > MAX_GROWTH_GROUPS)
        return FAIL(error, ERROR_LIMIT,
                    "growth serves at most %d, not %u terminals; use --method auto",
                    MAX_GROWTH_GROUPS, query.groups.count);
    if (query.method == METHOD_BOUNDED) query.effort = BOUNDED_EFFORT;
    return growth_solve(call->workspace, &query, answer, error);
}

const MethodType GROWTH_METHOD = {.name = "growth",
                                  .method = METHOD_GROWTH,
                                  .heeds_effort = true,
                                  .is_anytime = true,
                                  .serves_more = true,
                                  .create = create,
                                  .destroy = destroy,
                                  .warm = warm,
                                  .shed = shed,
                                  .estimate = estimate,
                                  .run = run};

const MethodType GROWTH_BOUND_METHOD = {.name = "bounded",
                                        .method = METHOD_BOUNDED,
                                        .is_anytime = true,
                                        .serves_more = true,
                                        .create = create,
                                        .destroy = destroy,
                                        .shed = shed,
                                        .estimate = estimate,
                                        .run = run};
