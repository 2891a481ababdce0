#include "src/sharded/growth/method.h"

#include "src/sharded/growth/paths.h"

/* A bounded answer gets about half a second. */
static const uint64_t BOUNDED_EFFORT = (uint64_t)(0.5 / SECONDS_PER_STEP);

/* With more, the bounds of a few rounds would use that up. */
enum { MOST_BOUNDED_GROUPS = 12 };

static const double SECONDS_FOR_A_PATH = 70e-6, SECONDS_PER_MEMBER = 200e-9,
                    SECONDS_PER_ARC = 30e-9;
static const double LONG_WAIT_SECONDS = 10;

/* In a narrow graph the balls around the terminals hold a good part of it. */
static bool is_wide(const IndexSizes *sizes) {
    enum { LEAST_CORE_EDGES = 1000 };
    return sizes->core_edges >= LEAST_CORE_EDGES && is_mostly_core(sizes);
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

/* The arcs that it will scan cannot be foretold. This is what a usual query takes: some thousand
 * arcs for a path, ten times that for each further terminal, and the upkeep of the bounds. So a
 * core of up to some hundred thousand edges, which the cache holds, goes to the sweep. */
static double usual_seconds(const Groups *groups) {
    uint32_t count = (uint32_t)count_min(count_max(groups->count, 2), MAX_GROWTH_GROUPS);
    return SECONDS_FOR_A_PATH + 1e-3 * (count - 2) + 300e-9 * (double)split_count(count) +
           SECONDS_PER_MEMBER * (double)groups->first[groups->count];
}

static Estimate estimate(const MethodCall *call) {
    const Query *query = call->query;
    bool is_named = query->method == METHOD_GROWTH;
    if (!serves_objective(query) || (query->groups.count > MAX_GROWTH_GROUPS && !is_named))
        return (Estimate){INFINITY, INFINITY};
    const IndexSizes *sizes = &call->context->sizes;
    double seconds = usual_seconds(&query->groups);
    if (is_named || is_wide(sizes)) return (Estimate){seconds, INFINITY};
    /* On a narrow graph each front floods a good part of it. The sweep does that faster, but serves
     * only plain queries. */
    double arcs = query->avoided_count ? sizes->edges : sizes->core_edges + sizes->skeleton_arcs;
    seconds += SECONDS_PER_ARC * ldexp(arcs, (int)query->groups.count - 1);
    return (Estimate){query_is_plain(query) ? INFINITY : fmin(seconds, LAST_RESORT_SECONDS),
                      INFINITY};
}

static bool takes_paths(const Query *query) {
    return query->groups.count > MOST_BOUNDED_GROUPS && objective_is_plain(&query->objective) &&
           !query->forest;
}

/* Paths give a weaker bound than the methods that flood the graph. So without a deadline they serve
 * only where those would keep the user waiting. */
static Estimate estimate_bounded(const MethodCall *call) {
    const Query *query = call->query;
    const Groups *groups = &query->groups;
    if (!takes_paths(query)) return estimate(call);
    if (!is_wide(&call->context->sizes)) return (Estimate){INFINITY, INFINITY};
    double members = (double)groups->first[groups->count];
    double seconds = 2 * groups->count * (SECONDS_FOR_A_PATH + 3 * SECONDS_PER_MEMBER * members);
    return (Estimate){query->deadline > 0 ? seconds : fmax(seconds, LONG_WAIT_SECONDS), INFINITY};
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    uint32_t count = call->query->groups.count;
    if (count > MAX_GROWTH_GROUPS)
        return FAIL(error, ERROR_LIMIT,
                    "growth serves at most %d, not %u terminals; use --method auto",
                    MAX_GROWTH_GROUPS, count);
    return growth_solve(call->workspace, call->query, answer, error);
}

static bool run_bounded(const MethodCall *call, Answer *answer, Error *error) {
    Query query = *call->query;
    query.effort = BOUNDED_EFFORT;
    return takes_paths(&query)
               ? join_by_paths(call->workspace, &query, call->context->team, &answer->tree, error)
               : growth_solve(call->workspace, &query, answer, error);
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
                                        .estimate = estimate_bounded,
                                        .run = run_bounded};
