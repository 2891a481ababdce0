#include "src/sharded/sweep/part.h"

#include <string.h>

static size_t mark_bytes(const Part *part) {
    return ((size_t)part->core.count + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
}

bool part_open(Part *part, const Shard *shard, const Bags *bags, Error *error) {
    *part = (Part){.bags = bags};
    return core_view(&part->core, shard, error) && skeleton_view(&part->skeleton, shard, error);
}

void part_shed(Part *part) {
    deallocate(part->slot_of);
    deallocate(part->node_of.items);
    deallocate(part->first_arc.items);
    deallocate(part->head.items);
    deallocate(part->weight.block);
    deallocate(part->seeds.items);
    deallocate(part->chain.items);
    deallocate(part->rows.block);
    deallocate(part->table.block);
    deallocate(part->spare_rows.block);
    deallocate(part->marks.block);
    deallocate(part->open.items);
    deallocate(part->pushed.items);
    deallocate(part->closed.items);
    deallocate(part->was_closed.items);
    deallocate(part->boundary.items);
    deallocate(part->kept.items);
    *part = (Part){.bags = part->bags, .core = part->core, .skeleton = part->skeleton};
}

/* Leaves only the slots of the core and the ghosts. The first time, it allocates what has the size
 * of the shard. */
static bool clear_slots(Part *part, Error *error) {
    part->slot_count = part->skeleton.runs.first_separator;
    part->seeds.count = part->chain.count = part->first_arc.count = 0;
    part->closed.count = part->boundary.count = 0;
    return (part->slot_of || ALLOCATE_ZEROED(part->slot_of, part->skeleton.runs.count, error)) &&
           aligned_reserve(&part->marks, mark_bytes(part), 0, error) &&
           VECTOR_RESERVE(&part->open, mark_bytes(part), error) &&
           VECTOR_RESERVE(&part->pushed, part->core.count, error) &&
           VECTOR_PUSH(&part->first_arc, error, 0);
}

static bool reserve_slots(Part *part, size_t slots, size_t arcs, Error *error) {
    size_t used = part->slot_count - part->skeleton.runs.first_separator;
    size_t arcs_used = part->first_arc.items[used];
    return VECTOR_RESERVE(&part->node_of, used + slots, error) &&
           VECTOR_RESERVE(&part->first_arc, used + slots + 1, error) &&
           VECTOR_RESERVE(&part->head, arcs_used + arcs, error) &&
           aligned_reserve(&part->weight, (arcs_used + arcs) * sizeof(Cost),
                           arcs_used * sizeof(Cost), error);
}

bool part_warm(Part *part, size_t nodes, size_t arcs, size_t table_bytes, Error *error) {
    if (!clear_slots(part, error)) return false;
    size_t row_bytes = (part->slot_count + nodes) * MAX_ROW_BYTES;
    if (!reserve_slots(part, nodes, arcs, error) ||
        !aligned_reserve(&part->rows, row_bytes, 0, error) ||
        !aligned_reserve(&part->table, table_bytes, 0, error))
        return false;
    memset(part->table.data, 0, table_bytes);
    memset(part->rows.data, 0, row_bytes);
    memset(part->weight.data, 0, arcs * sizeof(uint32_t));
    memset(part->head.items, 0, arcs * sizeof(uint32_t));
    memset(part->node_of.items, 0, nodes * sizeof(uint32_t));
    memset(part->first_arc.items, 0, nodes * sizeof(uint32_t));
    memset(part->open.items, 0, part->core.count * sizeof(uint32_t));
    memset(part->pushed.items, 0, part->core.count * sizeof(uint32_t));
    memset(part->slot_of, 0, part->skeleton.runs.count * sizeof *part->slot_of);
    return true;
}

bool part_make_room(Part *part, Shape shape, uint32_t arcs, Error *error) {
    size_t used = (size_t)part->slot_count * shape.row_bytes;
    return reserve_slots(part, 1, arcs, error) &&
           aligned_reserve(&part->rows, used + shape.row_bytes, used, error);
}

BagId part_id(const Part *part, uint32_t slot, Error *error) {
    uint32_t first = part->skeleton.runs.first_separator;
    if (part_is_ghost(part, slot)) {
        const BagId *owner = &part->skeleton.ghost_owner[slot - part->skeleton.runs.first_ghost];
        return GUARD(part->skeleton.guard, owner, 1, error) ? *owner : NO_ID;
    }
    if (slot < first) return core_id(&part->core, part->bags, slot, error);
    return id_make(part->bags->shard, part->skeleton.bag[part_node(part, slot) - first]);
}

uint32_t part_node_of_bag(const Part *part, uint32_t bag, Error *error) {
    const uint32_t *node = &part->skeleton.node_of_bag[bag];
    return GUARD(part->skeleton.guard, node, 1, error) ? *node : NO_INDEX;
}

static inline __attribute__((always_inline)) void copy_chain(Part *part, uint32_t lane_bytes,
                                                             uint32_t weight_bytes) {
    const Skeleton skeleton = part->skeleton;
    const uint32_t *slot_of = part->slot_of;
    uint32_t *heads = part->head.items;
    void *weights = part->weight.data;
    for (size_t at = part->chain.count; at-- > 0;) {
        const Node *node = skeleton_node(&skeleton, part->chain.items[at]);
        size_t to = part_add_slot(part, part->chain.items[at], node_arc_count(node));
        for (size_t arc = node->first_arc, end = arc + node_arc_count(node); arc < end; arc++) {
            uint32_t head = skeleton.head[arc];
            heads[to] = head < skeleton.runs.first_interior ? head : slot_of[head];
            store_arc_weight(weights, lane_bytes, to++,
                             packed_get(skeleton.weight.data, weight_bytes, arc));
        }
    }
}

/* Gives slots to the nodes of the chain, last first. The usual widths get a loop of their own. */
static bool add_chain(Part *part, size_t arcs, uint32_t lane_bytes, Error *error) {
    uint32_t weight_bytes = part->skeleton.weight.width;
    if (!reserve_slots(part, part->chain.count, arcs, error)) return false;
    if (lane_bytes == 4 && weight_bytes == 4) {
        copy_chain(part, 4, 4);
    } else if (lane_bytes == 2 && weight_bytes == 2) {
        copy_chain(part, 2, 2);
    } else {
        copy_chain(part, lane_bytes, weight_bytes);
    }
    part->chain.count = 0;
    return true;
}

static bool add_to_chain(Part *part, uint32_t node, size_t *arcs, Error *error) {
    if (!skeleton_check(&part->skeleton, node, error)) return false;
    const Node *record = skeleton_node(&part->skeleton, node);
    __builtin_prefetch(&part->skeleton.bag[node - part->skeleton.runs.first_separator]);
    __builtin_prefetch(&part->skeleton.position[record->first_arc]);
    __builtin_prefetch(&part->skeleton.head[record->first_arc]);
    __builtin_prefetch(packed_address(part->skeleton.weight, record->first_arc));
    *arcs += node_arc_count(record);
    return VECTOR_PUSH(&part->chain, error, node);
}

static bool add_separators(Part *part, uint32_t lane_bytes, Error *error) {
    const NodeRuns *runs = &part->skeleton.runs;
    size_t arcs = 0;
    for (uint32_t node = runs->first_interior; node-- > runs->first_separator;)
        if (!add_to_chain(part, node, &arcs, error)) return false;
    return add_chain(part, arcs, lane_bytes, error);
}

static bool add_member(Part *part, uint32_t bag, uint32_t group, uint32_t lane_bytes,
                       Error *error) {
    uint32_t member = part_node_of_bag(part, bag, error);
    size_t arcs = 0;
    if (member == NO_INDEX) return false;
    for (uint32_t node = member; node != NO_INDEX && !part_has_node(part, node);
         node = skeleton_node(&part->skeleton, node)->parent)
        if (!add_to_chain(part, node, &arcs, error)) return false;
    return add_chain(part, arcs, lane_bytes, error) &&
           VECTOR_PUSH(&part->seeds, error, (Seed){part_slot(part, member), group});
}

bool part_mark_paths(Part *part, const Groups *groups, uint32_t lane_bytes, Error *error) {
    if (!clear_slots(part, error) || !add_separators(part, lane_bytes, error)) return false;
    for (uint32_t group = 0; group < groups->count; group++) {
        for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++) {
            BagId member = groups->members[at];
            if (id_shard(member) == part->bags->shard &&
                !add_member(part, id_index(member), group, lane_bytes, error))
                return false;
        }
    }
    part->path_end = part->slot_count;
    return true;
}

