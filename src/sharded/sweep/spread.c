#include "src/sharded/sweep/spread.h"

#include "src/sharded/sweep/relax_core.h"
#include "src/sharded/sweep/row_mail.h"

static bool is_reached(const Part *part, Shape shape, uint32_t slot) {
    const unsigned char *row = part_row(part, shape, slot);
    uint64_t difference = 0;
    for (uint32_t at = 0; at < shape.row_bytes; at += sizeof difference) {
        uint64_t lanes;
        memcpy(&lanes, row + at, sizeof lanes);
        difference |= lanes ^ lane_infinity(sizeof lanes);
    }
    return difference != 0;
}

static uint32_t stage_begin(const Part *part, uint32_t stage) {
    return stage ? part->skeleton.separator_end[stage + 1] : part->skeleton.runs.first_interior;
}

static uint32_t stage_end(const Part *part, uint32_t stage) {
    return stage ? part->skeleton.separator_end[stage] : part->slot_count;
}

/* What a shard has found for the vertices of one stage is a partial table. */
static bool post_ghosts(Workspace *work, const Part *part, uint32_t stage, Error *error) {
    Shape shape = work->batch.shape;
    const uint32_t *first = &part->skeleton.ghost_first[stage];
    bool leaves_rank = false;
    for (uint32_t slot = first[0]; slot < first[1]; slot++) {
        if (!is_reached(part, shape, slot)) continue;
        BagId owner = part_id(part, slot, error);
        if (owner == NO_ID ||
            !post_row(work->context->mail, owner, shape, part_row(part, shape, slot), error))
            return false;
        leaves_rank |= !range_has_shard(work->context->mail->shards, id_shard(owner));
    }
    work->tables_sent += leaves_rank;
    return true;
}

/* Owners are addressed by bag, and ghosts by slot. */
static bool deliver_rows(Workspace *work, bool to_owners, Error *error) {
    Mail *mail = work->context->mail;
    Shape shape = work->batch.shape;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        size_t count;
        const unsigned char *records = mail_records(mail, local, row_record_bytes(shape), &count);
        for (size_t at = 0; at < count; at++) {
            uint32_t slot;
            const void *row = read_row(records, at, shape, &slot);
            if (to_owners && (slot = part_node_of_bag(part, slot, error)) == NO_INDEX) return false;
            row_kernels(work)->lower(shape, part_row(part, shape, slot), row);
            if (slot < part->core.count) part->marks.data[slot] = MARK_LATER;
        }
    }
    return true;
}

/* Seeds and the paths above them reach few core nodes; merged rows may reach any. */
static void mark_core(Part *part, bool from_seeds) {
    uint32_t count = part->core.count;
    memset(part->marks.data, from_seeds ? 0 : MARK_LATER, count);
    memset(part->marks.data + count, 0, -count % BLOCK_BYTES);
    if (!from_seeds) return;
    for (size_t at = 0; at < part->seeds.count; at++)
        if (part->seeds.items[at].slot < count)
            part->marks.data[part->seeds.items[at].slot] = MARK_LATER;
    uint32_t arcs = part->first_arc.items[part->path_end - part->skeleton.runs.first_separator];
    for (uint32_t arc = 0; arc < arcs; arc++)
        if (part->head.items[arc] < count) part->marks.data[part->head.items[arc]] = MARK_LATER;
}

bool spread_up(Workspace *work, Error *error) {
    for (uint32_t local = 0; work->has_core && local < work->part_count; local++)
        mark_core(&work->parts[local], work->is_first_batch);
    for (uint32_t stage = 0; stage + 1 < work->stage_count; stage++) {
        for (uint32_t local = 0; local < work->part_count; local++) {
            Part *part = &work->parts[local];
            row_kernels(work)->up(part, work->batch.shape, stage_begin(part, stage),
                                  stage_end(part, stage));
            if (!post_ghosts(work, part, stage + 1, error)) return false;
        }
        bool is_next_empty = stage + 2 == work->stage_count && !work->has_core;
        if (work->has_partners && !is_next_empty && !deliver_rows(work, true, error)) return false;
    }
    return true;
}

