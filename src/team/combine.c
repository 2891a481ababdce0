#include "src/team/combine.h"

#include <string.h>

/* Precedes a fiber's bytes, which are padded to whole words. A fiber with nothing to say to a rank
 * is left out. */
typedef struct {
    uint32_t fiber, holds_values;
    uint64_t bytes;
} Envelope;

static size_t size_with_contents(const Envelope *envelope) {
    return sizeof *envelope + (envelope->bytes + 7) / 8 * 8;
}

bool combiner_open(Combiner *combiner, Team *team, uint32_t fiber_count, Error *error) {
    *combiner = (Combiner){.team = team, .fiber_count = fiber_count};
    if (!ALLOCATE_ZEROED(combiner->out, team->size, error) ||
        !ALLOCATE(combiner->views, team->size, error) ||
        !ALLOCATE(combiner->sums, 2 * (size_t)fiber_count, error))
        return false;
    for (uint32_t rank = 0; rank < team->size; rank++)
        combiner->views[rank] = &combiner->out[rank];
    return true;
}

void combiner_close(Combiner *combiner) {
    if (!combiner->team) return;
    buffers_free(combiner->out, combiner->team->size);
    deallocate(combiner->in.items);
    deallocate(combiner->views);
    deallocate(combiner->sums);
    *combiner = (Combiner){0};
}

static bool enclose(Buffer *parcel, Envelope envelope, const void *bytes, Error *error) {
    if (envelope.bytes == 0) return true;
    size_t size = size_with_contents(&envelope);
    unsigned char *room = buffer_extend(parcel, size, error);
    if (!room) return false;
    memset(room + size - 8, 0, 8);
    memcpy(room, &envelope, sizeof envelope);
    memcpy(room + sizeof envelope, bytes, envelope.bytes);
    return true;
}

static bool pack(Combiner *combiner, const Exchange *exchange, uint32_t fiber, Error *error) {
    Envelope values = {fiber, true, exchange->value_count * sizeof *exchange->values};
    for (uint32_t rank = 0; rank < combiner->team->size; rank++) {
        Buffer *parcel = &combiner->out[rank];
        const Buffer *out = exchange->out ? exchange->out[rank] : NULL;
        if ((out && !enclose(parcel, (Envelope){fiber, false, out->count}, out->items, error)) ||
            (rank != combiner->team->rank && !enclose(parcel, values, exchange->values, error)))
            return false;
    }
    return true;
}

static bool unpack(const Exchange *combined, FiberExchange *fibers, Error *error) {
    for (size_t offset = 0; offset < combined->in->count;) {
        const Envelope *envelope = (const void *)(combined->in->items + offset);
        const void *bytes = envelope + 1;
        bool is_from_lower_rank = offset < combined->own_offset;
        offset += size_with_contents(envelope);
        if (!fibers[envelope->fiber].matched) continue;
        Exchange *exchange = fibers[envelope->fiber].exchange;
        if (envelope->holds_values) {
            reduce_values(exchange->reduction, exchange->values, bytes, exchange->value_count);
        } else if (exchange->in) {
            if (!buffer_append(exchange->in, bytes, envelope->bytes, error)) return false;
            if (is_from_lower_rank) exchange->own_offset = exchange->in->count;
        }
    }
    return true;
}

/* Signatures are hashes, so theirs is the sum of equal ones only if they are equal. */
static void await_delivery(FiberExchange *fiber, const uint64_t sums[2], uint32_t ranks) {
    fiber->matched = fiber->exchange && sums[0] == fiber->signature * ranks;
    if (!fiber->matched) return;
    fiber->exchange->vote = sums[1];
    fiber->exchange->own_offset = 0;
    if (fiber->exchange->in) fiber->exchange->in->count = 0;
}

bool combiner_exchange(Combiner *combiner, FiberExchange *fibers, Error *error) {
    Team *team = combiner->team;
    for (uint32_t rank = 0; rank < team->size; rank++)
        combiner->out[rank].count = 0;
    for (size_t at = 0; at < combiner->fiber_count; at++) {
        const Exchange *exchange = fibers[at].exchange;
        combiner->sums[2 * at] = exchange ? fibers[at].signature : 0;
        combiner->sums[2 * at + 1] = exchange ? exchange->vote : 0;
        if (exchange && !pack(combiner, exchange, (uint32_t)at, error)) return false;
    }
    Exchange combined = {.operation = "fibers",
                         .out = combiner->views,
                         .in = &combiner->in,
                         .values = combiner->sums,
                         .value_count = 2 * (size_t)combiner->fiber_count};
    if (!team_exchange(team, &combined, error)) return false;
    for (size_t at = 0; at < combiner->fiber_count; at++)
        await_delivery(&fibers[at], &combiner->sums[2 * at], team->size);
    return unpack(&combined, fibers, error);
}