bool part_close_subtree(Part *part, uint32_t node, Error *error) {
    const Node *record = skeleton_node(&part->skeleton, node);
    const uint32_t *heads = part->skeleton.head + record->first_arc + node_arc_count(record);
    uint32_t first = (uint32_t)part->boundary.count, count = node_boundary_count(record);
    if (!VECTOR_RESERVE(&part->boundary, (size_t)first + count, error)) return false;
    for (uint32_t at = 0; at < count; at++)
        part->boundary.items[first + at] = part_slot(part, heads[at]);
    part->boundary.count += count;
    return VECTOR_PUSH(&part->closed, error,
                       (ClosedSubtree){node, record->end - node, first, first + count, false});
}

bool part_add_closed_slots(Part *part, Shape shape, Error *error) {
    for (size_t at = 0; at < part->closed.count; at++) {
        if (!part_make_room(part, shape, 0, error)) return false;
        memset(part_row(part, shape, part->slot_count), INFINITE_BYTE, shape.row_bytes);
        part_add_slot(part, part->closed.items[at].node, 0);
    }
    return true;
}

void part_compact(Part *part, Shape shape) {
    const uint32_t offset = part->skeleton.runs.first_separator, end = part->slot_count;
    const size_t weight_bytes = shape.lane_bytes == 8 ? 8 : 4;
    uint32_t *kept = part->kept.items, *heads = part->head.items;
    const uint32_t *first_arc = part->first_arc.items;
    for (uint32_t slot = end; slot-- > part->path_end;)
        for (uint32_t arc = first_arc[slot - offset];
             kept[slot] && arc < first_arc[slot - offset + 1]; arc++)
            kept[heads[arc]] = true;
    /* From here on, `kept` gives the new slot of each old one. */
    for (uint32_t slot = 0; slot < part->path_end; slot++)
        kept[slot] = slot;
    part->slot_count = part->path_end;
    for (uint32_t slot = part->path_end, arc = part_arc_count(part); slot < end; slot++) {
        uint32_t from = arc, count = first_arc[slot - offset + 1] - from;
        arc += count;
        if (!kept[slot]) continue;
        kept[slot] = part->slot_count;
        memmove(part_row(part, shape, kept[slot]), part_row(part, shape, slot), shape.row_bytes);
        uint32_t to = part_add_slot(part, part_node(part, slot), count);
        for (uint32_t at = 0; at < count; at++)
            heads[to + at] = kept[heads[from + at]];
        memmove(part->weight.data + to * weight_bytes, part->weight.data + from * weight_bytes,
                count * weight_bytes);
    }
}