static bool post_run(const Workspace *work, const Part *part, uint32_t first, uint32_t end,
                     Error *error) {
    Mail *mail = work->context->mail;
    for (uint32_t slot = first; mail->shards.total > 1 && slot < end; slot++)
        if (is_reached(part, work->batch.shape, slot) &&
            !post_to_mirrors(mail, part, work->batch.shape, slot, error))
            return false;
    return true;
}

/* Only the bags need the rows of the core, and few of its ghosts lie in a bag. */
static bool post_core(const Workspace *work, const Part *part, Error *error) {
    const Skeleton *skeleton = &part->skeleton;
    Shape shape = work->batch.shape;
    if (!GUARD(skeleton->guard, skeleton->core_mirrors, skeleton->core_mirror_count, error))
        return false;
    for (uint64_t at = 0; at < skeleton->core_mirror_count; at++) {
        CoreMirror mirror = skeleton->core_mirrors[at];
        if (is_reached(part, shape, mirror.node) &&
            !post_row(work->context->mail, id_make(mirror.shard, mirror.ghost), shape,
                      part_row(part, shape, mirror.node), error))
            return false;
    }
    return true;
}

bool spread_down(Workspace *work, Error *error) {
    if (work->has_core && work->has_partners) {
        for (uint32_t local = 0; local < work->part_count; local++)
            if (!post_core(work, &work->parts[local], error)) return false;
        if (!deliver_rows(work, false, error)) return false;
    }
    for (uint32_t stage = work->stage_count - 1; stage-- > 0;) {
        for (uint32_t local = 0; local < work->part_count; local++) {
            Part *part = &work->parts[local];
            uint32_t first = stage_begin(part, stage), end = stage_end(part, stage);
            row_kernels(work)->down(part, work->batch.shape, first, end);
            if (stage > 0 && !post_run(work, part, first, end, error)) return false;
        }
        if (stage > 0 && work->has_partners && !deliver_rows(work, false, error)) return false;
    }
    return true;
}

bool spread_rows(Workspace *work, Error *error) {
    return spread_up(work, error) && (!work->has_core || relax_core(work, error)) &&
           spread_down(work, error);
}

static bool descend_run(Workspace *work, Part *part, uint32_t first, uint32_t end, Error *error) {
    Bounds *bounds = work->has_all_terminals ? &work->bounds : NULL;
    return first == end || row_kernels(work)->descend(part, work->batch.shape, first, end, bounds,
                                                      work->largest_closed, error);
}

/* Descends into the sibling subtrees from `first` to `end`, but for those above a terminal. */
static bool descend_beside_paths(Workspace *work, Part *part, uint32_t first, uint32_t end,
                                 Error *error) {
    for (uint32_t node = first, next; node < end; node = next) {
        if (!skeleton_check(&part->skeleton, node, error)) return false;
        next = skeleton_node(&part->skeleton, node)->end;
        if (!part_has_node(part, node)) continue;
        if (!descend_run(work, part, first, node, error)) return false;
        first = next;
    }
    return descend_run(work, part, first, end, error);
}

/* Each shard starts from the same bound, so the slots do not depend on the number of ranks. */
bool spread_into_subtrees(Workspace *work, Error *error) {
    Cost best = work->bounds.best;
    bool ok = true;
    for (uint32_t local = 0; ok && local < work->part_count; local++) {
        Part *part = &work->parts[local];
        const NodeRuns *runs = &part->skeleton.runs;
        for (uint32_t slot = part->path_end; ok && slot-- > runs->first_interior;) {
            uint32_t node = part_node(part, slot);
            ok = descend_beside_paths(work, part, node + 1,
                                      skeleton_node(&part->skeleton, node)->end, error);
        }
        ok =
            ok && descend_beside_paths(work, part, runs->first_interior, runs->end_of_roots, error);
        work->bounds.best = best;
    }
    return ok;
}

bool spread_into_closed(Workspace *work, Error *error) {
    for (Part *part = work->parts; part < work->parts + work->part_count; part++) {
        ClosedSubtrees closed = part->closed;
        part->closed = part->was_closed;
        part->was_closed = closed;
        part->closed.count = part->boundary.count = 0;
        for (const ClosedSubtree *at = closed.items; at < closed.items + closed.count; at++)
            if (!descend_run(work, part, at->node, at->node + at->size, error)) return false;
    }
    return true;
}
