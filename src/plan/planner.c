#include "src/plan/planner.h"

#include "src/base/clock.h"
#include "src/plan/gathered.h"
#include "src/sharded/partition/routed.h"

#include <math.h>

/* Up to here the sweep costs little more than its first pass, which every forecast would repeat. */
enum { FEW_GROUPS = 6 };
/* Below this, forecasting another method would take a good part of the sweep's own time. */
static const double QUICK_SWEEP_SECONDS = 200e-6;

/* What one step of a portfolio's effort takes. */
static const double SECONDS_PER_STEP = 3e-9;
/* A longer sweep runs only if it is asked for by name. */
static const double LONGEST_SWEEP_SECONDS = 3600;

/* Whether all ranks have that much time left. */
static bool has_time(const Methods *methods, const Query *query, double seconds, bool *enough,
                     Error *error) {
    uint64_t vote = query->deadline == 0 || clock_seconds() + seconds <= query->deadline;
    bool ok = query->deadline == 0 || team_min(methods->context->team, &vote, 1, error);
    *enough = vote;
    return ok;
}

/* With a deadline, a method that meets a limit gives way to a bounded answer. */
static bool run_or_bound(Runner run, Methods *methods, const Query *query, Answer *answer,
                         Error *error) {
    return query->deadline == 0 ? run(methods, query, answer, error)
                                : run_or_else(run, run_bounded, methods, query, answer, error);
}

/* The cheapest of the methods whose time can be foretold. */
typedef struct {
    Runner finish; /* NULL if none can serve */
    double seconds;
} Plan;

static bool make_plan(Methods *methods, const Query *query, Plan *plan, Error *error) {
    *plan = (Plan){NULL, INFINITY};
    if (!methods_can_sweep(methods, query)) return true;
    double seconds = 0;
    if (!sweep_begin(methods->sweep, query, &seconds, error)) return false;
    if (seconds <= LONGEST_SWEEP_SECONDS) *plan = (Plan){finish_sweep, seconds};
    if (seconds < QUICK_SWEEP_SECONDS || query->groups.count > methods->climb_order) return true;
    ClimbEstimate climb;
    if (!climb_estimate(methods->climb, query, &climb, error)) return false;
    if (climb.can_serve && climb.seconds < plan->seconds)
        *plan = (Plan){finish_climb, climb.seconds};
    return true;
}

/* No rank can hold the graph, so only the methods that follow the decomposition are left. */
static bool run_routed(Methods *methods, const Query *query, Plan plan, Answer *answer,
                       Error *error) {
    PartitionForecast forecast = {.seconds = INFINITY};
    bool enough = false;
    if (query->groups.count > 8 && !partition_forecast(methods->context, query, &forecast, error))
        return false;
    if (forecast.seconds < plan.seconds) plan = (Plan){run_partition, forecast.seconds};
    if (!has_time(methods, query, plan.seconds, &enough, error)) return false;
    if (!enough) return run_bounded(methods, query, answer, error);
    if (!plan.finish &&
        methods_sweep_bytes(methods, query) < gathered_bytes(methods->context, query))
        plan.finish = run_sweep;
    /* Without a plan, the method that needs less refuses, and says how much. */
    return run_or_bound(plan.finish ? plan.finish : run_gathered, methods, query, answer, error);
}

static bool give_up(Methods *methods, const Query *query, Answer *answer, Error *error) {
    (void)methods, (void)query, (void)error;
    answer->tree.cost = COST_INFINITE;
    answer->tree.lower_bound = 0;
    return true;
}

/* What the portfolio takes on an easy query: a little more than linear in the graph. */
static double usual_portfolio_seconds(const QueryContext *context, const Query *query) {
    return 0.55e-3 * pow(gathered_edges(context, query) / 1000, 1.2);
}

/* A hard query can take the portfolio any time, so it gets only about as long as the plan would. */
static bool run_cheapest(Methods *methods, const Query *query, Answer *answer, Error *error) {
    const QueryContext *context = methods->context;
    if (query->groups.count <= FEW_GROUPS && query->deadline == 0 &&
        methods_can_sweep(methods, query))
        return run_sweep(methods, query, answer, error);
    Plan plan;
    bool enough = false;
    if (!make_plan(methods, query, &plan, error)) return false;
    if (!methods_can_gather(methods, query)) return run_routed(methods, query, plan, answer, error);
    if (!has_time(methods, query, 3 * plan.seconds, &enough, error)) return false;
    if (!enough || !plan.finish) return run_or_bound(run_gathered, methods, query, answer, error);
    if (plan.seconds > QUICK_SWEEP_SECONDS &&
        plan.seconds > 2 * usual_portfolio_seconds(context, query)) {
        Query trial = *query;
        trial.effort = (uint64_t)(1.5 * plan.seconds / SECONDS_PER_STEP) + 1;
        if (!run_or_else(run_gathered, give_up, methods, &trial, answer, error)) return false;
        if (answer->tree.lower_bound >= answer->tree.cost) return true;
        if (!has_time(methods, query, plan.seconds, &enough, error)) return false;
        if (!enough && answer->tree.cost < COST_INFINITE) return true;
    }
    return run_or_bound(plan.finish, methods, query, answer, error);
}

bool plan_and_run(Methods *methods, const Query *query, Answer *answer, Error *error) {
    switch (query->method) {
    case METHOD_CLIMB:
        return run_or_bound(run_climb, methods, query, answer, error);
    case METHOD_SWEEP:
        return run_or_bound(run_sweep, methods, query, answer, error);
    case METHOD_PRUNED:
        return run_or_bound(run_gathered, methods, query, answer, error);
    case METHOD_PARTITION:
        return run_or_bound(run_partition, methods, query, answer, error);
    case METHOD_BOUNDED:
        return run_bounded(methods, query, answer, error);
    default:
        return run_cheapest(methods, query, answer, error);
    }
}
