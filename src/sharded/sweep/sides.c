#include "src/sharded/sweep/sides.h"

#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/spread.h"

/* Lowers each group's side to the first group of the batch that reaches one of its members. */
static void note_sides(const Workspace *work, uint64_t *sides) {
    const Batch *batch = &work->batch;
    for (uint32_t local = 0; local < work->part_count; local++) {
        const Part *part = &work->parts[local];
        for (size_t at = 0; at < part->seeds.count; at++) {
            Seed seed = part->seeds.items[at];
            const void *row = part_row(part, batch->shape, seed.slot);
            for (uint32_t lane = 0; lane < batch->count; lane++)
                if (lane_cost(row, sizeof(Cost), lane) < COST_INFINITE)
                    sides[seed.group] = cost_min(sides[seed.group], batch->first + lane);
        }
    }
}

bool find_sides(Workspace *work, const Groups *groups, Indices *sides, Error *error) {
    uint64_t *found = NULL;
    kernels_choose(SIMD_AUTO, &work->kernels);
    bool ok = ALLOCATE(found, groups->count, error) &&
              VECTOR_RESERVE(sides, groups->count, error) &&
              workspace_mark_paths(work, groups, sizeof(Cost), error);
    if (ok) memset(found, 0xff, groups->count * sizeof *found);
    for (uint32_t group = 0; ok && group < groups->count; group++) {
        if (found[group] == UINT64_MAX) {
            ok = seed_batch(work, group, groups->count, sizeof(Cost), error) &&
                 spread_rows(work, error);
            if (ok) note_sides(work, found);
            ok = ok && team_min(work->context->team, found, groups->count, error);
        }
        sides->items[group] = (uint32_t)found[group];
    }
    sides->count = ok ? groups->count : 0;
    deallocate(found);
    return ok;
}
