/* Messages between shards, in rounds: every rank posts for each shard it serves, then all deliver.
 *
 * An inbox holds what was posted to it, in the order of the ranks and then of posting. So if each
 * rank goes through its shards in ascending order once a round, a shard gets the same bytes
 * whatever the number of ranks, and an algorithm gives the same result. */
#ifndef STEIN_TEAM_MAIL_H
#define STEIN_TEAM_MAIL_H

#include "src/team/team.h"

#include <string.h>

typedef struct {
    Team *team; /* borrowed */
    ShardRange shards;
    uint32_t *first_shards; /* [team->size + 1] of each rank */
    Buffer *outboxes;       /* [shards.total] */
    Buffer *inboxes;        /* [shards.count], aligned as malloc aligns */
    uint64_t delivered;     /* bytes that the last round carried, over all ranks */
    Buffer *parcels_out;    /* [team->size] */
    Buffer parcels_in;
    const Buffer **parcel_views; /* [team->size] */
} Mail;

/* Local. After a failure, mail_close is still allowed. */
bool mail_open(Mail *mail, Team *team, uint32_t shard_total, Error *error);
void mail_close(Mail *mail);

/* Collective: empties the outboxes and replaces the inboxes. Unless `record_bytes` is 0, what
 * leaves the rank is narrowed as records of that size (see narrowing.h), which pays in large
 * rounds. */
bool mail_deliver_records(Mail *mail, size_t record_bytes, Error *error);

static inline bool mail_deliver(Mail *mail, Error *error) {
    return mail_deliver_records(mail, 0, error);
}

/* Collective: delivers 64-bit ids and has each followed, which may post more, until none is left.
 */
typedef bool (*IdFollower)(void *context, uint64_t id, Error *error);
bool mail_relay(Mail *mail, IdFollower follow, void *context, Error *error);

/* Local: forgets what is posted and delivered, as is needed after a failure. */
void mail_clear(Mail *mail);
/* Local: like mail_clear, and returns the memory of a large round to the system. */
void mail_release(Mail *mail);
/* Local, after a delivery: the same for all but the inboxes. */
void mail_release_spares(Mail *mail);

static inline void *mail_reserve(Mail *mail, uint32_t shard, size_t count, Error *error) {
    return buffer_extend(&mail->outboxes[shard], count, error);
}

static inline bool mail_post(Mail *mail, uint32_t shard, const void *bytes, size_t count,
                             Error *error) {
    void *end = mail_reserve(mail, shard, count, error);
    if (end && count) memcpy(end, bytes, count);
    return end != NULL;
}

/* The inbox of the rank's `local`-th shard, as `*count` records of `size` bytes. */
static inline void *mail_records(const Mail *mail, uint32_t local, size_t size, size_t *count) {
    *count = mail->inboxes[local].count / size;
    return mail->inboxes[local].items;
}

#endif
