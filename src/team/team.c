#include "src/team/team.h"

#include <string.h>

bool team_agree(Team *team, bool ok, Error *error) {
    if (team->size > 1 && !team->failed)
        ok = team_exchange(team, &(Exchange){.failing = !ok}, error) && ok;
    ok = ok && !team->failed;
    team->failed = false;
    return ok;
}

bool team_begin_attempt(Team *team, Error *error) {
    return team_exchange(team, &(Exchange){0}, error);
}

bool team_exchange(Team *team, Exchange *exchange, Error *error) {
    if (team->failed) return false;
    const Buffer *const *out = exchange->out;
    if (team->size == 1) {
        if (!exchange->in) return true;
        exchange->in->count = 0;
        return !out || !*out || buffer_append(exchange->in, (*out)->items, (*out)->count, error);
    }
    team->rounds++;
    for (uint32_t rank = 0; out && rank < team->size; rank++) {
        if (rank == team->rank || !out[rank] || out[rank]->count == 0) continue;
        team->messages++;
        team->bytes += out[rank]->count;
    }
    team->failed = !team->exchange(team->transport, exchange, error);
    return !team->failed;
}

bool team_gather(Team *team, const void *bytes, size_t count, Buffer *all, Error *error) {
    all->count = 0;
    if (team->size == 1) return buffer_append(all, bytes, count, error);
    const Buffer own = {(unsigned char *)bytes, count, count};
    const Buffer **out = NULL;
    Buffer *in = NULL;
    bool ok = ALLOCATE(out, team->size, error) && ALLOCATE_ZEROED(in, team->size, error);
    for (uint32_t rank = 0; ok && rank < team->size; rank++)
        out[rank] = &own;
    ok = ok && team_exchange(team, &(Exchange){.out = out, .in = in}, error);
    for (uint32_t rank = 0; in && rank < team->size; rank++) {
        ok = ok && buffer_append(all, in[rank].items, in[rank].count, error);
        deallocate(in[rank].items);
    }
    deallocate(out);
    deallocate(in);
    return ok;
}

bool team_broadcast(Team *team, uint32_t root, Buffer *buffer, Error *error) {
    if (team->size == 1) return true;
    Buffer all = {0};
    bool ok = team_gather(team, buffer->items, team->rank == root ? buffer->count : 0, &all, error);
    deallocate(buffer->items);
    *buffer = all;
    return ok;
}

typedef enum { REDUCE_SUM, REDUCE_MIN, REDUCE_MAX } Reduction;

static bool reduce(Team *team, Reduction how, uint64_t *values, size_t count, Error *error) {
    if (team->size == 1 || count == 0) return true;
    Buffer all = {0};
    bool ok = team_gather(team, values, count * sizeof *values, &all, error);
    for (size_t at = 0; ok && at < all.count / sizeof *values; at++) {
        uint64_t theirs, *mine = &values[at % count];
        memcpy(&theirs, all.items + at * sizeof theirs, sizeof theirs);
        if (at >= count && how == REDUCE_SUM) {
            *mine += theirs;
        } else if (at < count || (how == REDUCE_MIN ? theirs < *mine : theirs > *mine)) {
            *mine = theirs;
        }
    }
    deallocate(all.items);
    return ok;
}

bool team_sum(Team *team, uint64_t *values, size_t count, Error *error) {
    return reduce(team, REDUCE_SUM, values, count, error);
}

bool team_min(Team *team, uint64_t *values, size_t count, Error *error) {
    return reduce(team, REDUCE_MIN, values, count, error);
}

bool team_max(Team *team, uint64_t *values, size_t count, Error *error) {
    return reduce(team, REDUCE_MAX, values, count, error);
}
