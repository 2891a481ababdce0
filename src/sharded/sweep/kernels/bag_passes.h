/* The kernels that follow the arcs of bags. */
#ifndef STEIN_KERNELS_BAG_PASSES_H
#define STEIN_KERNELS_BAG_PASSES_H

#include "src/sharded/sweep/kernels/row.h"

KERNEL Vector arc_weight(Shape shape, const void *weights, size_t arc) {
    uint32_t bytes = shape.lane_bytes == 8 ? 8 : 4;
    return vector_fill(bytes, packed_get(weights, bytes, arc));
}

KERNEL void up_as(Shape shape, Part *part, uint32_t first, uint32_t end) {
    unsigned char *rows = part->rows.data;
    const uint32_t *first_arc = part->first_arc.items, *heads = part->head.items;
    const void *weights = part->weight.data;
    uint32_t offset = part->skeleton.runs.first_separator;
    for (size_t slot = end; slot-- > first;) {
        Row row = row_load(shape, rows + slot * shape.row_bytes);
        if (!row_is_finite_somewhere(shape, row)) continue;
        for (size_t arc = first_arc[slot - offset], last = first_arc[slot - offset + 1]; arc < last;
             arc++) {
            void *above = rows + (size_t)heads[arc] * shape.row_bytes;
            Row reach = row_plus(shape, row, arc_weight(shape, weights, arc));
            row_store(shape, above, row_min(shape, row_load(shape, above), reach));
        }
    }
}

KERNEL void down_as(Shape shape, Part *part, uint32_t first, uint32_t end) {
    unsigned char *rows = part->rows.data;
    const uint32_t *first_arc = part->first_arc.items, *heads = part->head.items;
    const void *weights = part->weight.data;
    uint32_t offset = part->skeleton.runs.first_separator;
    for (size_t slot = first; slot < end; slot++) {
        void *own = rows + slot * shape.row_bytes;
        Row row = row_load(shape, own);
        /* Far heads first: the parent's row, which may only just be written, is needed last. */
        for (size_t arc = first_arc[slot - offset + 1], last = first_arc[slot - offset];
             arc-- > last;) {
            Row above = row_load(shape, rows + (size_t)heads[arc] * shape.row_bytes);
            row = row_min(shape, row, row_plus(shape, above, arc_weight(shape, weights, arc)));
        }
        row_store(shape, own, row);
    }
}

KERNEL bool is_ruled_out(Shape shape, const Part *part, const Node *node, const Bounds *bounds) {
    const Skeleton *skeleton = &part->skeleton;
    Row row = row_of(vector_infinity());
    size_t first = node->first_arc + node_arc_count(node), end = first + node_boundary_count(node);
    for (size_t arc = first; arc < end; arc++) {
        Row above = row_load(shape, part_row(part, shape, part_slot(part, skeleton->head[arc])));
        Cost weight = cost_min(packed_at(skeleton->weight, arc), lane_infinity(shape.lane_bytes));
        row = row_min(shape, row, row_plus(shape, above, vector_fill(shape.lane_bytes, weight)));
    }
    RowBuffer lanes = {0};
    Cost distances[MAX_SWEEP_GROUPS];
    row_store(shape, &lanes, row);
    for (uint32_t group = 0; group < bounds->count; group++)
        distances[group] = cost_min(packed_get(&lanes, shape.lane_bytes, group), COST_INFINITE);
    return bounds_rule_out(bounds, distances);
}

KERNEL Cost sum_of_lanes(Shape shape, const void *row, uint32_t lanes) {
    Cost sum = 0;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        sum += packed_get(row, shape.lane_bytes, lane);
        if (shape.lane_bytes == 8) sum = cost_min(sum, COST_INFINITE);
    }
    return sum;
}

/* Gives a node its slot and a copy of its arcs, and returns its row. */
KERNEL Row enter(Shape shape, uint32_t weight_bytes, Part *part, uint32_t node) {
    const Node *record = skeleton_node(&part->skeleton, node);
    const uint32_t *from = part->skeleton.head, *slot_of = part->slot_of;
    const unsigned char *rows = part->rows.data;
    const void *from_weights = part->skeleton.weight.data;
    uint32_t *heads = part->head.items, first_interior = part->skeleton.runs.first_interior;
    void *weights = part->weight.data;
    size_t first = record->first_arc, at = node_arc_count(record);
    size_t to = part_add_slot(part, node, node_arc_count(record));
    Row row = row_of(vector_infinity());
    while (at-- > 0) {
        uint32_t head = from[first + at], slot = head < first_interior ? head : slot_of[head];
        heads[to + at] = slot;
        store_arc_weight(weights, shape.lane_bytes, to + at,
                         packed_get(from_weights, weight_bytes, first + at));
        Row above = row_load(shape, rows + (size_t)slot * shape.row_bytes);
        row = row_min(shape, row, row_plus(shape, above, arc_weight(shape, weights, to + at)));
    }
    return row;
}

