#include "src/plan/forest.h"

#include "src/plan/planner.h"
#include "src/sharded/sweep/method.h"
#include "src/sharded/sweep/sweep.h"

bool find_query_sides(Workspaces *workspaces, const Query *query, Indices *sides, Error *error) {
    void *sweep = NULL;
    return workspace_of(workspaces, &SWEEP_METHOD, &sweep, error) &&
           sweep_sides(sweep, &query->groups, sides, error);
}

/* The terminals of one component, as groups of one member. */
typedef struct {
    VECTOR(size_t) first;
    VECTOR(BagId) members;
} Side;

static bool collect_side(Side *side, const Groups *all, const Indices *sides, uint32_t leader,
                         Error *error) {
    side->first.count = side->members.count = 0;
    bool ok = VECTOR_PUSH(&side->first, error, 0);
    for (uint32_t group = leader; ok && group < all->count; group++)
        if (sides->items[group] == leader)
            ok = VECTOR_PUSH(&side->members, error, all->members[all->first[group]]) &&
                 VECTOR_PUSH(&side->first, error, side->members.count);
    return ok;
}

static bool add_tree(Answer *forest, const Answer *part, bool is_first, Error *error) {
    Tree *whole = &forest->tree;
    const Tree *tree = &part->tree;
    if (is_first) whole->root = tree->root;
    if (is_first || (tree->edges.count && forest->method != METHOD_BOUNDED))
        forest->method = part->method;
    whole->cost += tree->cost;
    whole->lower_bound += tree->lower_bound;
    bool ok = is_first || VECTOR_PUSH(&whole->other_roots, error, tree->root);
    for (size_t at = 0; ok && at < tree->edges.count; at++)
        ok = VECTOR_PUSH(&whole->edges, error, tree->edges.items[at]);
    return ok;
}

static bool join_each_side(Workspaces *workspaces, const Query *query, const Indices *sides,
                           Answer *answer, Error *error) {
    Side side = {0};
    Answer part = {0};
    Query on_side = *query;
    bool ok = true;
    tree_clear(&answer->tree);
    answer->tree.cost = 0;
    for (uint32_t leader = 0; ok && leader < query->groups.count; leader++) {
        if (sides->items[leader] != leader) continue;
        ok = collect_side(&side, &query->groups, sides, leader, error);
        on_side.groups =
            (Groups){(uint32_t)side.members.count, side.first.items, side.members.items};
        ok = ok && plan_and_run(workspaces, &on_side, &part, error) &&
             add_tree(answer, &part, leader == 0, error);
    }
    answer->tables_sent += part.tables_sent;
    answer_free(&part);
    VECTOR_FREE(&side.first);
    VECTOR_FREE(&side.members);
    return ok;
}

/* A group can have members in several components, and avoided vertices can split one. Then the
 * sides are part of the problem, and are left to a method that serves forests. */
bool plan_forest(Workspaces *workspaces, const Query *query, Answer *answer, Error *error) {
    Query one_tree = *query;
    one_tree.forest = false;
    if (!plan_and_run(workspaces, &one_tree, answer, error)) return false;
    if (answer->tree.cost < COST_INFINITE) return true;
    const Groups *groups = &query->groups;
    if (groups->first[groups->count] > groups->count || query->avoided_count > 0)
        return plan_and_run(workspaces, query, answer, error);
    Indices sides = {0};
    bool ok = find_query_sides(workspaces, query, &sides, error) &&
              join_each_side(workspaces, &one_tree, &sides, answer, error);
    VECTOR_FREE(&sides);
    return ok;
}
