#include "src/sharded/partition/routed.h"

#include "src/local/partition/anneal.h"
#include "src/local/partition/engine.h"
#include "src/sharded/partition/query_bags.h"

#include <math.h>

#define BRIEF_ANNEAL_SECONDS 0.005
#define FULL_ANNEAL_SECONDS 0.7
#define ANNEAL_SECONDS_A_STEP 1e-9 /* of the query's effort */

/* Every rank makes the same plan. Empty when zeroed. */
typedef struct {
    QueryBags query_bags;
    Requirements requirements;
    Schedule schedule;
    double seconds;
} RoutedPlan;

static bool schedule_query_bags(RoutedPlan *plan, Error *error) {
    const Instance *instance = &plan->query_bags.instance;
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
    if (!query_bags_build(&plan->query_bags, context, query, error)) return false;
    if (!query_bags_is_whole(&plan->query_bags)) return true;
    if (!requirements_build(&plan->requirements, &plan->query_bags.instance, error)) return false;
    if (plan->requirements.open_count > MAX_OPEN_GROUPS) return true;
    if (!schedule_query_bags(plan, error) ||
        !schedule_anneal(&plan->schedule, &plan->requirements, plan->query_bags.sites.items,
                         anneal_seconds, 0, error))
        return false;
    plan->seconds = schedule_cost(&plan->schedule, &plan->requirements).seconds;
    return true;
}

static void plan_free(RoutedPlan *plan) {
    query_bags_free(&plan->query_bags);
    requirements_free(&plan->requirements);
    schedule_free(&plan->schedule);
}

bool partition_forecast(const QueryContext *context, const Query *query,
                        PartitionForecast *forecast, Error *error) {
    RoutedPlan plan;
    bool ok = make_plan(&plan, context, query, BRIEF_ANNEAL_SECONDS, error);
    *forecast =
        (PartitionForecast){plan.query_bags.meets_core, plan.query_bags.width, plan.seconds};
    plan_free(&plan);
    return ok;
}

static bool refuse(const RoutedPlan *plan, Error *error) {
    char needed[SIZE_TEXT_SIZE];
    if (plan->query_bags.meets_core)
        return FAIL(error, ERROR_LIMIT,
                    "the partition method cannot serve a query that reaches the core of the index; "
                    "choose another --method");
    if (plan->query_bags.too_large)
        return FAIL(error, ERROR_LIMIT,
                    "the bags of this query need at least %s on each rank; raise --memory, or "
                    "choose another --method",
                    size_text((double)plan->query_bags.bytes, needed));
    if (plan->requirements.open_count > MAX_OPEN_GROUPS)
        return FAIL(
            error, ERROR_LIMIT,
            "the partition method serves up to %d groups of several members, not %u; choose "
            "another --method",
            MAX_OPEN_GROUPS, plan->requirements.open_count);
    return FAIL(error, ERROR_LIMIT,
                "the partition method serves widths below %d, and this query meets width %u; "
                "choose another --method",
                JOIN_SLOTS, plan->query_bags.width);
}

static bool unpack_outcome(const QueryContext *context, const QueryBags *query_bags,
                           const TableOutcome *outcome, Tree *tree, Error *error) {
    const Solution *found = &outcome->tree;
    for (size_t at = 0; at < found->edges.count; at++) {
        const QueryBagArc *arc = &query_bags->arcs.items[found->edges.items[at]];
        if (range_has_shard(context->mail->shards, id_shard(arc->bag)) &&
            !unpack_arc(context->unpacker, arc->bag, (uint32_t)arc->position, error))
            return false;
    }
    if (!unpack_finish(context->unpacker, tree, error)) return false;
    tree->root = query_bags->bags.items[found->root];
    tree->cost = found->cost;
    tree->lower_bound = outcome->expired ? 0 : found->cost;
    return true;
}

static double anneal_seconds_for(const Query *query) {
    if (query->deadline > 0) return BRIEF_ANNEAL_SECONDS;
    if (query->effort == 0) return FULL_ANNEAL_SECONDS;
    double seconds = (double)query->effort * ANNEAL_SECONDS_A_STEP;
    return fmax(BRIEF_ANNEAL_SECONDS, fmin(seconds, FULL_ANNEAL_SECONDS));
}

bool partition_answer(const QueryContext *context, const Query *query, Cost upper_bound,
                      Answer *answer, Error *error) {
    RoutedPlan plan;
    TableOutcome outcome = {0};
    bool ok = make_plan(&plan, context, query, anneal_seconds_for(query), error) &&
              (!isinf(plan.seconds) || refuse(&plan, error));
    TableJob job = {.instance = &plan.query_bags.instance,
                    .requirements = &plan.requirements,
                    .schedule = &plan.schedule,
                    .sites = plan.query_bags.sites.items,
                    .stage_count = plan.query_bags.stage_count,
                    .mail = context->mail,
                    .limits = {query->deadline, query->memory_limit, query->effort},
                    .bound = upper_bound};
    ok = ok && make_tables(&job, &outcome, error) &&
         unpack_outcome(context, &plan.query_bags, &outcome, &answer->tree, error);
    answer->tables_sent += outcome.tables_sent;
    VECTOR_FREE(&outcome.tree.edges);
    plan_free(&plan);
    return ok;
}
