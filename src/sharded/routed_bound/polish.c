#include "src/sharded/routed_bound/polish.h"

#include "src/base/id_map.h"
#include "src/local/portfolio/portfolio.h"
#include "src/team/deadline.h"

/* The vertex that stands for all that was not gathered. */
enum { OUTSIDE = 0 };

typedef struct {
    const InputEdge *edges;
    size_t edge_count;
    const Query *query;
    IdMap vertex_of;
    Instance instance;
    Indices origin;   /* of the instance's edges, among `edges` */
    bool has_outside; /* whether leaving it out lost an edge or a member */
    Solution solution;
} Polisher;

static bool number_vertex(Polisher *polisher, BagId id, uint32_t *vertex, Error *error) {
    *vertex = OUTSIDE;
    if (id == NO_ID) return true;
    uint32_t *known = id_map_entry(&polisher->vertex_of, id, error);
    if (!known) return false;
    if (*known == NO_INDEX) *known = polisher->instance.vertex_count++;
    *vertex = *known;
    return true;
}

static bool add_edges(Polisher *polisher, bool with_outside, Error *error) {
    polisher->instance.edges.count = polisher->origin.count = 0;
    for (uint32_t at = 0; at < polisher->edge_count; at++) {
        const InputEdge *input = &polisher->edges[at];
        InstanceEdge edge = {.weight = input->weight};
        if (!number_vertex(polisher, input->from, &edge.from, error) ||
            !number_vertex(polisher, input->to, &edge.to, error))
            return false;
        polisher->has_outside |= edge.to == OUTSIDE;
        if ((with_outside || edge.to != OUTSIDE) &&
            !(VECTOR_PUSH(&polisher->instance.edges, error, edge) &&
              VECTOR_PUSH(&polisher->origin, error, at)))
            return false;
    }
    return true;
}

static bool add_groups(Polisher *polisher, bool with_outside, Error *error) {
    const Groups *groups = &polisher->query->groups;
    Instance *instance = &polisher->instance;
    Indices members = {0};
    bool ok = true;
    instance->group_count = 0;
    instance->group_first.count = instance->members.count = 0;
    for (uint32_t group = 0; ok && group < groups->count; group++) {
        members.count = 0;
        for (size_t at = groups->first[group]; ok && at < groups->first[group + 1]; at++) {
            uint32_t vertex = id_map_get(&polisher->vertex_of, groups->members[at]);
            if (vertex != NO_INDEX) ok = VECTOR_PUSH(&members, error, vertex);
        }
        bool reaches_outside = members.count < group_size(groups, group);
        polisher->has_outside |= reaches_outside;
        if (ok && with_outside && reaches_outside) ok = VECTOR_PUSH(&members, error, OUTSIDE);
        ok = ok && instance_add_group(instance, members.items, members.count, error);
    }
    VECTOR_FREE(&members);
    return ok;
}

/* The tree that came is an answer already, so a limit only leaves the solution without news. */
static bool solve(Polisher *polisher, double deadline, Error *error) {
    PortfolioOptions options = {
        .method = METHOD_BOUNDED,
        .limits = {.deadline = deadline, .memory = polisher->query->memory_limit / 4 * 3}};
    Method used;
    if (portfolio_solve(&polisher->instance, &options, &polisher->solution, &used, error))
        return true;
    if (!overcome_limit(error)) return false;
    polisher->solution.cost = COST_INFINITE;
    polisher->solution.lower_bound = 0;
    return true;
}

static BagId id_of_vertex(const Polisher *polisher, uint32_t vertex) {
    const InputEdge *input = polisher->edges;
    while (id_map_get(&polisher->vertex_of, input->from) != vertex &&
           (input->to == NO_ID || id_map_get(&polisher->vertex_of, input->to) != vertex))
        input++;
    return id_map_get(&polisher->vertex_of, input->from) == vertex ? input->from : input->to;
}

static bool adopt_if_cheaper(const Polisher *polisher, Tree *tree, Error *error) {
    const Solution *solution = &polisher->solution;
    if (solution->cost >= tree->cost) return true;
    tree->cost = solution->cost;
    tree->root = id_of_vertex(polisher, solution->root);
    tree->edges.count = 0;
    for (size_t at = 0; at < solution->edges.count; at++)
        if (!VECTOR_PUSH(&tree->edges, error,
                         polisher->edges[polisher->origin.items[solution->edges.items[at]]]))
            return false;
    return true;
}

bool polish_tree(const InputEdge *edges, size_t count, const Query *query, Tree *tree,
                 Error *error) {
    if (count == 0) return true;
    Polisher polisher = {
        .edges = edges, .edge_count = count, .query = query, .instance.vertex_count = OUTSIDE + 1};
    bool ok = add_edges(&polisher, false, error) && add_groups(&polisher, false, error) &&
              solve(&polisher, polisher.has_outside ? halfway_to(query->deadline) : query->deadline,
                    error) &&
              adopt_if_cheaper(&polisher, tree, error);
    if (ok && polisher.has_outside)
        ok = add_edges(&polisher, true, error) && add_groups(&polisher, true, error) &&
             solve(&polisher, query->deadline, error);
    if (ok) tree->lower_bound = cost_max(tree->lower_bound, polisher.solution.lower_bound);
    id_map_free(&polisher.vertex_of);
    instance_free(&polisher.instance);
    VECTOR_FREE(&polisher.origin);
    VECTOR_FREE(&polisher.solution.edges);
    return ok;
}
