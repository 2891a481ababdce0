#include "src/build/order/fetch.h"

#include "src/build/order/ordering.h"

typedef struct {
    uint32_t vertex, asker;
} ValueRequest;

static bool ask(Mail *mail, uint32_t shard, Fetch *fetch, Error *error) {
    size_t room = ROUND_BYTES / sizeof(ValueRequest);
    for (; room > 0 && fetch->asked < fetch->wanted.count; fetch->asked++) {
        GlobalId id = fetch->wanted.items[fetch->asked];
        if (id == NO_ID || id_shard(id) == shard) continue;
        ValueRequest request = {id_index(id), shard};
        if (!mail_post(mail, id_shard(id), &request, sizeof request, error)) return false;
        room--;
    }
    return true;
}

static bool answer(Mail *mail, uint32_t local, const uint64_t *table, Error *error) {
    size_t count;
    const ValueRequest *requests = mail_records(mail, local, sizeof *requests, &count);
    for (size_t at = 0; at < count; at++)
        if (!mail_post(mail, requests[at].asker, &table[requests[at].vertex], sizeof *table, error))
            return false;
    return true;
}

/* Answers come by shard, and from each in the order of the requests. */
static void take_answers(const Mail *mail, uint32_t local, Fetch *fetch, size_t *next) {
    uint32_t shard = mail->shards.first + local;
    uint64_t *wanted = fetch->wanted.items;
    size_t count;
    const uint64_t *answers = mail_records(mail, local, sizeof *answers, &count);
    memset(next, 0, (mail->shards.total + 1) * sizeof *next);
    for (size_t at = fetch->done; count && at < fetch->asked; at++)
        if (wanted[at] != NO_ID && id_shard(wanted[at]) != shard) next[id_shard(wanted[at]) + 1]++;
    for (uint32_t from = 0; from < mail->shards.total; from++)
        next[from + 1] += next[from];
    for (size_t at = fetch->done; at < fetch->asked; at++) {
        GlobalId id = wanted[at];
        if (id == NO_ID) continue;
        wanted[at] =
            id_shard(id) == shard ? fetch->table[id_index(id)] : answers[next[id_shard(id)]++];
    }
    fetch->done = fetch->asked;
}

static bool fetch_round(Mail *mail, Fetch *fetches, size_t *next, bool *more, Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++)
        if (!ask(mail, mail->shards.first + local, &fetches[local], error)) return false;
    if (!mail_deliver_records(mail, sizeof(uint64_t), error)) return false;
    *more = mail->delivered + sizeof(ValueRequest) > ROUND_BYTES;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        if (!answer(mail, local, fetches[local].table, error)) return false;
    if (!mail_deliver_records(mail, sizeof(uint64_t), error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        take_answers(mail, local, &fetches[local], next);
    return true;
}

bool fetch_values(Mail *mail, Fetch *fetches, Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++)
        fetches[local].done = fetches[local].asked = 0;
    size_t *next;
    bool ok = ALLOCATE(next, (size_t)mail->shards.total + 1, error);
    for (bool more = true; ok && more;)
        ok = fetch_round(mail, fetches, next, &more, error);
    deallocate(next);
    return ok;
}

void fetches_free(Fetch *fetches, uint32_t count) {
    for (uint32_t local = 0; fetches && local < count; local++)
        VECTOR_FREE(&fetches[local].wanted);
    deallocate(fetches);
}
