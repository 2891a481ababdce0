#include "src/sharded/sweep/method.h"

#include "src/sharded/sweep/sweep.h"

/* Up to here the sweep costs little more than its first pass, which is its forecast. */
enum { FEW_GROUPS = 6 };
/* Bounds seldom leave the sweep less than this share of its rows. */
static const double LEAST_SHARE_OF_ROWS = 0.25;

static void *create(const QueryContext *context, Error *error) {
    return sweep_create(context, error);
}

static void destroy(void *sweep) {
    sweep_destroy(sweep);
}

static bool warm(const QueryContext *context, void *sweep, Error *error) {
    (void)context;
    return sweep_warm(sweep, error);
}

static void shed(void *sweep) {
    sweep_shed(sweep);
}

/* Outside a core, only the first pass can tell how much of the graph the bounds leave. For a core,
 * the nanoseconds an arc are fitted to social and RDF graphs, which differ by a factor of five. */
static Estimate estimate(const MethodCall *call) {
    const IndexSizes *sizes = &call->context->sizes;
    if (call->query->groups.count > MAX_SWEEP_GROUPS) return (Estimate){0, INFINITY};
    double groups = call->query->groups.count, subsets = (double)(1U << call->query->groups.count);
    double ranks = (double)count_min(call->context->team->size, call->context->index->range.total);
    double seconds = 2e-9 * sizes->core_edges * (0.45 * groups * (groups - 2) + 0.07 * subsets);
    return (Estimate){is_mostly_core(sizes) ? fmin(seconds, LAST_RESORT_SECONDS / 2) : 0,
                      (sizes->skeleton_nodes + sizes->core_vertices) * subsets / 2 / ranks};
}

static bool check_size(const MethodCall *call, Error *error) {
    static const char *const bound =
        "or accept a bounded answer with --time-limit or --method bounded";
    const Query *query = call->query;
    char sizes[2][SIZE_TEXT_SIZE];
    if (query->groups.count > MAX_SWEEP_GROUPS)
        return FAIL(error, ERROR_LIMIT,
                    "the sweep serves at most %d, not %u terminals; use --method auto, %s",
                    MAX_SWEEP_GROUPS, query->groups.count, bound);
    double bytes = sweep_bytes(call->workspace, query->groups.count) /
                   (double)count_min(call->context->team->size, call->context->index->range.total);
    return LEAST_SHARE_OF_ROWS * bytes <= (double)query->memory_limit ||
           FAIL(error, ERROR_LIMIT,
                "for %u terminals the sweep would need about %s on a rank, but may use %s; give it "
                "more --memory or ranks, %s",
                query->groups.count, size_text(bytes, sizes[0]),
                size_text((double)query->memory_limit, sizes[1]), bound);
}

static bool forecast(const MethodCall *call, double *seconds, Error *error) {
    const Query *query = call->query;
    bool is_nearly_done = query->groups.count <= FEW_GROUPS && query->deadline == 0;
    *seconds = 0;
    return check_size(call, error) &&
           sweep_begin(call->workspace, query, is_nearly_done ? NULL : seconds, error);
}

static bool run(const MethodCall *call, Answer *answer, Error *error) {
    bool ok = sweep_finish(call->workspace, call->query, &answer->tree, error);
    answer->tables_sent += sweep_tally(call->workspace).tables_sent;
    return ok;
}

const MethodType SWEEP_METHOD = {.name = "sweep",
                                 .method = METHOD_SWEEP,
                                 .heeds_effort = true,
                                 .create = create,
                                 .destroy = destroy,
                                 .warm = warm,
                                 .shed = shed,
                                 .estimate = estimate,
                                 .forecast = forecast,
                                 .run = run};
