#include "src/team/mail.h"

#include "src/base/interrupt.h"
#include "src/team/narrowing.h"

bool mail_open(Mail *mail, Team *team, uint32_t shard_total, Error *error) {
    *mail = (Mail){.team = team, .shards = shards_of_rank(team, team->rank, shard_total)};
    if (!ALLOCATE(mail->first_shards, (size_t)team->size + 1, error)) return false;
    for (uint32_t rank = 0; rank <= team->size; rank++)
        mail->first_shards[rank] = shards_of_rank(team, rank, shard_total).first;
    return ALLOCATE_ZEROED(mail->outboxes, shard_total, error) &&
           ALLOCATE_ZEROED(mail->inboxes, mail->shards.count, error) &&
           ALLOCATE_ZEROED(mail->parcels_out, team->size, error) &&
           ALLOCATE_ZEROED(mail->parcel_views, team->size, error);
}

static void release_buffers(Buffer *buffers, uint32_t count) {
    for (uint32_t at = 0; buffers && at < count; at++)
        VECTOR_FREE(&buffers[at]);
}

void mail_release_spares(Mail *mail) {
    release_buffers(mail->outboxes, mail->shards.total);
    release_buffers(mail->parcels_out, mail->team->size);
    VECTOR_FREE(&mail->parcels_in);
}

void mail_release(Mail *mail) {
    if (!mail->team) return;
    mail_release_spares(mail);
    release_buffers(mail->inboxes, mail->shards.count);
}

void mail_close(Mail *mail) {
    mail_release(mail);
    deallocate(mail->first_shards);
    deallocate(mail->outboxes);
    deallocate(mail->inboxes);
    deallocate(mail->parcels_out);
    deallocate(mail->parcel_views);
    *mail = (Mail){0};
}

void mail_clear(Mail *mail) {
    for (uint32_t shard = 0; shard < mail->shards.total; shard++)
        mail->outboxes[shard].count = 0;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        mail->inboxes[local].count = 0;
}

/* Appends `from` to `to` and empties it, without a copy where `to` is empty. */
static bool move_bytes(Buffer *to, Buffer *from, Error *error) {
    if (to->count == 0) {
        Buffer spare = *to;
        *to = *from;
        *from = spare;
        return true;
    }
    bool ok = buffer_append(to, from->items, from->count, error);
    from->count = 0;
    return ok;
}

/* Unless it is one outbox as it is, a parcel holds each outbox of its rank behind its length. */
static bool is_plain(ShardRange shards, size_t record_bytes) {
    return shards.count == 1 && record_bytes == 0;
}

static bool pack(Mail *mail, uint32_t rank, size_t record_bytes, Error *error) {
    ShardRange theirs = {mail->shards.total, mail->first_shards[rank],
                         mail->first_shards[rank + 1] - mail->first_shards[rank]};
    const Buffer *outboxes = &mail->outboxes[theirs.first];
    size_t payload = 0;
    for (uint32_t at = 0; at < theirs.count; at++)
        payload += outboxes[at].count;
    mail->parcel_views[rank] = payload ? outboxes : NULL;
    if (payload == 0 || is_plain(theirs, record_bytes)) return true;
    Buffer *parcel = &mail->parcels_out[rank];
    mail->parcel_views[rank] = parcel;
    parcel->count = 0;
    for (const Buffer *outbox = outboxes; outbox < outboxes + theirs.count; outbox++) {
        uint64_t length = outbox->count;
        if (!buffer_append(parcel, &length, sizeof length, error) ||
            !(record_bytes && length
                  ? narrow_records(outbox->items, length, record_bytes, parcel, error)
                  : buffer_append(parcel, outbox->items, length, error)))
            return false;
    }
    return true;
}

/* Shares out the parcels that lie between two offsets of what has arrived. */
static bool unpack(Mail *mail, size_t offset, size_t end, size_t record_bytes, Error *error) {
    for (uint32_t local = 0; offset < end; local = (local + 1) % mail->shards.count) {
        const unsigned char *at = mail->parcels_in.items + offset;
        uint64_t length;
        memcpy(&length, at, sizeof length);
        at += sizeof length;
        if (length > 0) {
            unsigned char *room = buffer_extend(&mail->inboxes[local], length, error);
            if (!room) return false;
            if (!record_bytes) memcpy(room, at, length);
            at = record_bytes ? widen_records(at, length, record_bytes, room) : at + length;
        }
        offset = (size_t)(at - mail->parcels_in.items);
    }
    return true;
}

static bool deliver_to_self(Mail *mail, Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++)
        if (!move_bytes(&mail->inboxes[local], &mail->outboxes[mail->shards.first + local], error))
            return false;
    return true;
}

/* Plain parcels, the rank's own among them, arrive straight in the inbox. */
static bool exchange_parcels(Mail *mail, size_t record_bytes, Error *error) {
    Team *team = mail->team;
    bool plain = is_plain(mail->shards, record_bytes);
    for (uint32_t rank = 0; rank < team->size; rank++)
        if (rank != team->rank && !pack(mail, rank, record_bytes, error)) return false;
    mail->parcel_views[team->rank] = plain ? &mail->outboxes[mail->shards.first] : NULL;
    Exchange exchange = {.operation = "mail",
                         .variant = (uint16_t)record_bytes,
                         .out = mail->parcel_views,
                         .in = plain ? mail->inboxes : &mail->parcels_in,
                         .vote = mail->delivered};
    if (!team_exchange(team, &exchange, error)) return false;
    mail->delivered = exchange.vote;
    return plain ||
           (unpack(mail, 0, exchange.own_offset, record_bytes, error) &&
            deliver_to_self(mail, error) &&
            unpack(mail, exchange.own_offset, mail->parcels_in.count, record_bytes, error));
}

bool mail_deliver_records(Mail *mail, size_t record_bytes, Error *error) {
    mail->delivered = 0;
    for (uint32_t shard = 0; shard < mail->shards.total; shard++)
        mail->delivered += mail->outboxes[shard].count;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        mail->inboxes[local].count = 0;
    bool ok = mail->team->size == 1 ? interrupt_check(error) && deliver_to_self(mail, error)
                                    : exchange_parcels(mail, record_bytes, error);
    for (uint32_t shard = 0; shard < mail->shards.total; shard++)
        mail->outboxes[shard].count = 0;
    return ok;
}

bool mail_relay(Mail *mail, IdFollower follow, void *context, Error *error) {
    do {
        if (!mail_deliver(mail, error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const uint64_t *ids = mail_records(mail, local, sizeof *ids, &count);
            for (size_t at = 0; at < count; at++)
                if (!follow(context, ids[at], error)) return false;
        }
    } while (mail->delivered > 0);
    return true;
}
