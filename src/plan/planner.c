/* The policy:
 *
 * 1. The candidates are the method that the query names, or else all the exact ones.
 * 2. The one that looks cheapest goes next. If its figure is only an estimate, it is forecast, and
 *    the choice is made again.
 * 3. It may run about as long as the next would take. If it overruns that, it looks several times
 *    as dear from then on, so no hopeful forecast costs more than a few times the best method.
 * 4. One that meets a limit is out. So is one that would have nothing to show at the deadline.
 * 5. Without a proof, a query that allows it gets the best tree found, or that of the bounded
 *    methods. Any other is refused. */
#include "src/plan/planner.h"

#include "src/base/clock.h"
#include "src/plan/attempt.h"
#include "src/query/tidy.h"

/* In multiples of the next candidate's figure: what a method may spend, and what it then costs. */
static const double ALLOWANCE = 1.5, AFTER_OVERRUN = 6;
/* Forecasts are rough, so a method that cannot stop early needs this many times its time. */
static const double DEADLINE_MARGIN = 3;
/* One that can needs only this part of it. */
static const double SHARE_FOR_A_FIRST_TREE = 1.0 / 6;

static bool is_candidate(const MethodType *type, const Query *query) {
    if (!type->serves_more && !query_is_plain(query)) return false;
    if (query->method != METHOD_AUTO) return type->method == query->method;
    return type->method != METHOD_BOUNDED;
}

static void list_candidates(Plan *plan, Method method) {
    plan->query.method = method;
    plan->candidate_count = 0;
    for (const MethodType *const *type = METHODS; *type; type++)
        if (is_candidate(*type, &plan->query))
            plan->candidates[plan->candidate_count++] = (Candidate){.type = *type};
}

static bool is_available(const Plan *plan, const Candidate *candidate) {
    Method preferred = candidate->type->stands_in_for;
    for (const Candidate *other = plan->candidates; preferred && other < candidate; other++)
        if (other->type->method == preferred && !candidate_is_out(other)) return false;
    return !candidate_is_out(candidate);
}

/* The candidate that looks cheapest, other than `except`; NULL if there is none. Estimates are
 * taken only until one is 0, since on a narrow graph they would be a good part of a query. */
static Candidate *cheapest(Plan *plan, const Candidate *except) {
    Candidate *best = NULL;
    for (Candidate *at = plan->candidates; at < plan->candidates + plan->candidate_count; at++) {
        if (at == except || (best && best->estimate.seconds == 0)) continue;
        if (at->knowledge == COST_UNKNOWN) candidate_estimate(plan, at);
        if (is_available(plan, at) && (!best || at->estimate.seconds < best->estimate.seconds))
            best = at;
    }
    return best;
}

/* Collective: the least time left on any rank. Estimates take next to none, so the figure serves
 * until a method has worked. */
static bool agree_on_time_left(Plan *plan, Error *error) {
    static const double TICKS_A_SECOND = 1e6, LONGEST_SECONDS = 1e12;
    if (!isnan(plan->seconds_left)) return true;
    double left = fmin(plan->query.deadline - clock_seconds(), LONGEST_SECONDS);
    uint64_t ticks = left > 0 ? (uint64_t)ceil(left * TICKS_A_SECOND) : 0;
    if (!team_min(plan->workspaces->context->team, &ticks, 1, error)) return false;
    plan->seconds_left = (double)ticks / TICKS_A_SECOND;
    return true;
}

/* Collective: whether all ranks have the time that the candidate needs. */
static bool has_time(Plan *plan, const Candidate *candidate, bool *enough, Error *error) {
    const Query *query = &plan->query;
    bool has_tree = plan->answer->tree.cost < COST_INFINITE;
    *enough = true;
    /* Without a tree, a method that was asked for runs however late it is. */
    if (query->deadline == 0 || (query->method != METHOD_AUTO && !has_tree)) return true;
    if (!agree_on_time_left(plan, error)) return false;
    double factor = candidate->type->is_anytime ? SHARE_FOR_A_FIRST_TREE : DEADLINE_MARGIN;
    *enough = factor * candidate->estimate.seconds < plan->seconds_left;
    return true;
}

/* Collective: the candidate that would take over from `current`; NULL if none is worth that. */
static bool find_successor(Plan *plan, const Candidate *current, Candidate **next, Error *error) {
    for (bool enough = false; (*next = cheapest(plan, current));) {
        if ((*next)->estimate.seconds >= LAST_RESORT_SECONDS) break;
        if (!has_time(plan, *next, &enough, error)) return false;
        if (enough) return true;
        (*next)->estimate.seconds = INFINITY;
    }
    *next = NULL;
    return true;
}