KERNEL bool descend_as(Shape shape, Part *part, uint32_t node, uint32_t end, Bounds *bounds,
                       uint32_t largest_closed, Error *error) {
    const Skeleton *skeleton = &part->skeleton;
    bool checked = guard_is_done(skeleton->guard), three = bounds && bounds->count == 3;
    while (node < end) {
        if (!checked && !skeleton_check_blocks(skeleton, node, error)) return false;
        const Node *record = skeleton_node(skeleton, node);
        if (bounds && node_boundary_count(record) && is_ruled_out(shape, part, record, bounds)) {
            node = record->end;
            continue;
        }
        if (node_boundary_count(record) && record->end - node <= largest_closed) {
            if (!part_close_subtree(part, node, error)) return false;
            node = record->end;
            continue;
        }
        if (!part_has_room(part, shape, node_arc_count(record)) &&
            !part_make_room(part, shape, node_arc_count(record), error))
            return false;
        void *own = part_row(part, shape, part->slot_count);
        /* Stored weights are mostly as wide as the lanes. */
        row_store(shape, own,
                  skeleton->weight.width == shape.lane_bytes
                      ? enter(shape, shape.lane_bytes, part, node)
                      : enter(shape, skeleton->weight.width, part, node));
        node++;
        if (!three) continue;
        Cost star = sum_of_lanes(shape, own, 3);
        if (star < bounds->best && star < lane_infinity(shape.lane_bytes)) bounds->best = star;
    }
    return true;
}

KERNEL void sum_some_lanes(Shape shape, uint32_t lanes, const Part *part, const uint32_t *slots,
                           size_t first, size_t end, LaneSums *sums) {
    Row pairs[MAX_SWEEP_GROUPS];
    Cost best = cost_min(sums->star, lane_infinity(shape.lane_bytes));
    for (uint32_t lane = 0; lane < lanes; lane++)
        pairs[lane] = row_load(shape, &sums->pairs[lane]);
    for (size_t at = first; at < end; at++) {
        uint32_t slot = slots ? slots[at] : (uint32_t)at;
        const void *own = part_row(part, shape, slot);
        Row row = row_load(shape, own);
        for (uint32_t lane = 0; lane < lanes; lane++) {
            Vector value = vector_fill(shape.lane_bytes, packed_get(own, shape.lane_bytes, lane));
            pairs[lane] = row_min(shape, pairs[lane], row_plus(shape, row, value));
        }
        Cost star = sum_of_lanes(shape, own, lanes);
        if (__builtin_expect(star >= best, 1)) continue;
        sums->star = best = star;
        sums->star_slot = slot;
    }
    for (uint32_t lane = 0; lane < lanes; lane++)
        row_store(shape, &sums->pairs[lane], pairs[lane]);
}

KERNEL void sum_lanes_as(Shape shape, const Part *part, const uint32_t *slots, size_t first,
                         size_t end, LaneSums *sums) {
    if (shape.row_bytes == MIN_ROW_BYTES && sums->lanes == 2) {
        sum_some_lanes(shape, 2, part, slots, first, end, sums);
    } else if (shape.row_bytes == MIN_ROW_BYTES && sums->lanes == 3) {
        sum_some_lanes(shape, 3, part, slots, first, end, sums);
    } else {
        sum_some_lanes(shape, sums->lanes, part, slots, first, end, sums);
    }
}

KERNEL void lower_as(Shape shape, void *row, const void *other) {
    row_store(shape, row, row_min(shape, row_load(shape, row), row_load(shape, other)));
}

static void up(Part *part, Shape shape, uint32_t first, uint32_t end) {
    WITH_SHAPE(up_as, shape, part, first, end);
}

static void down(Part *part, Shape shape, uint32_t first, uint32_t end) {
    WITH_SHAPE(down_as, shape, part, first, end);
}

static bool descend(Part *part, Shape shape, uint32_t first_node, uint32_t end_node, Bounds *bounds,
                    uint32_t largest_closed, Error *error) {
    return WITH_SHAPE(descend_as, shape, part, first_node, end_node, bounds, largest_closed, error);
}

static void sum_lanes(const Part *part, Shape shape, const uint32_t *slots, size_t first,
                      size_t end, LaneSums *sums) {
    WITH_SHAPE(sum_lanes_as, shape, part, slots, first, end, sums);
}

static void lower(Shape shape, void *row, const void *other) {
    WITH_SHAPE(lower_as, shape, row, other);
}

#endif
