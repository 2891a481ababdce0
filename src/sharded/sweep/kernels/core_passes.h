/* The kernels that follow the arcs of the core. */
#ifndef STEIN_KERNELS_CORE_PASSES_H
#define STEIN_KERNELS_CORE_PASSES_H

#include "src/sharded/sweep/kernels/row.h"

static void collect(Part *part, uint8_t marks) {
    uint8_t *all = part->marks.data;
    uint32_t *open = part->open.items, count = part->core.count;
    for (uint32_t first = 0; first < count; first += VECTOR_BYTES) {
        Vector some = vector_load(all + first), chosen = some & vector_fill(1, marks);
        uint64_t bits = vector_nonzero_bytes(chosen);
        if (!bits) continue;
        vector_store(all + first, some & (Vector)((Lanes8)chosen == 0));
        for (; bits; bits &= bits - 1)
            *open++ = first + (uint32_t)__builtin_ctzll(bits);
    }
    part->open.count = (size_t)(open - part->open.items);
}

KERNEL void least_as(Shape shape, const Part *part, const Range *range, RowBuffer *least) {
    Row low = row_load(shape, &range->low), span = row_load(shape, &range->span);
    Row found = row_load(shape, least);
    for (size_t at = 0; at < part->open.count; at++) {
        Row row = row_load(shape, part_row(part, shape, part->open.items[at]));
        found = row_min(shape, found, row_keep(shape, row, low, span));
    }
    row_store(shape, least, found);
}

KERNEL bool has_value_in(Shape shape, Row row, const Range *range) {
    Row kept = row_keep(shape, row, row_load(shape, &range->low), row_load(shape, &range->span));
    return row_is_finite_somewhere(shape, kept);
}

/* Without a branch, since no predictor can tell whether a neighbour improves. */
KERNEL void relax_arc(Shape shape, unsigned char *rows, uint8_t *marks, size_t head, Row reach,
                      uint8_t mark) {
    void *target = rows + head * shape.row_bytes;
    Row old = row_load(shape, target), lowered = row_min(shape, old, reach);
    row_store(shape, target, lowered);
    marks[head] |= mark & (uint8_t) - (uint8_t)row_differs(shape, old, lowered);
}

/* The row at the far end of an arc. Lanes above their limit become infinite. */
KERNEL Row row_over_arc(Shape shape, Row row, Cost weight, Row most) {
    Vector added = vector_fill(shape.lane_bytes, cost_min(weight, lane_infinity(shape.lane_bytes)));
    return row_keep(shape, row_plus(shape, row, added), row_of((Vector){0}), most);
}

/* Arcs ascend by weight, so the first that takes every lane above its limit ends the scan. That
 * test, and the mark, are worked out once for all the lightest arcs, and then once a stride. */
KERNEL void push_row(Shape shape, Part *part, uint32_t tail, Row row, const Window *window) {
    enum { STRIDE = 4 };
    const Core *core = &part->core;
    unsigned char *rows = part->rows.data;
    uint8_t *marks = part->marks.data;
    const uint32_t *heads = core->head;
    const Packed weights = core->weight;
    const Row most = row_load(shape, &window->most);
    uint64_t arc = core->first_arc[tail], end = core->first_arc[tail + 1];
    Row reach = row_over_arc(shape, row, window->lightest, most);
    uint8_t mark = has_value_in(shape, reach, &window->now) ? MARK_NOW : MARK_LATER;
    for (uint64_t last = arc + core->lightest[tail]; arc < last; arc++)
        relax_arc(shape, rows, marks, heads[arc], reach, mark);
    while (arc < end) {
        reach = row_over_arc(shape, row, packed_at(weights, arc), most);
        if (!row_is_finite_somewhere(shape, reach)) return;
        mark = has_value_in(shape, reach, &window->now) ? MARK_NOW : MARK_LATER;
        relax_arc(shape, rows, marks, heads[arc++], reach, mark);
        for (uint64_t last = cost_min(arc + STRIDE - 1, end); arc < last; arc++)
            relax_arc(shape, rows, marks, heads[arc],
                      row_over_arc(shape, row, packed_at(weights, arc), most), mark);
    }
}

KERNEL bool push_as(Shape shape, Part *part, size_t first, size_t end, const Window *window,
                    Error *error) {
    enum { LOOKAHEAD = 4 };
    const Row low = row_load(shape, &window->now.low), span = row_load(shape, &window->now.span);
    const Core *core = &part->core;
    uint32_t *pushed = part->pushed.items;
    size_t count = 0;
    for (size_t at = first; at < end; at++) {
        uint32_t node = pushed[count] = part->open.items[at];
        Row row = row_load(shape, part_row(part, shape, node));
        part->marks.data[node] |= has_value_in(shape, row, &window->later) * MARK_LATER;
        count += row_is_finite_somewhere(shape, row_keep(shape, row, low, span));
    }
    part->pushed.count = count;
    for (size_t at = 0; !guard_is_done(core->guard) && at < count; at++)
        if (!core_check_blocks(core, pushed[at], error)) return false;
    for (size_t at = 0; at < count; at++) {
        if (at + LOOKAHEAD < count) {
            uint64_t soon = core->first_arc[pushed[at + LOOKAHEAD]];
            __builtin_prefetch(&core->head[soon]);
            __builtin_prefetch(packed_address(core->weight, soon));
        }
        Row row = row_load(shape, part_row(part, shape, pushed[at]));
        /* What has changed since the node was listed goes out now, but is yet to be looked at. */
        part->marks.data[pushed[at]] = part->marks.data[pushed[at]] ? MARK_LATER : 0;
        push_row(shape, part, pushed[at], row_keep(shape, row, low, span), window);
    }
    return true;
}

KERNEL void push_ghost_as(Shape shape, Part *part, uint32_t tail, const void *row,
                          const Window *window) {
    Row kept = row_keep(shape, row_load(shape, row), row_load(shape, &window->now.low),
                        row_load(shape, &window->now.span));
    push_row(shape, part, tail, kept, window);
}

static void least(const Part *part, Shape shape, const Range *range, RowBuffer *found) {
    WITH_SHAPE(least_as, shape, part, range, found);
}

static bool push(Part *part, Shape shape, size_t first, size_t end, const Window *window,
                 Error *error) {
    return WITH_SHAPE(push_as, shape, part, first, end, window, error);
}

static void push_ghost(Part *part, Shape shape, uint32_t tail, const void *row,
                       const Window *window) {
    WITH_SHAPE(push_ghost_as, shape, part, tail, row, window);
}

#endif
