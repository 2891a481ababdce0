#include "src/build/sets/distances.h"

#include "src/index/sets.h"

/* A shard asks for the row of a bag that it names. Only measured bags answer. */
typedef struct {
    uint32_t bag, asker, remote_position;
} RowRequest;

/* Followed by `count` arcs. */
typedef struct {
    uint32_t remote_position, count;
} RowReply;

typedef struct {
    BagId head;
    Cost distance;
} ReplyArc;

static bool prepare(Distances *distances, Error *error) {
    const Bags *bags = &distances->bags;
    for (uint32_t bag = 0; bag < bags->count; bag++)
        if (!bags_check(bags, bag, error)) return false;
    uint64_t arcs = bags->count ? bags->first_arc[bags->count] : 0;
    return GUARD(bags->guard, bags->remote, bags->remote_count, error) &&
           ALLOCATE_ZEROED(distances->measured, bags->count, error) &&
           ALLOCATE(distances->distance, arcs, error) &&
           ALLOCATE_ZEROED(distances->spare, arcs, error) &&
           ALLOCATE_ZEROED(distances->remote_rows, bags->remote_count, error);
}

/* Most remote bags of a graph with a core are in its last stage, and need not be asked. */
static bool post_requests(const Bags *bags, const uint64_t *core_first, Mail *mail, Error *error) {
    for (uint32_t at = 0; at < bags->remote_count; at++) {
        BagId id = bags->remote[at];
        RowRequest request = {id_index(id), bags->shard, at};
        if (id_index(id) < core_first[id_shard(id)] &&
            !mail_post(mail, id_shard(id), &request, sizeof request, error))
            return false;
    }
    return true;
}

static bool exchange_requests(const Distances *all, Mail *mail, Buffer *requests, Error *error) {
    uint64_t *core_first = NULL;
    bool ok = ALLOCATE_ZEROED(core_first, mail->shards.total, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        const Bags *bags = &all[local].bags;
        core_first[bags->shard] = bags->stage_first[bags->stage_count - 1];
    }
    ok = ok && team_sum(mail->team, core_first, mail->shards.total, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = post_requests(&all[local].bags, core_first, mail, error);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        requests[local] = mail->inboxes[local];
        mail->inboxes[local] = (Buffer){0};
    }
    deallocate(core_first);
    return ok;
}

/* A shortest path from v to b is its arc, or else reaches another vertex a of up(v) first. */
static void measure_bag(Distances *distances, uint32_t bag) {
    const Bags *bags = &distances->bags;
    uint64_t first = bags->first_arc[bag];
    uint32_t count = bags_arc_count(bags, bag);
    const BagRef *head = bags->head + first;
    const Cost *weight = bags->weight + first;
    Cost *detour = distances->distance + first;
    for (uint32_t a = 0; a < count; a++)
        detour[a] = COST_INFINITE;
    for (uint32_t a = 0; a + 1 < count; a++) {
        DistanceRow row = distances_row(distances, head[a]);
        Cost to_a = detour[a];
        for (uint32_t at = 0, b = a + 1; b < count && at < row.count; at++) {
            if (row.head[at] != head[b]) continue;
            detour[b] = cost_min(detour[b], weight[a] + row.distance[at]);
            to_a = cost_min(to_a, weight[b] + row.distance[at]);
            b++;
        }
        detour[a] = to_a;
    }
    for (uint32_t a = 0; a < count; a++) {
        distances->spare[first + a] = detour[a] <= weight[a];
        detour[a] = cost_min(detour[a], weight[a]);
    }
}

static void measure_stage(Distances *distances, uint32_t stage) {
    const Bags *bags = &distances->bags;
    for (uint32_t bag = bags->stage_first[stage + 1]; bag-- > bags->stage_first[stage];) {
        uint32_t count = bags_arc_count(bags, bag);
        if (bags->flags[bag] & BAG_IN_CORE || count > SETS_MAX_WIDTH ||
            (count && !distances_have(distances, bags->head[bags->first_arc[bag]])))
            continue;
        measure_bag(distances, bag);
        distances->measured[bag] = true;
        distances->measured_count++;
    }
}

