#include "src/plan/methods.h"

#include "src/plan/gathered.h"
#include "src/sharded/partition/routed.h"
#include "src/sharded/routed_bound/routed_bound.h"

/* Bounds seldom leave the sweep less than this share of its rows. */
static const double LEAST_SHARE_OF_ROWS = 0.25;
/* Past this, reducing the graph on one rank first is likely to pay. */
static const double QUICK_PARTITION_SECONDS = 2;

bool methods_can_gather(const Methods *methods, const Query *query) {
    return gathered_bytes(methods->context, query) <= (double)query->memory_limit;
}

double methods_sweep_bytes(const Methods *methods, const Query *query) {
    const QueryContext *context = methods->context;
    return sweep_bytes(methods->sweep, query->groups.count) /
           (double)cost_min(context->team->size, context->index->range.total);
}

bool methods_can_sweep(const Methods *methods, const Query *query) {
    return query->groups.count <= MAX_SWEEP_GROUPS &&
           LEAST_SHARE_OF_ROWS * methods_sweep_bytes(methods, query) <= (double)query->memory_limit;
}

bool finish_climb(Methods *methods, const Query *query, Answer *answer, Error *error) {
    answer->method = METHOD_CLIMB;
    return climb_solve(methods->climb, query, answer, error);
}

bool run_climb(Methods *methods, const Query *query, Answer *answer, Error *error) {
    ClimbEstimate estimate;
    if (!climb_estimate(methods->climb, query, &estimate, error)) return false;
    if (!estimate.can_serve)
        return FAIL(error, ERROR_LIMIT, "the climb cannot serve this query: %s; use --method auto",
                    estimate.reason);
    return finish_climb(methods, query, answer, error);
}

static bool refuse_sweep(const Methods *methods, const Query *query, Error *error) {
    static const char *const bound =
        "or accept a bounded answer with --time-limit or --method bounded";
    char sizes[2][SIZE_TEXT_SIZE];
    if (query->groups.count > MAX_SWEEP_GROUPS)
        return FAIL(error, ERROR_LIMIT,
                    "the sweep serves at most %d, not %u terminals; use --method auto, %s",
                    MAX_SWEEP_GROUPS, query->groups.count, bound);
    return FAIL(error, ERROR_LIMIT,
                "for %u terminals the sweep would need about %s on a rank, but may use %s; give it "
                "more --memory or ranks, %s",
                query->groups.count, size_text(methods_sweep_bytes(methods, query), sizes[0]),
                size_text((double)query->memory_limit, sizes[1]), bound);
}

bool finish_sweep(Methods *methods, const Query *query, Answer *answer, Error *error) {
    bool ok = sweep_finish(methods->sweep, query, &answer->tree, error);
    answer->method = METHOD_SWEEP;
    answer->tables_sent += sweep_tally(methods->sweep).tables_sent;
    return ok;
}

bool run_sweep(Methods *methods, const Query *query, Answer *answer, Error *error) {
    if (!methods_can_sweep(methods, query)) return refuse_sweep(methods, query, error);
    return sweep_begin(methods->sweep, query, NULL, error) &&
           finish_sweep(methods, query, answer, error);
}

bool run_partition(Methods *methods, const Query *query, Answer *answer, Error *error) {
    const QueryContext *context = methods->context;
    bool can_gather = methods_can_gather(methods, query);
    bool routed = !can_gather;
    if (can_gather && context->index->range.total > 1 && query->deadline == 0) {
        PartitionForecast forecast;
        if (!partition_forecast(context, query, &forecast, error)) return false;
        routed = forecast.seconds <= QUICK_PARTITION_SECONDS;
    }
    if (!routed) return run_gathered(methods, query, answer, error);
    answer->method = METHOD_PARTITION;
    if (!partition_answer(context, query, COST_INFINITE, answer, error)) return false;
    bool ran_out_of_time = answer->tree.lower_bound < answer->tree.cost;
    return !ran_out_of_time || run_bounded(methods, query, answer, error);
}

bool run_gathered(Methods *methods, const Query *query, Answer *answer, Error *error) {
    return gathered_solve(methods->context, query, answer, error);
}

static bool run_routed_bound(Methods *methods, const Query *query, Answer *answer, Error *error) {
    answer->method = METHOD_BOUNDED;
    return routed_bound_answer(methods->context, query, answer, error);
}

bool run_bounded(Methods *methods, const Query *query, Answer *answer, Error *error) {
    Query bounded = *query;
    bounded.method = METHOD_BOUNDED;
    return run_or_else(run_gathered, run_routed_bound, methods, &bounded, answer, error);
}

bool run_or_else(Runner run, Runner otherwise, Methods *methods, const Query *query, Answer *answer,
                 Error *error) {
    Team *team = methods->context->team;
    if (!team_begin_attempt(team, error)) return false;
    if (team_agree(team, run(methods, query, answer, error), error)) return true;
    context_clear(methods->context);
    if (error->kind != ERROR_LIMIT && error->kind != ERROR_CEILING) return false;
    error->kind = ERROR_NONE;
    return otherwise(methods, query, answer, error);
}
