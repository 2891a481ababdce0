/* No choices are stored. An entry d[X][v] is 0, or the sum of two entries at v, or that of a
 * neighbour plus an arc, and each case is tried in turn. Every arc costs at least 1, so this ends.
 * The neighbour may lie in any shard that has a ghost of v; then all those are asked, and the first
 * reply counts. */
#include "src/sharded/sweep/trace.h"

#include <wchar.h>

typedef enum { MESSAGE_TRACE, MESSAGE_ASK, MESSAGE_REPLY } MessageKind;

typedef struct {
    uint32_t kind, subset;
    GlobalId target;   /* trace: a bag. ask: a ghost's tail. reply: the neighbour's bag. */
    GlobalId question; /* the asking shard, and its number for the question */
    Cost cost;
    Piece piece;
} Message;

/* An arc between a vertex and a neighbour that explains its label. */
typedef struct {
    uint32_t neighbour; /* a slot; NO_INDEX if there is none */
    bool in_core;
    uint32_t tail; /* a tail of the core, or the slot that has the arc */
    uint64_t arc;
} Step;

static Cost label_of(const Workspace *work, const Part *part, uint32_t subset, uint32_t slot) {
    Shape shape = work->batch.shape;
    if (work->subsets.largest == 1)
        return lane_cost(part_row(part, shape, slot), shape.lane_bytes, subset);
    size_t byte = (size_t)slot * shape.lane_bytes, block = byte / BLOCK_BYTES;
    return lane_cost(part->table.data + (block * work->subsets.count + subset) * BLOCK_BYTES +
                         byte % BLOCK_BYTES,
                     shape.lane_bytes, 0);
}

static bool explains(const Workspace *work, const Part *part, uint32_t subset, uint32_t neighbour,
                     uint32_t arc, Cost cost) {
    Cost weight = part_arc_weight(part, work->batch.shape.lane_bytes, arc);
    return label_of(work, part, subset, neighbour) + weight <= cost;
}

static Step step_up(const Workspace *work, const Part *part, uint32_t subset, uint32_t slot,
                    Cost cost) {
    const uint32_t *arcs = part->first_arc.items + (slot - part->skeleton.runs.first_separator);
    for (uint32_t arc = arcs[0]; arc < arcs[1]; arc++)
        if (explains(work, part, subset, part->head.items[arc], arc, cost))
            return (Step){part->head.items[arc], false, slot, arc};
    return (Step){.neighbour = NO_INDEX};
}

/* The last place in low to high - 1 whose first arc is not after `arc`. Near `low`, as a rule. */
static uint32_t place_of_arc(const uint32_t *first_arc, uint32_t low, uint32_t high, uint32_t arc) {
    uint32_t stride = 1;
    for (; low + stride < high && first_arc[low + stride] <= arc; stride *= 2)
        low += stride;
    while (stride /= 2)
        if (low + stride < high && first_arc[low + stride] <= arc) low += stride;
    return low;
}

/* Arcs are not listed by head, but a scan for one is cheap, and wmemchr is libc's fastest. A
 * single terminal's label rises only through the slots above it. */
static Step step_down(const Workspace *work, const Part *part, uint32_t subset, uint32_t slot,
                      Cost cost) {
    _Static_assert(sizeof(wchar_t) == sizeof(uint32_t), "wmemchr searches 32-bit slots");
    uint32_t offset = part->skeleton.runs.first_separator;
    uint32_t places =
        (subset < work->subsets.terminals ? part->path_end : part->slot_count) - offset;
    uint32_t place = slot < offset ? 0 : slot + 1 - offset;
    const uint32_t *first_arc = part->first_arc.items;
    const wchar_t *heads = (const wchar_t *)part->head.items;
    for (; place < places; place++) {
        const wchar_t *found =
            wmemchr(heads + first_arc[place], (wchar_t)slot, first_arc[places] - first_arc[place]);
        if (!found) break;
        uint32_t arc = (uint32_t)(found - heads);
        place = place_of_arc(first_arc, place, places, arc);
        if (explains(work, part, subset, place + offset, arc, cost))
            return (Step){place + offset, false, place + offset, arc};
    }
    return (Step){.neighbour = NO_INDEX};
}

static Step step_in_core(const Workspace *work, const Part *part, uint32_t subset, uint32_t tail,
                         Cost cost) {
    const Core *core = &part->core;
    for (uint64_t arc = core->first_arc[tail]; arc < core->first_arc[tail + 1]; arc++)
        if (label_of(work, part, subset, core->head[arc]) + packed_at(core->weight, arc) <= cost)
            return (Step){core->head[arc], true, tail, arc};
    return (Step){.neighbour = NO_INDEX};
}