static bool post_rows(const Distances *distances, uint32_t stage, const Buffer *requests,
                      Mail *mail, Error *error) {
    const Bags *bags = &distances->bags;
    for (size_t at = 0; at < requests->count / sizeof(RowRequest); at++) {
        RowRequest request = ((const RowRequest *)requests->items)[at];
        if (request.bag < bags->stage_first[stage] || request.bag >= bags->stage_first[stage + 1] ||
            !distances->measured[request.bag])
            continue;
        DistanceRow row = distances_row(distances, request.bag);
        RowReply *reply =
            mail_reserve(mail, request.asker, sizeof *reply + row.count * sizeof(ReplyArc), error);
        if (!reply) return false;
        *reply = (RowReply){request.remote_position, row.count};
        ReplyArc *arcs = (ReplyArc *)(reply + 1);
        for (uint32_t arc = 0; arc < row.count; arc++)
            arcs[arc] = (ReplyArc){bags_id(bags, row.head[arc]), row.distance[arc]};
    }
    return true;
}

static const RowReply *next_reply(const Buffer *inbox, size_t *offset) {
    if (*offset >= inbox->count) return NULL;
    const RowReply *reply = (const RowReply *)(inbox->items + *offset);
    *offset += sizeof *reply + reply->count * sizeof(ReplyArc);
    return reply;
}

static bool keep_row(Distances *distances, const RowReply *reply, Error *error) {
    distances->remote_rows[reply->remote_position] =
        (RemoteRow){distances->remote_head.count, reply->count, true};
    const ReplyArc *arcs = (const ReplyArc *)(reply + 1);
    for (uint32_t arc = 0; arc < reply->count; arc++) {
        BagId head = arcs[arc].head;
        BagRef ref = id_shard(head) == distances->bags.shard
                         ? id_index(head)
                         : id_map_get(&distances->ref_of_remote, head);
        if (!VECTOR_PUSH(&distances->remote_head, error, ref) ||
            !VECTOR_PUSH(&distances->remote_distance, error, arcs[arc].distance))
            return false;
    }
    return true;
}

/* Rows of one stage may name each other, so all get their refs before any is kept. */
static bool receive_rows(Distances *distances, const Buffer *inbox, Error *error) {
    const Bags *bags = &distances->bags;
    const RowReply *reply;
    for (size_t offset = 0; (reply = next_reply(inbox, &offset)) != NULL;) {
        uint32_t *ref =
            id_map_entry(&distances->ref_of_remote, bags->remote[reply->remote_position], error);
        if (!ref) return false;
        *ref = bags->count + reply->remote_position;
    }
    for (size_t offset = 0; (reply = next_reply(inbox, &offset)) != NULL;)
        if (!keep_row(distances, reply, error)) return false;
    return true;
}

bool distances_measure(Distances *all, Mail *mail, Error *error) {
    uint32_t count = mail->shards.count;
    uint64_t stage_count = count ? all->bags.stage_count : 0;
    Buffer *requests = NULL;
    bool ok = ALLOCATE_ZEROED(requests, count, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = prepare(&all[local], error);
    ok = ok && team_max(mail->team, &stage_count, 1, error) &&
         exchange_requests(all, mail, requests, error);
    for (uint32_t stage = (uint32_t)stage_count - 1; ok && stage-- > 0;) {
        for (uint32_t local = 0; ok && local < count; local++) {
            measure_stage(&all[local], stage);
            ok = post_rows(&all[local], stage, &requests[local], mail, error);
        }
        ok = ok && mail_deliver(mail, error);
        for (uint32_t local = 0; ok && local < count; local++)
            ok = receive_rows(&all[local], &mail->inboxes[local], error);
    }
    for (uint32_t local = 0; requests && local < count; local++)
        deallocate(requests[local].items);
    deallocate(requests);
    return ok;
}

void distances_free(Distances *distances) {
    deallocate(distances->measured);
    deallocate(distances->distance);
    deallocate(distances->spare);
    deallocate(distances->remote_rows);
    deallocate(distances->remote_head.items);
    deallocate(distances->remote_distance.items);
    id_map_free(&distances->ref_of_remote);
    *distances = (Distances){0};
}