static bool run_candidate(Plan *plan, Candidate *candidate, Error *error) {
    Candidate *next = NULL;
    bool is_nearly_done = candidate->type->forecast && candidate->estimate.seconds == 0;
    if (candidate->type->heeds_effort && plan->query.method == METHOD_AUTO && !is_nearly_done &&
        !find_successor(plan, candidate, &next, error))
        return false;
    double rival_seconds = next ? fmax(next->estimate.seconds, QUICK_SECONDS) : 0;
    uint64_t effort = next ? (uint64_t)(ALLOWANCE * rival_seconds / SECONDS_PER_STEP) + 1 : 0;
    bool gave_way = false;
    if (!attempt_run(plan, candidate, effort, &gave_way, error)) return false;
    if (gave_way) {
        candidate->has_overrun = true;
        candidate->estimate.seconds =
            next ? fmin(AFTER_OVERRUN * rival_seconds, LAST_RESORT_SECONDS) : INFINITY;
    }
    return true;
}

static void refuse_as_too_slow(Plan *plan, Candidate *candidate) {
    Error reason;
    error_set(&reason, ERROR_LIMIT,
              "an exact answer for %u terminals would take about %.2g hours; give --method %s to "
              "wait for it, or --time-limit for a tree with a proven lower bound",
              plan->query.groups.count, candidate->estimate.seconds / 3600, candidate->type->name);
    candidate_refuse(plan, candidate, &reason);
}

static bool try_candidates(Plan *plan, Method method, Error *error) {
    list_candidates(plan, method);
    for (Candidate *candidate; !plan_is_done(plan) && (candidate = cheapest(plan, NULL));) {
        bool enough = false, ok = has_time(plan, candidate, &enough, error);
        if (ok && !enough) {
            candidate->estimate.seconds = INFINITY;
        } else if (ok && candidate->knowledge != COST_FORECAST) {
            ok = attempt_forecast(plan, candidate, error);
        } else if (method == METHOD_AUTO && candidate->estimate.seconds > LAST_RESORT_SECONDS) {
            refuse_as_too_slow(plan, candidate);
        } else {
            ok = ok && run_candidate(plan, candidate, error);
        }
        if (!ok) return false;
        if (method == METHOD_BOUNDED && plan->answer->tree.cost < COST_INFINITE) break;
    }
    return true;
}

static bool refuse(const Plan *plan, Method method, Error *error) {
    if (plan->refusal.kind == ERROR_NONE)
        return FAIL(error, ERROR_INPUT,
                    "--method %s cannot serve these prizes, forests or avoided vertices; use "
                    "--method auto",
                    method_name(method));
    *error = plan->refusal;
    return false;
}

bool plan_and_run(Workspaces *workspaces, const Query *query, Answer *answer, Error *error) {
    Plan plan; /* Its refusal is large, and seldom written. */
    plan.workspaces = workspaces;
    plan.query = *query;
    plan.answer = answer;
    plan.seconds_left = NAN;
    plan.refusal.kind = ERROR_NONE;
    Tree *tree = &answer->tree;
    tree_clear(tree);
    if (query->groups.count == 1 && query->top <= 1 && objective_is_plain(&query->objective)) {
        answer->method = query->method == METHOD_AUTO ? METHOD_SWEEP : query->method;
        tree->root = query->groups.members[0];
        tree->cost = 0;
        return true;
    }
    Method method = query->top > 1 ? METHOD_ENUMERATE : query->method;
    if (!try_candidates(&plan, method, error)) return false;
    if (plan_is_done(&plan)) return true;

    bool is_served = plan.candidate_count > 0 && method != METHOD_ENUMERATE;
    if (!is_served || (query->deadline == 0 && method != METHOD_BOUNDED))
        return refuse(&plan, method, error);
    if (tree->cost >= COST_INFINITE && method != METHOD_BOUNDED) {
        workspaces_destroy(workspaces);
        plan.refusal.kind = ERROR_NONE;
        if (!try_candidates(&plan, METHOD_BOUNDED, error)) return false;
        if (plan_is_done(&plan)) return true;
    }
    if (tree->cost >= COST_INFINITE) return refuse(&plan, method, error);
    answer->method = METHOD_BOUNDED;
    return !query_is_plain(query) || tree_tidy(tree, &query->groups, error);
}