/* For a tail of the core, a ghost or not. */
static bool step_from_tail(const Workspace *work, const Part *part, uint32_t subset, uint32_t tail,
                           Cost cost, Step *step, Error *error) {
    if (!core_check(&part->core, tail, error)) return false;
    *step = step_in_core(work, part, subset, tail, cost);
    if (step->neighbour == NO_INDEX && tail < part->skeleton.runs.first_separator)
        *step = step_down(work, part, subset, tail, cost);
    return true;
}

static BagArc bag_arc_of(const Part *part, Step step) {
    const Skeleton *skeleton = &part->skeleton;
    uint32_t node = part_node(part, step.tail), offset = skeleton->runs.first_separator;
    uint64_t arc = skeleton_node(skeleton, node)->first_arc + step.arc -
                   part->first_arc.items[step.tail - offset];
    return (BagArc){skeleton->bag[node - offset], skeleton->position[arc]};
}

static bool piece_of(const Part *part, Step step, Piece *piece, Error *error) {
    const Bags *bags = part->bags;
    if (!step.in_core) {
        BagArc place = bag_arc_of(part, step);
        if (!bags_check(bags, place.bag, error)) return false;
        uint64_t arc = bags->first_arc[place.bag] + place.position;
        *piece = piece_of_arc(bags, bags_id(bags, place.bag), bags_id(bags, bags->head[arc]),
                              bags->weight[arc], bags->route[arc]);
        return true;
    }
    const Core *core = &part->core;
    BagId from = core_id(core, bags, step.tail, error);
    BagId to = core_id(core, bags, step.neighbour, error);
    if (from == NO_ID || to == NO_ID || !GUARD(core->guard, &core->route[step.arc], 1, error) ||
        !bags_check_ref(bags, core->route[step.arc].via, error))
        return false;
    *piece = piece_of_arc(bags, from, to, packed_at(core->weight, step.arc), core->route[step.arc]);
    return true;
}

static bool queue_label(Workspace *work, uint32_t local, uint32_t subset, uint32_t slot,
                        Error *error) {
    return VECTOR_PUSH(&work->labels, error, (Label){local, subset, slot});
}

static bool post_trace(Workspace *work, BagId bag, uint32_t subset, Error *error) {
    Message message = {.kind = MESSAGE_TRACE, .subset = subset, .target = bag};
    return bag != NO_ID &&
           mail_post(work->context->mail, id_shard(bag), &message, sizeof message, error);
}

static bool ask_mirrors(Workspace *work, const Part *part, Label label, Cost cost, Error *error) {
    Mail *mail = work->context->mail;
    const Skeleton *skeleton = &part->skeleton;
    if (mail->shards.total == 1 || label.slot >= skeleton->runs.first_interior) return true;
    if (!skeleton_check_mirrors(skeleton, label.slot, error)) return false;
    const uint32_t *first = &skeleton->first_mirror[label.slot];
    Message message = {.kind = MESSAGE_ASK,
                       .subset = label.subset,
                       .question = id_make(part->bags->shard, (uint32_t)work->answered.count),
                       .cost = cost};
    for (uint32_t at = first[0]; at < first[1]; at++) {
        message.target = skeleton_mirror(skeleton, at, mail->shards.total);
        if (!mail_post(mail, id_shard(message.target), &message, sizeof message, error))
            return false;
    }
    return VECTOR_PUSH(&work->answered, error, false);
}

static const Split *split_within(const Workspace *work, Label label, const size_t *range,
                                 Cost cost) {
    const Part *part = &work->parts[label.local];
    for (size_t at = range[0]; at < range[1]; at++) {
        const Split *split = &work->subsets.splits.items[at];
        if (label_of(work, part, split->left, label.slot) +
                label_of(work, part, split->right, label.slot) <=
            cost)
            return split;
    }
    return NULL;
}

static bool queue_split(Workspace *work, Label label, const Split *split, Error *error) {
    return queue_label(work, label.local, split->left, label.slot, error) &&
           queue_label(work, label.local, split->right, label.slot, error);
}

