/* The kernels that bound what lies inside closed subtrees: see src/sharded/sweep/lower_bounds.h. */
#ifndef STEIN_KERNELS_CLOSED_PASSES_H
#define STEIN_KERNELS_CLOSED_PASSES_H

#include "src/sharded/sweep/kernels/row.h"

KERNEL Row row_at(Shape shape, const void *rows, size_t slot) {
    return row_load(shape, (const unsigned char *)rows + slot * shape.row_bytes);
}

KERNEL Row least_on_boundary(Shape shape, const void *rows, const uint32_t *boundary,
                             ClosedSubtree subtree) {
    Row least = row_of(vector_infinity());
    for (uint32_t at = subtree.first; at < subtree.end; at++)
        least = row_min(shape, least, row_at(shape, rows, boundary[at]));
    return least;
}

KERNEL void merge_in_closed_as(Shape shape, Part *part, const void *merged) {
    const uint32_t *boundary = part->boundary.items;
    unsigned char *rows = part->rows.data;
    for (size_t index = 0; index < part->closed.count; index++) {
        const ClosedSubtree subtree = part->closed.items[index];
        size_t own = part->slot_count - part->closed.count + index;
        Row least = row_min(shape, row_at(shape, merged, own),
                            least_on_boundary(shape, merged, boundary, subtree));
        row_store(shape, rows + own * shape.row_bytes, least);
        for (uint32_t at = subtree.first; at < subtree.end; at++) {
            size_t slot = boundary[at];
            Row inside = row_mean(shape, least, row_at(shape, merged, slot));
            row_store(shape, rows + slot * shape.row_bytes,
                      row_min(shape, row_at(shape, rows, slot), inside));
        }
    }
}

KERNEL void mark_merges_as(Shape shape, Part *part, MergeTest test) {
    const void *merged = part->rows.data;
    const uint32_t *boundary = part->boundary.items;
    Row limit =
        row_of(vector_fill(shape.lane_bytes, lane_value(shape.lane_bytes, test.closed_below)));
    for (size_t index = 0; index < part->closed.count; index++) {
        const ClosedSubtree subtree = part->closed.items[index];
        if (subtree.may_merge) continue;
        Row least = least_on_boundary(shape, merged, boundary, subtree), tree = limit;
        for (uint32_t at = subtree.first; at < subtree.end; at++) {
            Row inside = row_mean(shape, least, row_at(shape, merged, boundary[at]));
            tree = row_min(shape, tree,
                           row_sum(shape, inside, row_at(shape, test.complement, boundary[at])));
        }
        part->closed.items[index].may_merge = row_differs(shape, tree, limit);
    }
    limit = row_of(vector_fill(shape.lane_bytes, lane_value(shape.lane_bytes, test.slot_below)));
    uint32_t *kept = part->kept.items;
    for (size_t slot = part->path_end, end = part->slot_count - part->closed.count; slot < end;
         slot++)
        kept[slot] |= row_is_below_somewhere(
            shape,
            row_sum(shape, row_at(shape, merged, slot), row_at(shape, test.complement, slot)),
            limit);
}

static void merge_in_closed(Part *part, Shape shape, const void *merged) {
    WITH_SHAPE(merge_in_closed_as, shape, part, merged);
}

static void mark_merges(Part *part, Shape shape, const MergeTest *test) {
    WITH_SHAPE(mark_merges_as, shape, part, *test);
}

#endif
