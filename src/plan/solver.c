#include "src/plan/solver.h"

#include "src/base/ledger.h"
#include "src/index/sets.h"
#include "src/plan/gathered.h"
#include "src/plan/planner.h"
#include "src/query/distinct.h"

enum { MOST_REHEARSED = 4 };

/* Workspaces are kept while they take less than this part of the memory, since the next query may
 * need all of it for another method. */
enum { KEPT_SHARE = 16 };

struct Solver {
    Methods methods;
    DistinctGroups distinct;
};

Solver *solver_create(const Index *index, Team *team, Error *error) {
    Solver *solver = NULL;
    if (!ALLOCATE_ZEROED(solver, 1, error)) return NULL;
    Methods *methods = &solver->methods;
    methods->climb_order = facts_number(&index->facts, FACT_SETS_ORDER);
    methods->context = context_create(index, team, error);
    if (methods->context) methods->sweep = sweep_create(methods->context, error);
    if (methods->sweep) methods->climb = climb_create(methods->context, error);
    if (methods->climb) return solver;
    solver_destroy(solver);
    return NULL;
}

void solver_destroy(Solver *solver) {
    if (!solver) return;
    if (solver->methods.climb) climb_destroy(solver->methods.climb);
    sweep_destroy(solver->methods.sweep);
    context_destroy(solver->methods.context);
    distinct_groups_free(&solver->distinct);
    deallocate(solver);
}

static void reset(Answer *answer) {
    while (answer->runners_up.count)
        deallocate(answer->runners_up.items[--answer->runners_up.count].edges.items);
    answer->tree.edges.count = answer->sides.count = answer->tables_sent = 0;
    answer->tree.cost = answer->tree.lower_bound = 0;
}

static bool run(Methods *methods, const Query *query, Answer *answer, Error *error) {
    if (query->top > 1) return gathered_enumerate(methods->context, query, answer, error);
    if (query->groups.count > 1) return plan_and_run(methods, query, answer, error);
    answer->tree.root = query->groups.members[0];
    answer->method = query->method == METHOD_AUTO ? METHOD_SWEEP : query->method;
    return true;
}

/* Costs a pass over the edges, and turns a fault in any method into an error, not a wrong tree. */
static bool check_cost(const Tree *tree, Error *error) {
    Cost sum = 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        sum += tree->edges.items[at].weight;
    return sum == tree->cost ||
           FAIL(error, ERROR_SYSTEM,
                "the tree's edges do not add up to its cost; this is a bug in stein");
}

/* A query between some vertices of the first shard, which brings in the code and the top bags. */
static bool rehearse(Solver *solver, uint32_t count, Answer *answer, Error *error) {
    static const size_t first[MOST_REHEARSED + 1] = {0, 1, 2, 3, 4};
    const Bags *bags = solver->methods.context->bags;
    BagId members[MOST_REHEARSED];
    if (bags->count < count) return true;
    for (uint32_t at = 0; at < count; at++)
        members[at] = bags_id(bags, bags->count / count * at);
    Query query = {.groups = {count, first, members}, .memory_limit = UINT64_MAX};
    return solver_answer(solver, &query, answer, error);
}

bool solver_warm(Solver *solver, Answer *answer, Error *error) {
    enum { LARGEST_REHEARSED = 1 << 22 };
    Methods *methods = &solver->methods;
    const QueryContext *context = methods->context;
    bool ok =
        sweep_warm(methods->sweep, error) && unpacker_warm(context->unpacker, &answer->tree, error);
    if (context->team->size > 1 ||
        facts_number(&context->index->facts, FACT_EDGES) > LARGEST_REHEARSED)
        return ok;
    for (uint32_t count = MOST_REHEARSED; ok && count > 1; count--)
        ok = rehearse(solver, count, answer, error);
    return ok;
}

static void shed_workspaces(Methods *methods) {
    sweep_shed(methods->sweep);
    climb_shed(methods->climb);
    mail_release(methods->context->mail);
}

bool solver_answer(Solver *solver, const Query *query, Answer *answer, Error *error) {
    Methods *methods = &solver->methods;
    Query distinct = *query;
    reset(answer);
    if (query->groups.count == 0) return FAIL(error, ERROR_INPUT, "a query needs a terminal");
    bool ok = distinct_groups(&solver->distinct, &distinct.groups, error) &&
              run(methods, &distinct, answer, error) &&
              (answer->tree.cost < COST_INFINITE
                   ? check_cost(&answer->tree, error)
                   : sweep_sides(methods->sweep, &query->groups, &answer->sides, error));
    if (!ok) context_clear(methods->context);
    if (ledger_held() > query->memory_limit / KEPT_SHARE) shed_workspaces(methods);
    return ok;
}