static bool take_step(Workspace *work, Label label, Step step, Error *error) {
    const Part *part = &work->parts[label.local];
    Unpacker *unpacker = work->context->unpacker;
    if (step.in_core) {
        Piece piece;
        if (!piece_of(part, step, &piece, error) || !unpack_piece(unpacker, &piece, error))
            return false;
    } else {
        BagArc arc = bag_arc_of(part, step);
        if (!unpack_arc(unpacker, bags_id(part->bags, arc.bag), arc.position, error)) return false;
    }
    return queue_label(work, label.local, label.subset, step.neighbour, error);
}

static bool trace_label(Workspace *work, Label label, Error *error) {
    const Part *part = &work->parts[label.local];
    if (part_is_ghost(part, label.slot))
        return post_trace(work, part_id(part, label.slot, error), label.subset, error);
    Cost cost = label_of(work, part, label.subset, label.slot);
    if (cost == 0) return true;
    const Split *split = split_within(work, label, &work->subsets.first_split[label.subset], cost);
    if (split) return queue_split(work, label, split, error);
    Step step;
    if (label.slot < part->core.count) {
        if (!step_from_tail(work, part, label.subset, label.slot, cost, &step, error)) return false;
    } else {
        step = step_up(work, part, label.subset, label.slot, cost);
        if (step.neighbour == NO_INDEX)
            step = step_down(work, part, label.subset, label.slot, cost);
    }
    return step.neighbour == NO_INDEX ? ask_mirrors(work, part, label, cost, error)
                                      : take_step(work, label, step, error);
}

static bool answer_question(Workspace *work, const Part *part, Message message, Error *error) {
    Step step;
    if (!step_from_tail(work, part, message.subset, id_index(message.target), message.cost, &step,
                        error))
        return false;
    if (step.neighbour == NO_INDEX) return true;
    message.kind = MESSAGE_REPLY;
    message.target = part_id(part, step.neighbour, error);
    return message.target != NO_ID && piece_of(part, step, &message.piece, error) &&
           mail_post(work->context->mail, id_shard(message.question), &message, sizeof message,
                     error);
}

static bool read_message(Workspace *work, uint32_t local, const Message *message, Error *error) {
    const Part *part = &work->parts[local];
    if (message->kind == MESSAGE_ASK) return answer_question(work, part, *message, error);
    if (message->kind == MESSAGE_TRACE) {
        uint32_t node = part_node_of_bag(part, id_index(message->target), error);
        return node != NO_INDEX &&
               queue_label(work, local, message->subset, part_slot(part, node), error);
    }
    uint32_t *answered = &work->answered.items[id_index(message->question)];
    if (*answered) return true;
    *answered = true;
    return unpack_piece(work->context->unpacker, &message->piece, error) &&
           post_trace(work, message->target, message->subset, error);
}

static bool trace_queued(Workspace *work, Error *error) {
    while (work->labels.count)
        if (!trace_label(work, work->labels.items[--work->labels.count], error)) return false;
    return true;
}

static bool queue_centre(Workspace *work, Label centre, Cost cost, Error *error) {
    const Subsets *subsets = &work->subsets;
    if (subsets->terminals == 2) return queue_split(work, centre, &(Split){0, 1}, error);
    for (uint32_t subset = 0; subset < subsets->count; subset++) {
        Cost own = label_of(work, &work->parts[centre.local], subset, centre.slot);
        const Split *rest =
            own <= cost ? split_within(work, centre, &subsets->first_rest[subset], cost - own)
                        : NULL;
        if (rest)
            return queue_label(work, centre.local, subset, centre.slot, error) &&
                   queue_split(work, centre, rest, error);
    }
    return true;
}

static bool exchange_messages(Workspace *work, Error *error) {
    Mail *mail = work->context->mail;
    bool ok = mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < work->part_count; local++) {
        size_t count;
        const Message *messages = mail_records(mail, local, sizeof *messages, &count);
        for (size_t at = 0; ok && at < count; at++)
            ok = read_message(work, local, &messages[at], error) && trace_queued(work, error);
    }
    return ok;
}

bool trace_tree(Workspace *work, uint32_t shard, uint32_t slot, Tree *tree, Error *error) {
    const Mail *mail = work->context->mail;
    work->labels.count = work->answered.count = 0;
    if (range_has_shard(mail->shards, shard) &&
        (!queue_centre(work, (Label){shard - mail->shards.first, 0, slot}, tree->cost, error) ||
         !trace_queued(work, error)))
        return false;
    for (bool busy = work->has_partners; busy; busy = mail->delivered)
        if (!exchange_messages(work, error)) return false;
    return unpack_finish(work->context->unpacker, tree, error);
}
