#include "src/query/measure.h"

#include "src/base/id_map.h"

static bool list_vertices(const Tree *tree, IdMap *vertices, Error *error) {
    uint32_t number;
    bool ok = tree->root == NO_ID || id_map_number(vertices, tree->root, &number, error);
    for (size_t at = 0; ok && at < tree->other_roots.count; at++)
        ok = id_map_number(vertices, tree->other_roots.items[at], &number, error);
    for (size_t at = 0; ok && at < tree->edges.count; at++)
        ok = id_map_number(vertices, tree->edges.items[at].from, &number, error) &&
             id_map_number(vertices, tree->edges.items[at].to, &number, error);
    return ok;
}

bool measure_objective(const Query *query, Tree *tree, Error *error) {
    const Objective *objective = &query->objective;
    const Groups *groups = &query->groups;
    IdMap vertices = {0};
    bool ok = list_vertices(tree, &vertices, error);
    size_t trees = (tree->root != NO_ID) + tree->other_roots.count;
    tree->objective = objective->has_tree_cost ? trees * objective->tree_cost : 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        tree->objective += objective_weight(objective, tree->edges.items[at].weight);
    for (size_t at = 0; at < objective->vertex_cost_count; at++)
        if (id_map_get(&vertices, objective->vertex_costs[at].vertex) != NO_INDEX)
            tree->objective += objective->vertex_costs[at].cost;
    for (uint32_t group = 0; ok && objective->prizes && group < groups->count; group++) {
        size_t at = groups->first[group], end = groups->first[group + 1];
        while (at < end && id_map_get(&vertices, groups->members[at]) == NO_INDEX)
            at++;
        if (at == end) tree->objective += objective->prizes[group];
    }
    tree->lower_bound = cost_min(tree->lower_bound, tree->objective);
    id_map_free(&vertices);
    return ok;
}
