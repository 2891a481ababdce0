#include "src/plan/solver.h"

#include "src/base/ledger.h"
#include "src/plan/forest.h"
#include "src/plan/planner.h"
#include "src/query/distinct.h"

enum { MOST_REHEARSED = 4 };

/* Workspaces are kept while they take less than this part of the memory, since the next query may
 * need all of it for another method. */
enum { KEPT_SHARE = 16 };

struct Solver {
    Workspaces workspaces;
    DistinctGroups distinct;
};

Solver *solver_create(const Index *index, Team *team, Error *error) {
    Solver *solver = NULL;
    if (!ALLOCATE_ZEROED(solver, 1, error)) return NULL;
    solver->workspaces.context = context_create(index, team, error);
    if (solver->workspaces.context) return solver;
    deallocate(solver);
    return NULL;
}

void solver_destroy(Solver *solver) {
    if (!solver) return;
    workspaces_destroy(&solver->workspaces);
    context_destroy(solver->workspaces.context);
    distinct_groups_free(&solver->distinct);
    deallocate(solver);
}

static void reset(Answer *answer) {
    while (answer->runners_up.count)
        tree_free(&answer->runners_up.items[--answer->runners_up.count]);
    answer->sides.count = answer->tables_sent = 0;
    tree_clear(&answer->tree);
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
    const Bags *bags = solver->workspaces.context->bags;
    BagId members[MOST_REHEARSED];
    if (bags->count < count) return true;
    for (uint32_t at = 0; at < count; at++)
        members[at] = bags_id(bags, bags->count / count * at);
    Query query = {.groups = {count, first, members}, .memory_limit = UINT64_MAX};
    return solver_answer(solver, &query, answer, error);
}

void solver_warm(Solver *solver, Answer *answer) {
    enum { LARGEST_REHEARSED = 1 << 22 };
    Error ignored;
    const QueryContext *context = solver->workspaces.context;
    uint64_t held = ledger_held(), share = ledger_room() / KEPT_SHARE;
    bool ok = workspaces_warm(&solver->workspaces, &ignored) &&
              unpacker_warm(context->unpacker, &answer->tree, &ignored);
    bool rehearses = context->team->size == 1 && context->sizes.edges <= LARGEST_REHEARSED;
    for (uint32_t count = MOST_REHEARSED; ok && rehearses && count > 1; count--)
        ok = rehearse(solver, count, answer, &ignored);
    if (!ok || ledger_held() > held + share) workspaces_destroy(&solver->workspaces);
}

/* Only some methods can avoid vertices, and at a price. But most trees do not meet a given vertex,
 * so the query is first put without them. */
static bool find_answer(Workspaces *workspaces, const Query *query, Answer *answer, Error *error) {
    if (!objective_is_plain(&query->objective) || query->top > 1)
        return plan_and_run(workspaces, query, answer, error);
    if (query->forest) return plan_forest(workspaces, query, answer, error);
    if (query->avoided_count > 0 && query->method == METHOD_AUTO && query->deadline == 0) {
        Query relaxed = *query;
        relaxed.avoided_count = 0;
        if (!plan_and_run(workspaces, &relaxed, answer, error)) return false;
        if (answer->tree.cost >= COST_INFINITE || !tree_holds_avoided(&answer->tree, query))
            return true;
    }
    return plan_and_run(workspaces, query, answer, error);
}

bool solver_answer(Solver *solver, const Query *query, Answer *answer, Error *error) {
    Workspaces *workspaces = &solver->workspaces;
    Query distinct = *query;
    reset(answer);
    if (query->groups.count == 0) return FAIL(error, ERROR_INPUT, "a query needs a terminal");
    bool ok = distinct_query(&solver->distinct, &distinct, error) &&
              find_answer(workspaces, &distinct, answer, error) &&
              (answer->tree.cost < COST_INFINITE
                   ? check_cost(&answer->tree, error)
                   : answer->sides.count == query->groups.count ||
                         find_query_sides(workspaces, query, &answer->sides, error));
    if (!ok) context_clear(workspaces->context);
    if (ledger_held() > query->memory_limit / KEPT_SHARE) workspaces_shed(workspaces);
    return ok;
}
