#include "src/local/enumerate/sapling.h"

bool sapling_open(Sapling *sapling, const Arena *arena, Error *error) {
    *sapling = (Sapling){.arena = arena};
    return ALLOCATE_ZEROED(sapling->has_vertex, arena->graph.vertex_count, error) &&
           ALLOCATE_ZEROED(sapling->one_branch, subset_count(arena->all), error) &&
           ALLOCATE_ZEROED(sapling->branches, subset_count(arena->all), error);
}

void sapling_close(Sapling *sapling) {
    VECTOR_FREE(&sapling->vertices);
    VECTOR_FREE(&sapling->edges);
    deallocate(sapling->has_vertex);
    deallocate(sapling->one_branch);
    deallocate(sapling->branches);
}

bool sapling_grow(Sapling *sapling, const Shoot *shoot, Error *error) {
    sapling->tip = shoot->step.to;
    sapling->target = shoot->target;
    sapling->has_vertex[sapling->tip] = true;
    sapling->lacking &= ~sapling->arena->groups[sapling->tip];
    sapling->banned |= shoot->target & sapling->arena->open;
    sapling->cost += shoot->step.weight;
    return VECTOR_PUSH(&sapling->vertices, error, sapling->tip) &&
           (shoot->before == NO_INDEX || VECTOR_PUSH(&sapling->edges, error, shoot->step.edge));
}

bool sapling_restore(Sapling *sapling, const Shoot *steps, uint32_t step, Error *error) {
    while (sapling->vertices.count > 0)
        sapling->has_vertex[sapling->vertices.items[--sapling->vertices.count]] = false;
    sapling->edges.count = 0;
    sapling->lacking = sapling->arena->all;
    sapling->banned = 0;
    sapling->cost = 0;
    for (uint32_t at = step; at != NO_INDEX; at = steps[at].before)
        if (!sapling_grow(sapling, &steps[at], error)) return false;
    sapling->tip = steps[step].step.to;
    sapling->target = steps[step].target;
    return true;
}

/* The target of an unfinished path is not for a branch to reach. */
static GroupSet groups_for_branches(const Sapling *sapling) {
    return sapling->lacking & ~sapling->target;
}

static bool offer_branches(Sapling *sapling, const Cost *const *rows, uint32_t vertex) {
    GroupSet groups = groups_for_branches(sapling);
    bool improved = false;
    if (!sapling_may_fork(sapling, vertex)) return false;
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        improved |= rows[set][vertex] < sapling->branches[set];
        sapling->one_branch[set] = cost_min(sapling->one_branch[set], rows[set][vertex]);
    }
    return improved;
}

static uint64_t combine_branches(Sapling *sapling) {
    GroupSet groups = groups_for_branches(sapling);
    uint64_t work = 0;
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        Cost best = sapling->one_branch[set];
        for (GroupSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set, work++)
            best = cost_min(best, sapling->branches[part] + sapling->branches[set ^ part]);
        sapling->branches[set] = best;
    }
    return work;
}

uint64_t sapling_price(Sapling *sapling, const Cost *const *rows) {
    GroupSet groups = groups_for_branches(sapling);
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups))
        sapling->one_branch[set] = COST_INFINITE;
    for (size_t at = 0; at < sapling->vertices.count; at++)
        offer_branches(sapling, rows, sapling->vertices.items[at]);
    return sapling->vertices.count * subset_count(groups) + combine_branches(sapling);
}

uint64_t sapling_price_tip(Sapling *sapling, const Cost *const *rows) {
    return subset_count(groups_for_branches(sapling)) +
           (offer_branches(sapling, rows, sapling->tip) ? combine_branches(sapling) : 0);
}
