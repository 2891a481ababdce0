#include "src/sharded/growth/paths.h"

#include "src/query/tidy.h"
#include "src/team/deadline.h"

/* Searches between a set of vertices and one group. */
typedef struct {
    Growth *growth;
    const Query *query;
    VECTOR(BagId) members; /* the set, and during a search the group after it */
    Answer path;
} PathFinder;

static bool add_members(PathFinder *finder, size_t first, size_t end, Error *error) {
    for (size_t at = first; at < end; at++)
        if (!VECTOR_PUSH(&finder->members, error, finder->query->groups.members[at])) return false;
    return true;
}

static bool find_path(PathFinder *finder, uint32_t group, Error *error) {
    const size_t *first = &finder->query->groups.first[group], count = finder->members.count;
    if (!add_members(finder, first[0], first[1], error)) return false;
    const size_t ends[] = {0, count, finder->members.count};
    Query pair = *finder->query;
    pair.groups = (Groups){2, ends, finder->members.items};
    pair.method = METHOD_GROWTH;
    pair.deadline = 0;
    pair.effort = 0;
    tree_clear(&finder->path.tree);
    finder->path.sides.count = 0;
    finder->members.count = count;
    return growth_solve(finder->growth, &pair, &finder->path, error);
}

/* Each vertex of a path is at two of its edges, so the set lists it twice, which does no harm. */
static bool take_in_path(PathFinder *finder, Tree *tree, Error *error) {
    const Tree *path = &finder->path.tree;
    tree->root = path->root;
    tree->cost += path->cost;
    bool ok = finder->members.count > 0 || VECTOR_PUSH(&finder->members, error, path->root);
    for (const InputEdge *edge = path->edges.items;
         ok && edge < path->edges.items + path->edges.count; edge++)
        ok = VECTOR_PUSH(&tree->edges, error, *edge) &&
             VECTOR_PUSH(&finder->members, error, edge->from) &&
             VECTOR_PUSH(&finder->members, error, edge->to);
    return ok;
}

static bool join_groups(PathFinder *finder, Tree *tree, Error *error) {
    const Groups *groups = &finder->query->groups;
    tree->cost = 0;
    if (!add_members(finder, 0, groups->first[1], error)) return false;
    for (uint32_t group = 1; group < groups->count; group++) {
        if (!find_path(finder, group, error)) return false;
        if (finder->path.tree.cost >= COST_INFINITE) {
            tree_clear(tree);
            if (groups->first[groups->count] == groups->count) tree->lower_bound = COST_INFINITE;
            return true;
        }
        if (group == 1) finder->members.count = 0;
        tree->lower_bound = cost_max(tree->lower_bound, group == 1 ? finder->path.tree.cost : 0);
        if (!take_in_path(finder, tree, error)) return false;
    }
    return tree_tidy(tree, groups, error);
}

static bool add_up_moats(PathFinder *finder, Team *team, Tree *tree, Error *error) {
    const Groups *groups = &finder->query->groups;
    Cost distances = 0;
    bool is_late = false;
    for (uint32_t group = 0; group < groups->count; group++) {
        if (!agree_on_deadline(team, finder->query->deadline, &is_late, error)) return false;
        if (is_late) break;
        finder->members.count = 0;
        if (!add_members(finder, 0, groups->first[group], error) ||
            !add_members(finder, groups->first[group + 1], groups->first[groups->count], error) ||
            !find_path(finder, group, error))
            return false;
        distances += finder->path.tree.cost;
    }
    /* However few moats there was time for, k distinct vertices need k - 1 edges. */
    Cost edges = groups->first[groups->count] == groups->count ? groups->count - 1 : 0;
    tree->lower_bound = cost_max(tree->lower_bound, cost_max(edges, (distances + 1) / 2));
    return true;
}

bool join_by_paths(Growth *growth, const Query *query, Team *team, Tree *tree, Error *error) {
    PathFinder finder = {.growth = growth, .query = query};
    bool ok = join_groups(&finder, tree, error) &&
              (tree->cost >= COST_INFINITE || add_up_moats(&finder, team, tree, error));
    VECTOR_FREE(&finder.members);
    answer_free(&finder.path);
    return ok;
}
