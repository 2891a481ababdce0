#include "src/team/combine.h"

#include <string.h>

/* Precedes a fiber's bytes, or its Error. A fiber with nothing to say to a rank is left out. */
typedef struct {
    uint32_t fiber, failing;
    uint64_t vote, bytes;
} Envelope;

bool combiner_open(Combiner *combiner, Team *team, Error *error) {
    *combiner = (Combiner){.team = team};
    if (!ALLOCATE_ZEROED(combiner->out, team->size, error) ||
        !ALLOCATE_ZEROED(combiner->in, team->size, error) ||
        !ALLOCATE(combiner->views, team->size, error))
        return false;
    for (uint32_t rank = 0; rank < team->size; rank++)
        combiner->views[rank] = &combiner->out[rank];
    return true;
}

void combiner_close(Combiner *combiner) {
    if (!combiner->team) return;
    buffers_free(combiner->out, combiner->team->size);
    buffers_free(combiner->in, combiner->team->size);
    deallocate(combiner->views);
    *combiner = (Combiner){0};
}

static bool pack(Buffer *parcel, uint32_t rank, const FiberExchange *fiber, uint32_t number,
                 Error *error) {
    const Exchange *exchange = fiber->exchange;
    const Buffer *out = exchange->out ? exchange->out[rank] : NULL;
    Envelope envelope = {number, exchange->failing, exchange->vote, out ? out->count : 0};
    const void *bytes = out ? out->items : NULL;
    if (exchange->failing) {
        envelope.bytes = sizeof *fiber->error;
        bytes = fiber->error;
    }
    if (envelope.bytes == 0 && envelope.vote == 0) return true;
    return buffer_append(parcel, &envelope, sizeof envelope, error) &&
           buffer_append(parcel, bytes, envelope.bytes, error);
}

static bool unpack(const Buffer *parcel, uint32_t rank, FiberExchange *fibers, Error *error) {
    Envelope envelope;
    for (size_t offset = 0; offset < parcel->count; offset += sizeof envelope + envelope.bytes) {
        memcpy(&envelope, parcel->items + offset, sizeof envelope);
        const unsigned char *bytes = parcel->items + offset + sizeof envelope;
        FiberExchange *fiber = &fibers[envelope.fiber];
        Exchange *exchange = fiber->exchange;
        if (fiber->failed) continue;
        exchange->vote += envelope.vote;
        if (envelope.failing) {
            memcpy(fiber->error, bytes, sizeof *fiber->error);
            fiber->failed = true;
        } else if (exchange->in &&
                   !buffer_append(&exchange->in[rank], bytes, envelope.bytes, error)) {
            return false;
        }
    }
    return true;
}

static void await_delivery(FiberExchange *fiber, uint32_t ranks) {
    fiber->failed = false;
    fiber->exchange->vote = 0;
    for (uint32_t rank = 0; fiber->exchange->in && rank < ranks; rank++)
        fiber->exchange->in[rank].count = 0;
}

bool combiner_exchange(Combiner *combiner, FiberExchange *fibers, uint32_t count, Error *error) {
    Team *team = combiner->team;
    for (uint32_t rank = 0; rank < team->size; rank++) {
        combiner->out[rank].count = 0;
        for (uint32_t at = 0; at < count; at++)
            if (fibers[at].exchange && !pack(&combiner->out[rank], rank, &fibers[at], at, error))
                return false;
    }
    if (!team_exchange(team, &(Exchange){.out = combiner->views, .in = combiner->in}, error))
        return false;
    for (uint32_t at = 0; at < count; at++)
        if (fibers[at].exchange) await_delivery(&fibers[at], team->size);
    for (uint32_t rank = 0; rank < team->size; rank++)
        if (!unpack(&combiner->in[rank], rank, fibers, error)) return false;
    return true;
}
