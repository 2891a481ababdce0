#include "src/plan/attempt.h"

void candidate_estimate(Plan *plan, Candidate *candidate) {
    MethodCall call = {plan->workspaces->context, &plan->query, NULL};
    candidate->estimate = candidate->type->estimate(&call);
    candidate->knowledge = COST_ESTIMATED;
}

void candidate_refuse(Plan *plan, Candidate *candidate, const Error *reason) {
    candidate->estimate.seconds = INFINITY;
    if (plan->refusal.kind != ERROR_NONE && plan->refusal_bytes <= candidate->estimate.bytes)
        return;
    plan->refusal = *reason;
    plan->refusal_bytes = candidate->estimate.bytes;
}

/* What earlier queries and other methods' forecasts hold must not decide whether a method serves.
 * So one that finds no memory is tried once more, after all workspaces are gone. */
static bool overcome(Plan *plan, Candidate *candidate, Error *error) {
    QueryContext *context = plan->workspaces->context;
    context_clear(context);
    if (context->team->failed || (error->kind != ERROR_LIMIT && error->kind != ERROR_CEILING))
        return false;
    if (error->kind == ERROR_LIMIT || candidate->has_had_all_memory)
        candidate_refuse(plan, candidate, error);
    if (error->kind == ERROR_CEILING) {
        candidate->has_had_all_memory = true;
        workspaces_destroy(plan->workspaces);
        mail_release(context->mail);
        for (size_t at = 0; at < plan->candidate_count; at++)
            if (plan->candidates[at].knowledge == COST_FORECAST)
                plan->candidates[at].knowledge = COST_ESTIMATED;
    }
    error->kind = ERROR_NONE;
    return true;
}

static bool begin_call(Plan *plan, const MethodType *type, MethodCall *call, Error *error) {
    *call = (MethodCall){plan->workspaces->context, &plan->query, NULL};
    return workspace_of(plan->workspaces, type, &call->workspace, error);
}

bool attempt_forecast(Plan *plan, Candidate *candidate, Error *error) {
    const MethodType *type = candidate->type;
    MethodCall call;
    double seconds = candidate->estimate.seconds;
    if (type->forecast) plan->seconds_left = NAN;
    if (type->forecast && !TEAM_ATTEMPT(plan->workspaces->context->team, error,
                                        begin_call(plan, type, &call, error) &&
                                            type->forecast(&call, &seconds, error)))
        return overcome(plan, candidate, error);
    candidate->knowledge = COST_FORECAST;
    /* A method that has overrun keeps the figure that it was given for that. */
    candidate->estimate.seconds =
        candidate->has_overrun ? fmax(seconds, candidate->estimate.seconds) : seconds;
    return true;
}

/* Leaves the better tree in the answer, with the better bound, and frees the other. */
static void keep_better(Plan *plan, Tree *earlier, Method earlier_method) {
    Tree *tree = &plan->answer->tree;
    Cost lower_bound = cost_max(tree->lower_bound, earlier->lower_bound);
    if (tree_value(earlier, &plan->query) < tree_value(tree, &plan->query)) {
        Tree worse = *tree;
        *tree = *earlier;
        *earlier = worse;
        if (earlier->lower_bound < tree->lower_bound) plan->answer->method = earlier_method;
    }
    tree->lower_bound = cost_min(lower_bound, tree_value(tree, &plan->query));
    tree_free(earlier);
    if (objective_is_plain(&plan->query.objective) && tree->cost < COST_INFINITE)
        plan->query.known_cost = tree->cost;
}

bool attempt_run(Plan *plan, Candidate *candidate, uint64_t effort, bool *gave_way, Error *error) {
    const MethodType *type = candidate->type;
    Answer *answer = plan->answer;
    Method earlier_method = answer->method;
    Tree earlier = {.cost = COST_INFINITE, .lower_bound = answer->tree.lower_bound};
    if (answer->tree.cost < COST_INFINITE) {
        earlier = answer->tree;
        answer->tree = (Tree){.root = 0};
    }
    tree_clear(&answer->tree);
    answer->sides.count = 0;
    answer->method = type->method;
    plan->query.effort = effort;
    plan->seconds_left = NAN;
    MethodCall call;
    bool ok = TEAM_ATTEMPT(plan->workspaces->context->team, error,
                           begin_call(plan, type, &call, error) && type->run(&call, answer, error));
    if (!ok) tree_clear(&answer->tree);
    plan->query.effort = 0;
    candidate->knowledge = COST_ESTIMATED;
    keep_better(plan, &earlier, earlier_method);
    *gave_way = ok && !plan_is_done(plan);
    return ok || overcome(plan, candidate, error);
}
