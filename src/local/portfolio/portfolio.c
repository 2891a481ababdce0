#include "src/local/portfolio/portfolio.h"

#include "src/local/bounded/construct.h"
#include "src/local/partition/partition.h"
#include "src/local/portfolio/convert.h"
#include "src/local/portfolio/turns.h"
#include "src/local/reduce/reduce.h"

/* With neither a deadline nor a cap, the search for a proof ends here: after a minute or two. */
#define HOPELESS_STEPS ((uint64_t)3e10)
#define HOPELESS_SECONDS 300.0 /* the same, as a forecast of the partition method */

static bool check_size(const Instance *instance, const Limits *limits, Error *error) {
    enum { BYTES_A_VERTEX = 320, BYTES_AN_EDGE = 200 };
    char needed[SIZE_TEXT_SIZE], limit[SIZE_TEXT_SIZE];
    double vertices = (double)instance->vertex_count + instance->group_count;
    double edges = (double)(instance->edges.count + instance->members.count);
    double bytes = vertices * BYTES_A_VERTEX + edges * BYTES_AN_EDGE;
    if (vertices > INT32_MAX || edges > INT32_MAX)
        return FAIL(error, ERROR_LIMIT, "a graph of %.0f edges is too large to solve on one rank",
                    edges);
    return bytes <= (double)limits->memory ||
           FAIL(error, ERROR_LIMIT,
                "solving this query on one rank needs %s, but the limit is %s; raise --memory",
                size_text(bytes, needed), size_text((double)limits->memory, limit));
}

static bool build_first_tree(Run *run, Subproblem *problem) {
    Heuristics heuristics;
    Cost bound = 0;
    bool ok = heuristics_open(run, problem, &heuristics) &&
              (subproblem_is_plain(problem) ? construct_by_regions(&heuristics, &bound)
                                            : construct_by_chance(&heuristics)) &&
              heuristics_offer(&heuristics);
    subproblem_raise_bound(problem, bound);
    heuristics_close(&heuristics);
    return ok;
}

/* A tree and a bound, however near the deadline is. With prizes, no quick tree comes with a
 * guarantee, so the first dual ascents get a few times the work that was done so far. */
static bool answer_first(Run *run, Subproblem *problem) {
    enum { GRACE_FACTOR = 8, LONGEST_GRACE = 30000000 };
    if (subproblem_is_closed(run, problem)) return true;
    DeadlinePoll clock = run->clock;
    uint64_t cap = run->step_cap;
    run->clock = (DeadlinePoll){0};
    run->step_cap = UINT64_MAX;
    bool ok = build_first_tree(run, problem);
    run_allow(run, count_min(GRACE_FACTOR * run->steps, LONGEST_GRACE));
    if (ok && !subproblem_is_plain(problem)) ok = reduce_quickly(run, problem);
    run->clock = clock;
    run->step_cap = cap;
    return ok;
}

/* The partition method takes groups as they are, so it may serve where group edges would overflow.
 */
static bool partition_as_given(const Instance *instance, const PortfolioOptions *options,
                               Solution *solution, Error *error) {
    PartitionPlan plan = {0};
    bool ok = partition_plan(instance, options->order, options->order ? instance->vertex_count : 0,
                             options->limits.deadline, &plan, error);
    if (ok && (options->method == METHOD_PARTITION || plan.seconds < HOPELESS_SECONDS))
        ok = partition_solve(instance, &plan, &options->limits, solution, error);
    partition_plan_free(&plan);
    return ok;
}

static bool refuse(const Instance *instance, const Solution *solution, const char *cause,
                   Error *error) {
    double gap = 100.0 * (double)(solution->cost - solution->lower_bound) / (double)solution->cost;
    return FAIL(error, ERROR_LIMIT,
                "cannot prove a cheapest tree on these %u %s %s; the best found is within "
                "%.2g%% of it. Give --time-limit SECONDS or --method bounded for a tree with a "
                "proven lower bound",
                instance->group_count, instance->prizes ? "terminals and prizes" : "terminals",
                cause, gap);
}

static bool has_gap(const Solution *solution) {
    return solution->lower_bound < solution->cost;
}

bool portfolio_solve(const Instance *instance, const PortfolioOptions *options, Solution *solution,
                     Method *used, Error *error) {
    Method method = options->method;
    bool must_prove =
        method != METHOD_BOUNDED && options->limits.deadline == 0 && options->limits.effort == 0;
    Run run = run_begin(options->limits, must_prove ? HOPELESS_STEPS : UINT64_MAX / 64, error);
    Conversion conversion = {0};
    Subproblem problem = {0};
    Turns turns = {.run = &run,
                   .problem = &problem,
                   .method = method,
                   .has_order = options->order != NULL,
                   .must_prove = must_prove};
    if (options->limits.effort > 0) run_allow(&run, options->limits.effort);
    bool ok = check_size(instance, &options->limits, error) &&
              convert_instance(&run, instance, options->order, &conversion, &problem);
    turns.has_groups = conversion.offset > 0;
    ok = ok && ((answer_first(&run, &problem) && take_turns(&turns)) ||
                (!must_prove && run.best_cost < COST_INFINITE && overcome_limit(error)));
    Cost bound = problem.lower_bound;
    subproblem_free(&problem);
    ok = ok && convert_solution(&run, instance, &conversion, bound, solution);
    run_free(&run);
    *used =
        method == METHOD_PARTITION || turns.closed_by_partition ? METHOD_PARTITION : METHOD_PRUNED;
    if (ok && has_gap(solution) && !run_is_over(&run) && conversion.is_plain &&
        (method == METHOD_PARTITION || (method == METHOD_AUTO && conversion.is_rounded))) {
        ok = partition_as_given(instance, options, solution, error) ||
             (!must_prove && overcome_limit(error));
        *used = METHOD_PARTITION;
    }
    if (ok && has_gap(solution) && must_prove)
        return refuse(instance, solution,
                      conversion.is_rounded        ? "with weights of so many digits"
                      : method == METHOD_PARTITION ? "by the partition method"
                      : turns.search_is_full       ? "within --memory"
                                                   : "in reasonable time",
                      error);
    if (method == METHOD_BOUNDED || (ok && has_gap(solution))) *used = METHOD_BOUNDED;
    return ok;
}
