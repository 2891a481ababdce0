/* The kernels that work on the table, a block of slots at a time. */
#ifndef STEIN_KERNELS_TABLE_PASSES_H
#define STEIN_KERNELS_TABLE_PASSES_H

#include "src/sharded/sweep/kernels/row.h"

/* Rows and blocks are transposed in square tiles of one 16-byte vector a side. */
enum { TILE_BYTES = 16 };
typedef uint8_t TileLine __attribute__((vector_size(TILE_BYTES)));

/* The bytes of lanes from two lines in turn, starting at byte `from` of each. */
#define ZIP(lane, from, at)                                                                        \
    ((from) + (at) / (2 * (lane)) * (lane) + (at) % (lane) + (at) / (lane) % 2 * 16)
#define INTERLEAVE(a, b, lane, from)                                                               \
    __builtin_shufflevector(                                                                       \
        a, b, ZIP(lane, from, 0), ZIP(lane, from, 1), ZIP(lane, from, 2), ZIP(lane, from, 3),      \
        ZIP(lane, from, 4), ZIP(lane, from, 5), ZIP(lane, from, 6), ZIP(lane, from, 7),            \
        ZIP(lane, from, 8), ZIP(lane, from, 9), ZIP(lane, from, 10), ZIP(lane, from, 11),          \
        ZIP(lane, from, 12), ZIP(lane, from, 13), ZIP(lane, from, 14), ZIP(lane, from, 15))

KERNEL void interleave(uint32_t lane_bytes, TileLine a, TileLine b, TileLine *two) {
    if (lane_bytes == 1) two[0] = INTERLEAVE(a, b, 1, 0), two[1] = INTERLEAVE(a, b, 1, 8);
    if (lane_bytes == 2) two[0] = INTERLEAVE(a, b, 2, 0), two[1] = INTERLEAVE(a, b, 2, 8);
    if (lane_bytes == 4) two[0] = INTERLEAVE(a, b, 4, 0), two[1] = INTERLEAVE(a, b, 4, 8);
    if (lane_bytes == 8) two[0] = INTERLEAVE(a, b, 8, 0), two[1] = INTERLEAVE(a, b, 8, 8);
}

/* Writes the first `count` lines of the transposed tile. */
KERNEL void transpose_tile(uint32_t lane_bytes, const unsigned char *from, size_t from_stride,
                           unsigned char *to, size_t to_stride, size_t count) {
    const size_t side = TILE_BYTES / lane_bytes;
    TileLine lines[TILE_BYTES], mixed[TILE_BYTES];
#pragma GCC unroll 16
    for (size_t at = 0; at < side; at++)
        memcpy(&lines[at], from + at * from_stride, TILE_BYTES);
#pragma GCC unroll 4
    for (size_t round = 1; round < side; round *= 2) {
#pragma GCC unroll 8
        for (size_t at = 0; at < side / 2; at++)
            interleave(lane_bytes, lines[at], lines[at + side / 2], &mixed[2 * at]);
#pragma GCC unroll 16
        for (size_t at = 0; at < side; at++)
            lines[at] = mixed[at];
    }
#pragma GCC unroll 16
    for (size_t at = 0; at < side; at++)
        if (at < count) memcpy(to + at * to_stride, &lines[at], TILE_BYTES);
}

KERNEL Row block_at(Shape line, const unsigned char *block, uint32_t subset) {
    return row_load(line, block + (size_t)subset * BLOCK_BYTES);
}

KERNEL Row best_split(Shape line, const unsigned char *block, const Split *splits,
                      const size_t *range) {
    Row best = row_of(vector_infinity());
    for (const Split *split = splits + range[0], *end = splits + range[1]; split < end; split++)
        best = row_min(
            line, best,
            row_sum(line, block_at(line, block, split->left), block_at(line, block, split->right)));
    return best;
}

KERNEL Cost least_lane(Shape line, Row row, uint32_t *lane) {
    RowBuffer lanes;
    row_store(line, &lanes, row);
    *lane = 0;
    for (uint32_t at = 1; at < BLOCK_BYTES / line.lane_bytes; at++)
        if (packed_get(&lanes, line.lane_bytes, at) < packed_get(&lanes, line.lane_bytes, *lane))
            *lane = at;
    return lane_cost(&lanes, line.lane_bytes, *lane);
}

