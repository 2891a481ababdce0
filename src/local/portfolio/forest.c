#include "src/local/portfolio/forest.h"

#include "src/base/scratch.h"
#include "src/base/union_find.h"
#include "src/query/trim.h"

#include <string.h>

/* Makes room in an array that may be NULL for one more amount. */
static bool append_amount(Cost **amounts, size_t count, Cost amount, Error *error) {
    Cost *longer;
    if (!*amounts) return true;
    if (!ALLOCATE(longer, count + 1, error)) return false;
    memcpy(longer, *amounts, count * sizeof *longer);
    longer[count] = amount;
    deallocate(*amounts);
    *amounts = longer;
    return true;
}

/* Gives the hub an edge to each vertex whose weight is not COST_INFINITE. */
static bool add_hub(Instance *instance, const Cost *weights, Hub *hub, Error *error) {
    hub->vertex = instance->vertex_count;
    hub->first_edge = (uint32_t)instance->edges.count;
    for (uint32_t vertex = 0; vertex < hub->vertex; vertex++)
        if (weights[vertex] < COST_INFINITE &&
            !VECTOR_PUSH(&instance->edges, error,
                         (InstanceEdge){hub->vertex, vertex, weights[vertex]}))
            return false;
    return append_amount(&instance->vertex_costs, instance->vertex_count++, 0, error) &&
           append_amount(&instance->prizes, instance->group_count, COST_INFINITE, error) &&
           instance_add_group(instance, &hub->vertex, 1, error);
}

static Cost *take_weights(Scratch *scratch, const Instance *instance) {
    Cost *weights;
    TAKE(scratch, weights, instance->vertex_count, SCRATCH_RAW);
    for (uint32_t vertex = 0; weights && vertex < instance->vertex_count; vertex++)
        weights[vertex] = COST_INFINITE;
    return weights;
}

/* A tree with no member is of no use, so each may start at one. */
bool add_hub_at_cost(Instance *instance, Cost tree_cost, Hub *hub, Error *error) {
    Scratch scratch = {.error = error};
    Cost *weights = take_weights(&scratch, instance);
    for (size_t at = 0; weights && at < instance->members.count; at++)
        weights[instance->members.items[at]] = tree_cost;
    hub->is_objective = true;
    bool ok = weights && add_hub(instance, weights, hub, error);
    scratch_free(&scratch);
    return ok;
}

/* The cost of a forest that joins all required members within their components, with every prize
 * and vertex cost. The best forest on any choice of components costs no more. */
static bool bound_any_forest(const Instance *instance, Cost *bound, Error *error) {
    Trimming forest = {.vertex_count = instance->vertex_count};
    bool ok = VECTOR_RESERVE(&forest.edges, instance->edges.count, error);
    for (size_t at = 0; ok && at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        forest.edges.items[forest.edges.count++] = (TrimEdge){edge.from, edge.to, edge.weight, at};
    }
    *bound = 0;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        if (!instance_requires(instance, group)) {
            *bound += instance->prizes[group];
            continue;
        }
        FOR_MEMBERS (member, instance, group)
            ok = ok && VECTOR_PUSH(&forest.memberships, error,
                                   (Membership){*member, forest.group_count++});
    }
    ok = ok && trim_forest(&forest, error);
    for (size_t at = 0; ok && at < forest.edges.count; at++)
        *bound += forest.edges.items[at].weight;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        *bound += instance_vertex_cost(instance, vertex);
    trimming_free(&forest);
    return ok;
}

/* A component with a terminal has a tree in any case, which starts there. The edge is a bridge, so
 * its weight is free to choose: that of another edge keeps their common divisor. */
static void start_at_terminals(const Instance *instance, uint32_t *component, bool *has_tree,
                               Cost *weights) {
    Cost weight = instance->edges.count > 0 ? instance->edges.items[0].weight : 1;
    for (size_t at = 0; at < instance->edges.count; at++) {
        union_find_join(component, instance->edges.items[at].from, instance->edges.items[at].to);
        weight = cost_min(weight, instance->edges.items[at].weight);
    }
    for (uint32_t group = 0; group < instance->group_count; group++) {
        if (!instance_requires(instance, group) || instance_group_size(instance, group) > 1)
            continue;
        uint32_t terminal = instance->members.items[instance->group_first.items[group]];
        bool *is_taken = &has_tree[union_find_root(component, terminal)];
        if (!*is_taken) weights[terminal] = weight;
        *is_taken = true;
    }
}

/* Any other tree is there for a required group that those components miss. It costs more than a
 * whole forest, so that the number of trees comes first. */
static bool start_at_groups(const Instance *instance, uint32_t *component, const bool *has_tree,
                            Cost *weights, Error *error) {
    Cost bound = COST_INFINITE;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        bool needs_tree = instance_requires(instance, group);
        FOR_MEMBERS (member, instance, group)
            needs_tree &= !has_tree[union_find_root(component, *member)];
        if (!needs_tree) continue;
        if (bound == COST_INFINITE && !bound_any_forest(instance, &bound, error)) return false;
        if (bound + 1 >= COST_INFINITE) return refuse_overflow(error);
        FOR_MEMBERS (member, instance, group)
            weights[*member] = bound + 1;
    }
    return true;
}

bool add_hub_for_fewest(Instance *instance, Hub *hub, Error *error) {
    Scratch scratch = {.error = error};
    uint32_t *component;
    bool *has_tree;
    Cost *weights = take_weights(&scratch, instance);
    TAKE(&scratch, component, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, has_tree, instance->vertex_count, SCRATCH_ZERO);
    bool ok = !scratch.failed;
    if (ok) {
        union_find_reset(component, instance->vertex_count);
        start_at_terminals(instance, component, has_tree, weights);
    }
    hub->is_objective = false;
    ok = ok && start_at_groups(instance, component, has_tree, weights, error) &&
         add_hub(instance, weights, hub, error);
    scratch_free(&scratch);
    return ok;
}

bool remove_hub(const Instance *instance, const Hub *hub, Solution *solution, Indices *roots,
                Error *error) {
    if (solution->cost == COST_INFINITE) return refuse_overflow(error); /* a forest always exists */
    size_t kept = 0;
    for (size_t at = 0; at < solution->edges.count; at++) {
        uint32_t edge = solution->edges.items[at];
        InstanceEdge ends = instance->edges.items[edge];
        if (edge < hub->first_edge) {
            solution->edges.items[kept++] = edge;
            continue;
        }
        if (!VECTOR_PUSH(roots, error, ends.to)) return false;
        if (hub->is_objective) continue;
        solution->cost -= ends.weight;
        solution->lower_bound -= cost_min(solution->lower_bound, ends.weight);
    }
    solution->edges.count = kept;
    return true;
}
