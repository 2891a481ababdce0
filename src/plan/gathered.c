#include "src/plan/gathered.h"

#include "src/local/enumerate/enumerate.h"
#include "src/local/portfolio/forest.h"
#include "src/local/portfolio/portfolio.h"
#include "src/query/measure.h"
#include "src/query/tidy.h"

static bool allows_forest(const Query *query) {
    if (query->objective.has_tree_cost) return true;
    for (uint32_t group = 0; query->forest && group < query->groups.count; group++)
        if (!query->objective.prizes || query->objective.prizes[group] == PRIZE_REQUIRED)
            return true;
    return false;
}

/* Rank 0's part. For a forest, `other_roots` gets the BagId of a vertex of each further tree. */
static bool solve_here(GatheredGraph *graph, const Query *query, Solution *solution,
                       Buffer *other_roots, Method *used, Error *error) {
    Instance *instance = &graph->instance;
    PortfolioOptions options = {query->method, gathered_graph_limits(graph, query),
                                graph->order.items};
    if (!allows_forest(query)) return portfolio_solve(instance, &options, solution, used, error);
    Hub hub;
    Indices roots = {0};
    options.order = NULL;
    bool ok = query->objective.has_tree_cost
                  ? add_hub_at_cost(instance, query->objective.tree_cost, &hub, error)
                  : add_hub_for_fewest(instance, &hub, error);
    ok = ok && portfolio_solve(instance, &options, solution, used, error) &&
         remove_hub(instance, &hub, solution, &roots, error);
    solution->root = roots.count > 0 ? roots.items[0] : NO_INDEX;
    for (size_t at = 1; ok && at < roots.count; at++)
        ok =
            buffer_append(other_roots, &graph->bag_of.items[roots.items[at]], sizeof(BagId), error);
    VECTOR_FREE(&roots);
    return ok;
}

static bool share_roots(Team *team, Buffer *other_roots, Tree *tree, Error *error) {
    if (!team_broadcast(team, 0, other_roots, error)) return false;
    for (size_t at = 0; at < other_roots->count / sizeof(BagId); at++)
        if (!VECTOR_PUSH(&tree->other_roots, error, ((const BagId *)other_roots->items)[at]))
            return false;
    return true;
}

/* The tree comes with the solution's cost, which is in the objective's unit. */
static bool finish_tree(const Query *query, Tree *tree, Error *error) {
    if (tree->cost == COST_INFINITE) return true;
    if (objective_is_plain(&query->objective))
        return tree->lower_bound >= tree->cost || tree_tidy(tree, &query->groups, error);
    tree->cost = 0;
    return tree_tidy(tree, &query->groups, error) && measure_objective(query, tree, error);
}

bool gathered_solve(const QueryContext *context, const Query *query, Answer *answer, Error *error) {
    GatheredGraph graph = {0};
    Solution solution = {0};
    Buffer other_roots = {0};
    Method used = METHOD_AUTO;
    bool ok = gather_graph(&graph, context, query, error) &&
              (context->team->rank > 0 ||
               solve_here(&graph, query, &solution, &other_roots, &used, error));
    instance_free(&graph.instance); /* to leave room for the tree */
    uint64_t method = used;
    Tree *tree = &answer->tree;
    tree->other_roots.count = 0;
    ok = ok && team_max(context->team, &method, 1, error) &&
         share_solution(&graph, context, &solution, tree, error) &&
         (!allows_forest(query) || share_roots(context->team, &other_roots, tree, error)) &&
         finish_tree(query, tree, error);
    answer->method = (Method)method;
    VECTOR_FREE(&other_roots);
    VECTOR_FREE(&solution.edges);
    gathered_graph_free(&graph);
    return ok;
}

bool gathered_enumerate(const QueryContext *context, const Query *query, Answer *answer,
                        Error *error) {
    GatheredGraph graph = {0};
    Solutions trees = {0};
    bool is_first = context->team->rank == 0, ok = gather_graph(&graph, context, query, error);
    Limits limits = gathered_graph_limits(&graph, query);
    if (ok && is_first) ok = enumerate_trees(&graph.instance, query->top, &limits, &trees, error);
    answer->method = METHOD_ENUMERATE;
    ok = ok && share_listing(&graph, context, &trees, answer, error);
    solutions_free(&trees);
    gathered_graph_free(&graph);
    return ok;
}
