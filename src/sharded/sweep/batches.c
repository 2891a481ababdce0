#include "src/sharded/sweep/batches.h"

#include "src/base/clock.h"
#include "src/sharded/sweep/spread.h"

static void start_batch(Workspace *work, uint32_t first, uint32_t end, uint32_t lane_bytes) {
    uint32_t count = (uint32_t)cost_min(end - first, slots_per_block(lane_bytes));
    Shape shape = {lane_bytes, MIN_ROW_BYTES};
    while (shape.row_bytes < count * lane_bytes)
        shape.row_bytes *= 2;
    work->batch = (Batch){work->batch.subsets, first, count, shape};
    work->is_first_batch = work->has_all_terminals = false;
    for (uint32_t lane = 0; lane < count; lane++)
        work->limit[lane] = COST_INFINITE;
}

size_t padded_slots(const Part *part, uint32_t lane_bytes) {
    size_t block = slots_per_block(lane_bytes);
    return (part->slot_count + block - 1) & ~(block - 1);
}

bool seed_batch(Workspace *work, uint32_t first, uint32_t end, uint32_t lane_bytes, Error *error) {
    start_batch(work, first, end, lane_bytes);
    work->is_first_batch = true;
    Shape shape = work->batch.shape;
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        size_t bytes = (size_t)part->slot_count * shape.row_bytes;
        if (!aligned_reserve(&part->rows, bytes, 0, error)) return false;
        memset(part->rows.data, INFINITE_BYTE, bytes);
        for (size_t at = 0; at < part->seeds.count; at++) {
            Seed seed = part->seeds.items[at];
            if (seed.group - first < work->batch.count)
                packed_set(part_row(part, shape, seed.slot), lane_bytes, seed.group - first, 0);
        }
    }
    return true;
}

static bool reserve_table(Workspace *work, const Query *query, Error *error) {
    uint32_t lane_bytes = work->batch.shape.lane_bytes;
    size_t row = (size_t)work->batch.subsets->count * lane_bytes;
    double needed = 0;
    for (uint32_t local = 0; local < work->part_count; local++)
        needed +=
            (double)padded_slots(&work->parts[local], lane_bytes) * (double)(row + MAX_ROW_BYTES);
    if (needed > (double)query->memory_limit) {
        char sizes[2][SIZE_TEXT_SIZE];
        return FAIL(error, ERROR_LIMIT,
                    "the sweep needs %s on a rank for %u terminals, but may use %s; give it more "
                    "--memory or ranks, or accept a bounded answer with --time-limit",
                    size_text(needed, sizes[0]), query->groups.count,
                    size_text((double)query->memory_limit, sizes[1]));
    }
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        size_t slots = padded_slots(part, lane_bytes);
        if (!aligned_reserve(&part->table, slots * row, 0, error) ||
            !aligned_reserve(&part->rows, slots * MAX_ROW_BYTES,
                             (size_t)part->slot_count * work->batch.shape.row_bytes, error))
            return false;
    }
    return true;
}

void store_batch(Workspace *work) {
    Shape shape = work->batch.shape;
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        memset(part_row(part, shape, part->slot_count), INFINITE_BYTE,
               (padded_slots(part, shape.lane_bytes) - part->slot_count) * shape.row_bytes);
        work->kernels.table->store(part, &work->batch);
    }
}

/* A branch on X could be replaced by a tree on X and one other terminal t. So d[X][v] is of use
 * only if it is at most the least d[X][t]. */
static bool limit_batch(Workspace *work, Error *error) {
    const Batch *batch = &work->batch;
    const RowBuffer *joined = (const RowBuffer *)work->joined.data + batch->first;
    uint32_t lane_bytes = batch->shape.lane_bytes;
    for (uint32_t lane = 0; lane < batch->count; lane++)
        for (uint32_t at = 0; at < slots_per_block(lane_bytes); at++)
            work->limit[lane] =
                cost_min(work->limit[lane], lane_cost(&joined[lane], lane_bytes, at));
    if (!team_min(work->context->team, work->limit, batch->count, error)) return false;
    for (uint32_t lane = 0; lane < batch->count; lane++)
        work->limit[lane] =
            cost_min(work->limit[lane] + 1,
                     bounds_limit_of(&work->bounds, work->subsets.members[batch->first + lane]));
    return true;
}

