#include "src/local/partition/partition.h"

#include "src/base/clock.h"
#include "src/local/partition/anneal.h"
#include "src/local/partition/engine.h"
#include "src/local/partition/greedy_order.h"

#include <math.h>

#define ORDER_SECONDS_PER_EDGE 2e-6
#define ORDER_SHARE_OF_FORECAST 0.02
#define PLANNING_SECONDS 0.1 /* for more orders, and as much again for rotations */
#define SOLVING_ANNEAL_SECONDS 0.7
enum { MOST_ORDERS = 32 };

typedef struct {
    const Instance *instance;
    Requirements requirements;
    Indices order;
    Schedule *best;
    ScheduleCost cost;
} Planner;

static bool try_order(Planner *planner, Error *error) {
    if (planner->order.count < planner->instance->vertex_count) return true;
    Schedule schedule;
    bool ok = schedule_build(&schedule, planner->instance, planner->order.items, error);
    ScheduleCost cost = ok ? schedule_cost(&schedule, &planner->requirements) : planner->cost;
    if (cost.seconds < planner->cost.seconds ||
        (isinf(planner->cost.seconds) && cost.width < planner->cost.width)) {
        Schedule worse = *planner->best;
        *planner->best = schedule;
        schedule = worse;
        planner->cost = cost;
    }
    schedule_free(&schedule);
    return ok;
}

/* A vertex that stands for several merged ones takes the place of the last of them. */
static bool try_given(Planner *planner, const uint32_t *given, size_t count, Error *error) {
    uint32_t vertices = planner->instance->vertex_count;
    size_t *last_after;
    if (!ALLOCATE_ZEROED(last_after, vertices, error)) return false;
    for (size_t at = 0; at < count; at++)
        if (given[at] < vertices) last_after[given[at]] = at + 1;
    bool ok = true;
    planner->order.count = 0;
    for (size_t at = 0; ok && at < count; at++)
        if (given[at] < vertices && last_after[given[at]] == at + 1)
            ok = VECTOR_PUSH(&planner->order, error, given[at]);
    for (uint32_t vertex = 0; ok && vertex < vertices; vertex++)
        if (last_after[vertex] == 0) ok = VECTOR_PUSH(&planner->order, error, vertex);
    deallocate(last_after);
    return ok && try_order(planner, error);
}

static bool try_greedy_orders(Planner *planner, double deadline, Error *error) {
    double each = (double)planner->instance->edges.count * ORDER_SECONDS_PER_EDGE;
    for (uint32_t attempt = 0; attempt < MOST_ORDERS; attempt++) {
        GreedyRule rule = {attempt > 0, attempt, SCHEDULE_SLOTS - 1};
        if (!greedy_order(planner->instance, rule, &planner->order, error) ||
            !try_order(planner, error))
            return false;
        size_t left = planner->instance->vertex_count - planner->order.count;
        if (left > 4 * SCHEDULE_SLOTS || (left > 0 && attempt > 0) ||
            each * (attempt + 1) > planner->cost.seconds * ORDER_SHARE_OF_FORECAST ||
            each * attempt > PLANNING_SECONDS || deadline_has_passed(deadline))
            break;
    }
    return true;
}

bool partition_plan(const Instance *instance, const uint32_t *given, size_t given_count,
                    double deadline, PartitionPlan *plan, Error *error) {
    *plan = (PartitionPlan){.width = SCHEDULE_SLOTS, .seconds = INFINITY};
    if (!ALLOCATE_ZEROED(plan->schedule, 1, error)) return false;
    plan->schedule->too_wide = true;
    Planner planner = {
        .instance = instance, .best = plan->schedule, .cost = {SCHEDULE_SLOTS, INFINITY}};
    bool ok = requirements_build(&planner.requirements, instance, error);
    if (ok && planner.requirements.open_count <= MAX_OPEN_GROUPS)
        ok = (!given || try_given(&planner, given, given_count, error)) &&
             try_greedy_orders(&planner, deadline, error) &&
             schedule_anneal(plan->schedule, &planner.requirements, NULL, PLANNING_SECONDS,
                             deadline, error);
    if (ok) {
        ScheduleCost cost = schedule_cost(plan->schedule, &planner.requirements);
        plan->width = cost.width;
        plan->seconds = cost.seconds;
    }
    requirements_free(&planner.requirements);
    VECTOR_FREE(&planner.order);
    return ok;
}

void partition_plan_free(PartitionPlan *plan) {
    if (plan->schedule) schedule_free(plan->schedule);
    deallocate(plan->schedule);
    *plan = (PartitionPlan){0};
}

static void adopt_outcome(TableOutcome *outcome, Solution *solution) {
    if (outcome->expired) return;
    if (outcome->tree.cost < solution->cost) {
        Solution worse = *solution;
        *solution = outcome->tree;
        outcome->tree = worse;
    }
    solution->lower_bound = solution->cost;
}

bool partition_solve(const Instance *instance, const PartitionPlan *plan, const Limits *limits,
                     Solution *solution, Error *error) {
    if (!plan->schedule || isinf(plan->seconds))
        return FAIL(error, ERROR_LIMIT,
                    "the partition method serves bags of up to %d vertices and up to %d groups of "
                    "several members; choose another --method",
                    JOIN_SLOTS, MAX_OPEN_GROUPS);
    Team team = team_alone();
    Mail mail;
    Requirements requirements = {0};
    Schedule schedule = {0};
    TableOutcome outcome = {0};
    TableJob job = {.instance = instance,
                    .requirements = &requirements,
                    .schedule = &schedule,
                    .stage_count = 1,
                    .mail = &mail,
                    .limits = *limits,
                    .bound = solution->cost > 0 ? solution->cost - 1 : 0};
    bool ok = mail_open(&mail, &team, 1, error) &&
              requirements_build(&requirements, instance, error) &&
              schedule_copy(&schedule, plan->schedule, error) &&
              schedule_anneal(&schedule, &requirements, NULL, SOLVING_ANNEAL_SECONDS,
                              limits->deadline, error);
    if (ok && isinf(schedule_cost(&schedule, &requirements).seconds)) job.schedule = plan->schedule;
    ok = ok && make_tables(&job, &outcome, error);
    if (ok) adopt_outcome(&outcome, solution);
    VECTOR_FREE(&outcome.tree.edges);
    schedule_free(&schedule);
    requirements_free(&requirements);
    mail_close(&mail);
    return ok;
}
