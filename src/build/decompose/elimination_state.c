#include "src/build/decompose/elimination_state.h"

bool elimination_open(EliminationState *state, Shard *shard, const Stages *stages, Error *error) {
    const uint32_t *first = stages_of_shard(stages, shard->id);
    uint32_t count = first[stages->count];
    *state = (EliminationState){.shard = shard, .id = shard->id, .count = count, .stages = stages};
    if (!ALLOCATE_ZEROED(state->links, stages->count, error) ||
        !ALLOCATE(state->vertex, count, error) || !ALLOCATE_ZEROED(state->flags, count, error) ||
        !ALLOCATE_ZEROED(state->height, count, error) ||
        !ALLOCATE_ZEROED(state->first_arc, (size_t)count + 1, error))
        return false;
    uint32_t first_core = first[stages->count - 1];
    memset(state->flags + first_core, BAG_IN_CORE, count - first_core);
    return true;
}

void elimination_close(EliminationState *state) {
    for (uint32_t stage = 0; state->links && stage < state->stages->count; stage++)
        deallocate(state->links[stage].items);
    deallocate(state->links);
    deallocate(state->remote.ids.items);
    remote_bags_drop_lookup(&state->remote);
    deallocate(state->vertex);
    deallocate(state->flags);
    deallocate(state->height);
    deallocate(state->first_arc);
    deallocate(state->head.items);
    deallocate(state->weight.items);
    deallocate(state->route.items);
    deallocate(state->displaced.items);
    *state = (EliminationState){0};
}

uint64_t elimination_foresee_bytes(const EliminationState *state) {
    enum { PER_BAG = 96, PER_ARC = 44, PER_CORE_LINK = 30, PER_REMOTE = 32 };
    /* The widest bags come last. */
    const double widening = 1.3;
    if (!state->links) return 0;
    uint32_t bags = stages_of_shard(state->stages, state->id)[state->stages->count - 1];
    double arcs = (double)state->head.count;
    if (state->eliminated > 0 && state->eliminated < bags)
        arcs *= widening * bags / state->eliminated;
    return (uint64_t)(arcs * PER_ARC) + (uint64_t)state->count * PER_BAG +
           elimination_core_links(state)->count * PER_CORE_LINK +
           state->remote.ids.count * PER_REMOTE;
}

void elimination_end(EliminationState *state) {
    deallocate(state->height);
    state->height = NULL;
    remote_bags_drop_lookup(&state->remote);
    VECTOR_TRIM(&state->remote.ids);
    VECTOR_TRIM(&state->head);
    VECTOR_TRIM(&state->weight);
    VECTOR_TRIM(&state->route);
    VECTOR_TRIM(elimination_core_links(state));
}

bool elimination_store_bags(EliminationState *state, Error *error) {
    Shard *shard = state->shard;
    size_t arcs = state->head.count;
    return SHARD_ADOPT(shard, "bags/vertex", state->vertex, state->count, error) &&
           SHARD_ADOPT(shard, "bags/flags", state->flags, state->count, error) &&
           SHARD_ADOPT(shard, "bags/first_arc", state->first_arc, (size_t)state->count + 1,
                       error) &&
           SHARD_ADOPT(shard, "bags/head", state->head.items, arcs, error) &&
           SHARD_ADOPT(shard, "bags/weight", state->weight.items, arcs, error) &&
           SHARD_ADOPT_RECORDS(shard, "bags/route", 4, state->route.items, arcs, error) &&
           SHARD_ADOPT(shard, "bags/remote", state->remote.ids.items, state->remote.ids.count,
                       error) &&
           SHARD_ADOPT_RECORDS(shard, "bags/displaced", 8, state->displaced.items,
                               state->displaced.count, error);
}

bool refuse_shard_size(Error *error) {
    return FAIL(error, ERROR_LIMIT,
                "a shard would exceed its 32-bit ids; build with more --shards");
}

