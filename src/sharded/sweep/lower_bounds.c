#include "src/sharded/sweep/lower_bounds.h"

#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/spread.h"

bool lower_bounds_start(Workspace *work, const Query *query, const uint64_t *filter, Error *error) {
    Shape shape = work->batch.shape;
    for (Part *part = work->parts; part < work->parts + work->part_count; part++)
        if (!part_add_closed_slots(part, shape, error) ||
            !aligned_reserve(&part->spare_rows,
                             padded_slots(part, shape.lane_bytes) * MAX_ROW_BYTES, 0, error))
            return false;
    return subsets_prepare(&work->all_subsets, query->groups.count, SUBSETS_ALL, filter, error) &&
           start_table(work, query, &work->all_subsets, error);
}

bool lower_bounds_spread(Workspace *work, Error *error) {
    Shape shape = work->batch.shape;
    for (Part *part = work->parts; part < work->parts + work->part_count; part++) {
        if (part->closed.count == 0 || batch_size(&work->batch) == 1) continue;
        memcpy(part->spare_rows.data, part->rows.data, (size_t)part->slot_count * shape.row_bytes);
        row_kernels(work)->merge_in_closed(part, shape, part->spare_rows.data);
    }
    if (!spread_rows(work, error)) return false;
    store_batch(work);
    return true;
}

void lower_bounds_end(Workspace *work) {
    reload_first_batch(work);
    for (Part *part = work->parts; part < work->parts + work->part_count; part++)
        part_drop_closed_slots(part);
}
