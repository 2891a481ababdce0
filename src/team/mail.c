#include "src/team/mail.h"

#include "src/base/interrupt.h"

bool mail_open(Mail *mail, Team *team, uint32_t shard_total, Error *error) {
    *mail = (Mail){.team = team, .shards = shards_of_rank(team, team->rank, shard_total)};
    return ALLOCATE_ZEROED(mail->outboxes, shard_total, error) &&
           ALLOCATE_ZEROED(mail->inboxes, mail->shards.count, error) &&
           ALLOCATE_ZEROED(mail->parcels_out, team->size, error) &&
           ALLOCATE_ZEROED(mail->parcels_in, team->size, error) &&
           ALLOCATE_ZEROED(mail->parcel_views, team->size, error);
}

static void release_buffers(Buffer *buffers, uint32_t count) {
    for (uint32_t at = 0; buffers && at < count; at++)
        VECTOR_FREE(&buffers[at]);
}

void mail_release_spares(Mail *mail) {
    release_buffers(mail->outboxes, mail->shards.total);
    release_buffers(mail->parcels_out, mail->team->size);
    release_buffers(mail->parcels_in, mail->team->size);
}

void mail_release(Mail *mail) {
    if (!mail->team) return;
    mail_release_spares(mail);
    release_buffers(mail->inboxes, mail->shards.count);
}

void mail_close(Mail *mail) {
    mail_release(mail);
    deallocate(mail->outboxes);
    deallocate(mail->inboxes);
    deallocate(mail->parcels_out);
    deallocate(mail->parcels_in);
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

/* A parcel for a rank of several shards holds each outbox behind its length. */
static bool pack(Mail *mail, uint32_t rank, Error *error) {
    ShardRange theirs = shards_of_rank(mail->team, rank, mail->shards.total);
    mail->parcel_views[rank] = theirs.count == 1 ? &mail->outboxes[theirs.first] : NULL;
    if (theirs.count <= 1) return true;
    Buffer *parcel = &mail->parcels_out[rank];
    size_t payload = parcel->count = 0;
    for (uint32_t shard = theirs.first; shard < theirs.first + theirs.count; shard++) {
        const Buffer *outbox = &mail->outboxes[shard];
        uint64_t length = outbox->count;
        payload += outbox->count;
        if (!buffer_append(parcel, &length, sizeof length, error) ||
            !buffer_append(parcel, outbox->items, outbox->count, error))
            return false;
    }
    if (payload) mail->parcel_views[rank] = parcel;
    return true;
}

static bool unpack(Mail *mail, Buffer *parcel, Error *error) {
    if (parcel->count == 0) return true;
    if (mail->shards.count == 1) return move_bytes(mail->inboxes, parcel, error);
    const unsigned char *at = parcel->items;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        uint64_t length;
        memcpy(&length, at, sizeof length);
        if (!buffer_append(&mail->inboxes[local], at + sizeof length, length, error)) return false;
        at += sizeof length + length;
    }
    return true;
}

static bool exchange_parcels(Mail *mail, Error *error) {
    Team *team = mail->team;
    for (uint32_t rank = 0; rank < team->size; rank++)
        if (rank != team->rank && !pack(mail, rank, error)) return false;
    Exchange exchange = {.operation = "mail",
                         .out = mail->parcel_views,
                         .in = mail->parcels_in,
                         .vote = mail->delivered};
    if (!team_exchange(team, &exchange, error)) return false;
    mail->delivered = exchange.vote;
    return true;
}

bool mail_deliver(Mail *mail, Error *error) {
    const Team *team = mail->team;
    mail->delivered = 0;
    for (uint32_t shard = 0; shard < mail->shards.total; shard++)
        mail->delivered += mail->outboxes[shard].count;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        mail->inboxes[local].count = 0;
    bool ok = team->size == 1 ? interrupt_check(error) : exchange_parcels(mail, error);
    for (uint32_t rank = 0; ok && rank < team->size; rank++) {
        if (rank != team->rank) {
            ok = unpack(mail, &mail->parcels_in[rank], error);
            continue;
        }
        for (uint32_t local = 0; ok && local < mail->shards.count; local++)
            ok = move_bytes(&mail->inboxes[local], &mail->outboxes[mail->shards.first + local],
                            error);
    }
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
