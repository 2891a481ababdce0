#include "src/sharded/sweep/workspace.h"

bool workspace_mark_paths(Workspace *work, const Groups *groups, uint32_t lane_bytes,
                          Error *error) {
    for (uint32_t local = 0; local < work->part_count; local++) {
        work->stars[local] = (Star){COST_INFINITE, 0};
        if (!part_mark_paths(&work->parts[local], groups, lane_bytes, error)) return false;
    }
    return true;
}

bool workspace_reset_filter(Workspace *work, Error *error) {
    size_t words = subset_filter_words(work->bounds.count);
    if (!VECTOR_RESERVE(&work->filter, words, error)) return false;
    work->filter.count = words;
    memset(work->filter.items, 0, words * sizeof *work->filter.items);
    for (uint32_t terminal = 0; terminal < work->bounds.count; terminal++)
        subset_filter_add(work->filter.items, 1U << terminal);
    return true;
}

void workspace_sum_lanes(Workspace *work, uint32_t local, const uint32_t *slots, size_t first,
                         size_t end) {
    LaneSums *sums = &work->sums;
    Star *star = &work->stars[local];
    if (!work->has_all_terminals || first == end) return;
    sums->star = star->cost;
    sums->star_slot = star->slot;
    row_kernels(work)->sum_lanes(&work->parts[local], work->batch.shape, slots, first, end, sums);
    *star = (Star){sums->star, sums->star_slot};
}

bool workspace_share(Workspace *work, uint64_t *values, size_t count, Error *error) {
    Team *team = work->context->team;
    if (!work->has_all_terminals) return team_min(team, values, count, error);
    Bounds *bounds = &work->bounds;
    uint64_t shared[MAX_ROW_BYTES + 3 + MAX_SWEEP_GROUPS * MAX_SWEEP_GROUPS / 2];
    size_t used = 1;
    shared[0] = bounds->best;
    for (uint32_t local = 0; local < work->part_count; local++)
        shared[0] = cost_min(shared[0], work->stars[local].cost);
    for (size_t at = 0; at < count; at++)
        shared[used++] = values[at];
    for (uint32_t one = 1; one < bounds->count; one++)
        for (uint32_t other = 0; other < one; other++)
            shared[used++] = lane_cost(&work->sums.pairs[one], work->batch.shape.lane_bytes, other);
    if (!team_min(team, shared, used, error)) return false;
    used = 1;
    bounds->best = shared[0];
    for (size_t at = 0; at < count; at++)
        values[at] = shared[used++];
    for (uint32_t one = 1; one < bounds->count; one++)
        for (uint32_t other = 0; other < one; other++)
            bounds->found[one][other] = bounds->found[other][one] = shared[used++];
    return true;
}