KERNEL Row nearest_of(Shape line, const unsigned char *block, TerminalSet terminals) {
    Row nearest = row_of(vector_infinity());
    for (; terminals; terminals &= terminals - 1)
        nearest = row_min(line, nearest, block_at(line, block, (uint32_t)__builtin_ctz(terminals)));
    return nearest;
}

KERNEL size_t block_count(Shape line, const Part *part) {
    size_t slots = BLOCK_BYTES / line.lane_bytes;
    return (part->slot_count + slots - 1) / slots;
}

/* Lanes past the batch's subsets are made infinite. */
KERNEL void load_block(Shape line, const Part *part, const Batch *batch, size_t index,
                       unsigned char *all_rows) {
    const size_t side = TILE_BYTES / line.lane_bytes, row_bytes = batch->shape.row_bytes;
    const unsigned char *block =
        part->table.data + (index * batch->subsets->count + batch->first) * BLOCK_BYTES;
    unsigned char *rows = all_rows + index * (BLOCK_BYTES / line.lane_bytes) * row_bytes;
    for (size_t lane = 0; lane < row_bytes / line.lane_bytes; lane += side) {
        const unsigned char *from = block + lane * BLOCK_BYTES;
        RowBuffer padded[TILE_BYTES];
        for (size_t at = 0; lane + side > batch->count && at < side; at++)
            row_store(line, &padded[at],
                      lane + at < batch->count ? block_at(line, from, (uint32_t)at)
                                               : row_of(vector_infinity()));
        if (lane + side > batch->count) from = (const unsigned char *)padded;
        for (size_t tile = 0; tile < BLOCK_BYTES / TILE_BYTES; tile++)
            transpose_tile(line.lane_bytes, from + tile * TILE_BYTES, BLOCK_BYTES,
                           rows + tile * side * row_bytes + lane * line.lane_bytes, row_bytes,
                           side);
    }
}

KERNEL void load_as(Shape line, const Part *part, const Batch *batch, void *rows) {
    for (size_t index = 0, end = block_count(line, part); index < end; index++) {
        const unsigned char *next =
            part->table.data + ((index + 1) * batch->subsets->count + batch->first) * BLOCK_BYTES;
        for (size_t lane = 0; index + 1 < end && lane < batch->count; lane++)
            __builtin_prefetch(next + lane * BLOCK_BYTES);
        load_block(line, part, batch, index, rows);
    }
}

KERNEL void merge_as(Shape line, Part *part, const Batch *batch, uint32_t end_subset,
                     TerminalSet singles, RowBuffer *joined) {
    const Subsets *subsets = batch->subsets;
    for (size_t index = 0, end = block_count(line, part); index < end; index++) {
        unsigned char *block = part->table.data + index * subsets->count * BLOCK_BYTES;
        for (uint32_t subset = batch->first; subset < end_subset; subset++) {
            Row best =
                best_split(line, block, subsets->splits.items, &subsets->first_split[subset]);
            row_store(line, block + (size_t)subset * BLOCK_BYTES, best);
            if (!singles) continue;
            best =
                row_sum(line, best, nearest_of(line, block, singles & ~subsets->members[subset]));
            row_store(line, &joined[subset], row_min(line, row_load(line, &joined[subset]), best));
        }
        load_block(line, part, batch, index, part->rows.data);
    }
}

KERNEL void store_as(Shape line, Part *part, const Batch *batch) {
    const size_t side = TILE_BYTES / line.lane_bytes, row_bytes = batch->shape.row_bytes;
    const size_t lanes = batch->count, block_bytes = (size_t)batch->subsets->count * BLOCK_BYTES;
    const unsigned char *rows = part->rows.data;
    unsigned char *block = part->table.data + (size_t)batch->first * BLOCK_BYTES;
    for (size_t left = block_count(line, part); left > 0; left--, block += block_bytes) {
        for (size_t lane = 0; left > 1 && lane < lanes; lane++)
            __builtin_prefetch(block + block_bytes + lane * BLOCK_BYTES, 1);
        for (size_t tile = 0; tile < BLOCK_BYTES / TILE_BYTES; tile++, rows += side * row_bytes)
            for (size_t lane = 0; lane < lanes; lane += side)
                transpose_tile(line.lane_bytes, rows + lane * line.lane_bytes, row_bytes,
                               block + lane * BLOCK_BYTES + tile * TILE_BYTES, BLOCK_BYTES,
                               lanes - lane);
    }
}

