#include "src/partition/routed.h"

#include "src/partition/anneal.h"
#include "src/partition/engine.h"
#include "src/partition/scaffold.h"

#include <math.h>

#define BRIEF_ANNEAL_SECONDS 0.005
#define FULL_ANNEAL_SECONDS 0.7

/* Every rank makes the same plan. Empty when zeroed. */
typedef struct {
    Scaffold scaffold;
    Demands demands;
    Schedule schedule;
    double seconds;
} RoutedPlan;

static bool schedule_scaffold(RoutedPlan *plan, Error *error) {
    const Instance *instance = &plan->scaffold.instance;
    uint32_t *order;
    if (!ALLOCATE(order, instance->vertex_count, error)) return false;
    for (uint32_t at = 0; at < instance->vertex_count; at++)
        order[at] = instance->vertex_count - 1 - at;
    bool ok = schedule_build(&plan->schedule, instance, order, error);
    deallocate(order);
    return ok;
}

/* No deadline ends the annealing, since ranks would then stop at different schedules. */
static bool make_plan(RoutedPlan *plan, const QueryContext *context, const Query *query,
                      double anneal_seconds, Error *error) {
    *plan = (RoutedPlan){.seconds = INFINITY};
    if (!scaffold_build(&plan->scaffold, context, query, error)) return false;
    if (!scaffold_is_whole(&plan->scaffold)) return true;
    if (!demands_build(&plan->demands, &plan->scaffold.instance, error)) return false;
    if (plan->demands.open_count > MAX_OPEN_GROUPS) return true;
    if (!schedule_scaffold(plan, error) ||
        !schedule_anneal(&plan->schedule, &plan->demands, plan->scaffold.sites.items,
                         anneal_seconds, 0, error))
        return false;
    plan->seconds = schedule_cost(&plan->schedule, &plan->demands).seconds;
    return true;
}

static void plan_free(RoutedPlan *plan) {
    scaffold_free(&plan->scaffold);
    demands_free(&plan->demands);
    schedule_free(&plan->schedule);
}

bool partition_forecast(const QueryContext *context, const Query *query,
                        PartitionForecast *forecast, Error *error) {
    RoutedPlan plan;
    bool ok = make_plan(&plan, context, query, BRIEF_ANNEAL_SECONDS, error);
    *forecast = (PartitionForecast){plan.scaffold.meets_core, plan.scaffold.width, plan.seconds};
    plan_free(&plan);
    return ok;
}

static bool refuse(const RoutedPlan *plan, Error *error) {
    char needed[SIZE_TEXT_SIZE];
    if (plan->scaffold.meets_core)
        return FAIL(error, ERROR_LIMIT,
                    "the partition method cannot serve a query that reaches the core of the index; "
                    "choose another --method");
    if (plan->scaffold.too_large)
        return FAIL(error, ERROR_LIMIT,
                    "the bags of this query need at least %s on each rank; raise --memory, or "
                    "choose another --method",
                    size_text((double)plan->scaffold.bytes, needed));
    if (plan->demands.open_count > MAX_OPEN_GROUPS)
        return FAIL(
            error, ERROR_LIMIT,
            "the partition method serves up to %d groups of several members, not %u; choose "
            "another --method",
            MAX_OPEN_GROUPS, plan->demands.open_count);
    return FAIL(error, ERROR_LIMIT,
                "the partition method serves widths below %d, and this query meets width %u; "
                "choose another --method",
                JOIN_SLOTS, plan->scaffold.width);
}

static bool unpack_outcome(const QueryContext *context, const Scaffold *scaffold,
                           const TableOutcome *outcome, Tree *tree, Error *error) {
    const Solution *found = &outcome->tree;
    for (size_t at = 0; at < found->edges.count; at++) {
        const ScaffoldArc *arc = &scaffold->arcs.items[found->edges.items[at]];
        if (range_has_shard(context->mail->shards, id_shard(arc->bag)) &&
            !unpack_arc(context->unpacker, arc->bag, (uint32_t)arc->position, error))
            return false;
    }
    if (!unpack_finish(context->unpacker, tree, error)) return false;
    tree->root = scaffold->bags.items[found->root];
    tree->cost = found->cost;
    tree->lower_bound = outcome->expired ? 0 : found->cost;
    return true;
}

bool partition_answer(const QueryContext *context, const Query *query, Cost upper_bound,
                      Answer *answer, Error *error) {
    RoutedPlan plan;
    TableOutcome outcome = {0};
    bool ok = make_plan(&plan, context, query,
                        query->deadline > 0 ? BRIEF_ANNEAL_SECONDS : FULL_ANNEAL_SECONDS, error) &&
              (!isinf(plan.seconds) || refuse(&plan, error));
    TableJob job = {.instance = &plan.scaffold.instance,
                    .demands = &plan.demands,
                    .schedule = &plan.schedule,
                    .sites = plan.scaffold.sites.items,
                    .stage_count = plan.scaffold.stage_count,
                    .mail = context->mail,
                    .limits = {query->deadline, query->memory_limit},
                    .bound = upper_bound};
    ok = ok && make_tables(&job, &outcome, error) &&
         unpack_outcome(context, &plan.scaffold, &outcome, &answer->tree, error);
    answer->tables_sent += outcome.tables_sent;
    VECTOR_FREE(&outcome.tree.edges);
    plan_free(&plan);
    return ok;
}