/* The first batch of each size merges all subsets of that size, so the table is read once. */
bool next_batch(Workspace *work, const Query *query, Error *error) {
    if (deadline_has_passed(query->deadline))
        return FAIL(error, ERROR_LIMIT, "the sweep did not finish within the time limit");
    const Subsets *subsets = work->batch.subsets;
    uint32_t first = work->batch.first + work->batch.count;
    uint32_t size = terminal_set_size(subsets->members[first]);
    const uint32_t *level = &subsets->size_first[size];
    uint32_t lane_bytes = work->batch.shape.lane_bytes;
    bool has_limits = work->has_core && subsets->range == SUBSETS_TO_CENTRE;
    if (size == 1) return seed_batch(work, first, level[1], lane_bytes, error);
    start_batch(work, first, level[1], lane_bytes);
    for (Part *part = work->parts; part < work->parts + work->part_count; part++) {
        if (first == level[0]) {
            work->kernels.table->merge(part, &work->batch, level[1],
                                       has_limits ? work->bounds.singles : 0,
                                       (RowBuffer *)work->joined.data);
        } else {
            work->kernels.table->load(part, &work->batch, part->rows.data);
        }
    }
    return !has_limits || limit_batch(work, error);
}

/* A merge reads the smaller subsets and writes its own. A load reads the table and writes the rows,
 * each way reads the arcs and rewrites the rows, and the store reads these and writes the table,
 * which the centre reads again. */
static void count_traffic(Workspace *work) {
    uint32_t size = batch_size(&work->batch);
    Shape shape = work->batch.shape;
    const uint32_t *level = &work->subsets.size_first[size];
    size_t merged = work->batch.first == level[0] ? level[1] : 0;
    size_t per_slot =
        (merged + 3 * (size_t)work->batch.count) * shape.lane_bytes + 6 * (size_t)shape.row_bytes;
    for (const Part *part = work->parts; part < work->parts + work->part_count; part++) {
        size_t arcs = part_arc_count(part);
        work->bytes_streamed += part->slot_count * per_slot + 2 * arcs * 2 * sizeof(uint32_t);
    }
}

bool start_table(Workspace *work, const Query *query, const Subsets *subsets, Error *error) {
    size_t joined_bytes = work->has_core ? subsets->count * sizeof(RowBuffer) : 0;
    work->batch.subsets = subsets;
    if (!reserve_table(work, query, error) ||
        !aligned_reserve(&work->joined, joined_bytes, 0, error))
        return false;
    memset(work->joined.data, INFINITE_BYTE, joined_bytes);
    store_batch(work);
    return true;
}

void reload_first_batch(Workspace *work) {
    const Subsets *subsets = work->batch.subsets;
    start_batch(work, 0, subsets->terminals, work->batch.shape.lane_bytes);
    work->is_first_batch = true;
    work->has_all_terminals = work->batch.count == subsets->terminals;
    for (Part *part = work->parts; part < work->parts + work->part_count; part++)
        work->kernels.table->load(part, &work->batch, part->rows.data);
}

bool spread_subsets(Workspace *work, const Query *query, Error *error) {
    if (!start_table(work, query, &work->subsets, error)) return false;
    while (!is_last_batch(&work->batch)) {
        if (!next_batch(work, query, error) || !spread_rows(work, error)) return false;
        store_batch(work);
        count_traffic(work);
    }
    CentreSearch search = {bounds_upper(&work->bounds) + 1,
                           !work->has_core && !work->subsets.is_filtered};
    for (uint32_t local = 0; local < work->part_count; local++)
        work->stars[local].cost = work->kernels.table->centre(&work->parts[local], &work->batch,
                                                              search, &work->stars[local].slot);
    return true;
}