KERNEL Cost centre_as(Shape line, const Part *part, const Subsets *subsets, CentreSearch search,
                      uint32_t *slot) {
    Cost best = COST_INFINITE;
    for (size_t index = 0, end = block_count(line, part); index < end; index++) {
        const unsigned char *block = part->table.data + index * subsets->count * BLOCK_BYTES;
        Cost below = lane_value(line.lane_bytes, cost_min(best, search.below));
        Row known = row_of(vector_fill(line.lane_bytes, below)), found = known;
        for (uint32_t subset = 0; subset < subsets->count; subset++) {
            const size_t *rest = &subsets->first_rest[subset];
            if (rest[0] == rest[1]) continue;
            Row own = block_at(line, block, subset);
            if (search.is_table_complete) {
                /* The other terminals cost at least as much as the largest stored set of them. */
                Row least =
                    row_sum(line, own, block_at(line, block, subsets->splits.items[*rest].left));
                if (!row_is_below_somewhere(line, least, known)) continue;
            }
            found =
                row_min(line, found,
                        row_sum(line, own, best_split(line, block, subsets->splits.items, rest)));
        }
        if (!row_differs(line, found, known)) continue;
        best = least_lane(line, found, slot);
        *slot += (uint32_t)(index * (BLOCK_BYTES / line.lane_bytes));
    }
    return best;
}

KERNEL void least_entries_as(Shape line, const Part *part, const Batch *batch, Cost *least) {
    enum { TOGETHER = 64 };
    const uint32_t count = batch->subsets->count;
    for (uint32_t first = batch->first, lane; first < count; first += TOGETHER) {
        const uint32_t some = (uint32_t)count_min(count - first, TOGETHER);
        Row found[TOGETHER];
        for (uint32_t at = 0; at < TOGETHER; at++)
            found[at] = row_of(vector_infinity());
        for (size_t index = 0, end = block_count(line, part); index < end; index++)
            for (uint32_t at = 0; at < some; at++)
                found[at] = row_min(
                    line, found[at],
                    block_at(line, part->table.data + index * count * BLOCK_BYTES, first + at));
        for (uint32_t at = 0; at < some; at++, least++)
            *least = cost_min(*least, least_lane(line, found[at], &lane));
    }
}

KERNEL void find_bipartitions_as(Shape line, const Part *part, const Subsets *subsets, Cost below,
                                 uint64_t *filter) {
    const Row limit = row_of(vector_fill(line.lane_bytes, lane_value(line.lane_bytes, below)));
    const uint32_t end_subset = subsets->size_first[subsets->terminals / 2 + 1];
    for (size_t index = 0, end = block_count(line, part); index < end; index++) {
        const unsigned char *block = part->table.data + index * subsets->count * BLOCK_BYTES;
        for (uint32_t subset = subsets->terminals; subset < end_subset; subset++) {
            uint32_t other = subsets_complement(subsets, subset);
            Row tree = row_sum(line, block_at(line, block, subset), block_at(line, block, other));
            if (!row_is_below_somewhere(line, tree, limit)) continue;
            subset_filter_add(filter, subsets->members[subset]);
            subset_filter_add(filter, subsets->members[other]);
        }
    }
}

static void least_entries(const Part *part, const Batch *batch, Cost *least) {
    WITH_LANES(least_entries_as, batch->shape, BLOCK_BYTES, part, batch, least);
}

static void find_bipartitions(const Part *part, const Batch *batch, Cost below, uint64_t *filter) {
    WITH_LANES(find_bipartitions_as, batch->shape, BLOCK_BYTES, part, batch->subsets, below,
               filter);
}

static void merge(Part *part, const Batch *batch, uint32_t end_subset, TerminalSet singles,
                  RowBuffer *joined) {
    WITH_LANES(merge_as, batch->shape, BLOCK_BYTES, part, batch, end_subset, singles, joined);
}

static void load(const Part *part, const Batch *batch, void *rows) {
    WITH_LANES(load_as, batch->shape, BLOCK_BYTES, part, batch, rows);
}

static void store(Part *part, const Batch *batch) {
    WITH_LANES(store_as, batch->shape, BLOCK_BYTES, part, batch);
}

static Cost centre(const Part *part, const Batch *batch, CentreSearch search, uint32_t *slot) {
    return WITH_LANES(centre_as, batch->shape, BLOCK_BYTES, part, batch->subsets, search, slot);
}

#endif