bool elimination_find_ref(EliminationState *state, BagId id, BagRef *ref, Error *error) {
    *ref = id_index(id);
    if (id == NO_ID || id_shard(id) == state->id) return true;
    if (elimination_ref_count(state) >= NO_INDEX - 1) return refuse_shard_size(error);
    if (!remote_bags_find(&state->remote, id, ref, error)) return false;
    *ref += state->count;
    return true;
}

static bool file_message(EliminationState *state, const LinkMessage *message, Error *error) {
    if (message->kind == MESSAGE_HEIGHT) {
        uint32_t *height = &state->height[id_index(message->tail)];
        if (*height < message->detail) *height = message->detail;
        return true;
    }
    Link link = {.weight = message->weight, .route.detail = message->detail};
    if (!elimination_find_ref(state, message->tail, &link.tail, error) ||
        !elimination_find_ref(state, message->head, &link.head, error) ||
        !elimination_find_ref(state, message->via, &link.route.via, error))
        return false;
    if (message->kind == MESSAGE_CORE_ARC) {
        if (link.head < stages_of_shard(state->stages, state->id)[state->stages->count - 1])
            state->flags[link.head] = BAG_IN_CORE;
        return VECTOR_PUSH(elimination_core_links(state), error, link);
    }
    Links *links = &state->links[stage_of(state->stages, message->tail)];
    return links->count < NO_INDEX ? VECTOR_PUSH(links, error, link) : refuse_shard_size(error);
}

/* What names another shard goes by mail even to this one, since it may add a remote bag, and the
 * elimination of a stage has arrays for those that it began with. */
static bool send_message(EliminationState *state, Mail *mail, BagId owner,
                         const LinkMessage *message, Error *error) {
    if (id_shard(message->tail) == state->id && id_shard(message->head) == state->id)
        return file_message(state, message, error);
    return mail_post(mail, id_shard(owner), message, sizeof *message, error);
}

static void turn_around(LinkMessage *link) {
    BagId tail = link->tail;
    link->tail = link->head;
    link->head = tail;
    link->detail =
        link->via == NO_ID ? link->detail ^ TAG_REVERSED : link->detail >> 16 | link->detail << 16;
}

bool elimination_send(EliminationState *state, Mail *mail, LinkMessage link, bool in_core,
                      Error *error) {
    const Stages *stages = state->stages;
    if (elimination_key(stages, link.tail) > elimination_key(stages, link.head)) turn_around(&link);
    if (!in_core && stage_of(stages, link.tail) + 1 < stages->count) {
        link.kind = MESSAGE_LINK;
        return send_message(state, mail, link.tail, &link, error);
    }
    link.kind = MESSAGE_CORE_ARC;
    if (!send_message(state, mail, link.head, &link, error)) return false;
    turn_around(&link);
    return send_message(state, mail, link.head, &link, error);
}

bool send_height(Mail *mail, BagId parent, uint32_t height, Error *error) {
    LinkMessage message = {.tail = parent, .detail = height, .kind = MESSAGE_HEIGHT};
    return mail_post(mail, id_shard(parent), &message, sizeof message, error);
}

bool elimination_receive(EliminationState *state, const Mail *mail, Error *error) {
    size_t count;
    const LinkMessage *messages =
        mail_records(mail, state->id - mail->shards.first, sizeof *messages, &count);
    for (size_t at = 0; at < count; at++)
        if (!file_message(state, &messages[at], error)) return false;
    return true;
}

bool elimination_keep_lighter(EliminationState *state, Link *kept, const Link *rival, bool remember,
                              Error *error) {
    Link loser = *rival;
    if (rival->weight < kept->weight ||
        (rival->weight == kept->weight && rival->route.via == NO_INDEX)) {
        loser = *kept;
        *kept = *rival;
    }
    if (!remember || loser.route.via != NO_INDEX) return true;
    return VECTOR_PUSH(&state->displaced, error,
                       (DisplacedEdge){bag_id_of(state, loser.tail), bag_id_of(state, loser.head),
                                       loser.weight, loser.route.detail});
}
