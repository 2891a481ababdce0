#include "src/local/enumerate/partial_tree.h"

bool partial_tree_open(PartialTree *partial, const ListingGraph *graph, Error *error) {
    *partial = (PartialTree){.graph = graph};
    return ALLOCATE_ZEROED(partial->has_vertex, graph->adjacency.vertex_count, error) &&
           ALLOCATE_ZEROED(partial->one_branch, subset_count(graph->all), error) &&
           ALLOCATE_ZEROED(partial->branches, subset_count(graph->all), error);
}

void partial_tree_close(PartialTree *partial) {
    VECTOR_FREE(&partial->vertices);
    VECTOR_FREE(&partial->edges);
    deallocate(partial->has_vertex);
    deallocate(partial->one_branch);
    deallocate(partial->branches);
}

bool partial_tree_grow(PartialTree *partial, const TreeStep *move, Error *error) {
    partial->tip = move->step.to;
    partial->target = move->target;
    partial->has_vertex[partial->tip] = true;
    partial->lacking &= ~partial->graph->groups[partial->tip];
    partial->banned |= move->target & partial->graph->open;
    partial->cost += move->step.weight;
    return VECTOR_PUSH(&partial->vertices, error, partial->tip) &&
           (move->before == NO_INDEX || VECTOR_PUSH(&partial->edges, error, move->step.edge));
}

bool partial_tree_restore(PartialTree *partial, const TreeStep *steps, uint32_t step,
                          Error *error) {
    while (partial->vertices.count > 0)
        partial->has_vertex[partial->vertices.items[--partial->vertices.count]] = false;
    partial->edges.count = 0;
    partial->lacking = partial->graph->all;
    partial->banned = 0;
    partial->cost = 0;
    for (uint32_t at = step; at != NO_INDEX; at = steps[at].before)
        if (!partial_tree_grow(partial, &steps[at], error)) return false;
    partial->tip = steps[step].step.to;
    partial->target = steps[step].target;
    return true;
}

/* The target of an unfinished path is not for a branch to reach. */
static GroupSet groups_for_branches(const PartialTree *partial) {
    return partial->lacking & ~partial->target;
}

static bool offer_branches(PartialTree *partial, const Cost *const *rows, uint32_t vertex) {
    GroupSet groups = groups_for_branches(partial);
    bool improved = false;
    if (!partial_tree_may_fork(partial, vertex)) return false;
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        improved |= rows[set][vertex] < partial->branches[set];
        partial->one_branch[set] = cost_min(partial->one_branch[set], rows[set][vertex]);
    }
    return improved;
}

static uint64_t combine_branches(PartialTree *partial) {
    GroupSet groups = groups_for_branches(partial);
    uint64_t work = 0;
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        Cost best = partial->one_branch[set];
        for (GroupSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set, work++)
            best = cost_min(best, partial->branches[part] + partial->branches[set ^ part]);
        partial->branches[set] = best;
    }
    return work;
}

uint64_t partial_tree_price(PartialTree *partial, const Cost *const *rows) {
    GroupSet groups = groups_for_branches(partial);
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups))
        partial->one_branch[set] = COST_INFINITE;
    for (size_t at = 0; at < partial->vertices.count; at++)
        offer_branches(partial, rows, partial->vertices.items[at]);
    return partial->vertices.count * subset_count(groups) + combine_branches(partial);
}

uint64_t partial_tree_price_tip(PartialTree *partial, const Cost *const *rows) {
    return subset_count(groups_for_branches(partial)) +
           (offer_branches(partial, rows, partial->tip) ? combine_branches(partial) : 0);
}
