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

/* The rank that reduces a fiber's values. */
static uint32_t reducer_of(const Combiner *combiner, uint32_t fiber) {
    return (uint32_t)((uint64_t)fiber * combiner->team->size / combiner->fiber_count);
}

static bool enclose_values(Buffer *parcel, const Exchange *exchange, uint32_t fiber, Error *error) {
    Envelope envelope = {fiber, true, exchange->value_count * sizeof *exchange->values};
    return enclose(parcel, envelope, exchange->values, error);
}

static bool enclose_parcel(Buffer *parcel, const Buffer *own, uint32_t fiber, Error *error) {
    return !own || enclose(parcel, (Envelope){fiber, false, own->count}, own->items, error);
}

static bool pack(Combiner *combiner, const Exchange *exchange, uint32_t fiber, Error *error) {
    const Team *team = combiner->team;
    for (uint32_t rank = 0; exchange->out && !exchange->is_gather && rank < team->size; rank++)
        if (!enclose_parcel(&combiner->out[rank], parcel_for(exchange, rank), fiber, error))
            return false;
    uint32_t reducer = reducer_of(combiner, fiber);
    return reducer == team->rank || enclose_values(&combiner->out[reducer], exchange, fiber, error);
}

/* Values that come in a gather are reduced already. */
static bool unpack(const Exchange *combined, FiberExchange *fibers, Error *error) {
    for (size_t offset = 0; offset < combined->in->count;) {
        const Envelope *envelope = (const void *)(combined->in->items + offset);
        const void *bytes = envelope + 1;
        bool is_from_lower_rank = offset < combined->own_offset;
        offset += size_with_contents(envelope);
        if (!fibers[envelope->fiber].matched) continue;
        Exchange *exchange = fibers[envelope->fiber].exchange;
        if (envelope->holds_values && combined->is_gather) {
            memcpy(exchange->values, bytes, envelope->bytes);
        } else if (envelope->holds_values) {
            exchange_reduce(exchange, exchange->values, bytes);
        } else if (exchange->in) {
            if (!buffer_append(exchange->in, bytes, envelope->bytes, error)) return false;
            if (is_from_lower_rank) exchange->own_offset = exchange->in->count;
        }
    }
    return true;
}

/* Only the fibers that matched take part, so all ranks agree on whether this round is needed. */
static bool tell_all(Combiner *combiner, FiberExchange *fibers, Error *error) {
    Team *team = combiner->team;
    Buffer *parcel = &combiner->out[0];
    bool is_needed = false;
    parcel->count = 0;
    for (uint32_t fiber = 0; fiber < combiner->fiber_count; fiber++) {
        const Exchange *exchange = fibers[fiber].exchange;
        if (!fibers[fiber].matched) continue;
        is_needed |= exchange->is_gather || exchange->value_count > 0;
        if ((exchange->is_gather &&
             !enclose_parcel(parcel, parcel_for(exchange, team->rank), fiber, error)) ||
            (reducer_of(combiner, fiber) == team->rank &&
             !enclose_values(parcel, exchange, fiber, error)))
            return false;
    }
    Exchange gather = {.operation = "gather for fibers",
                       .out = combiner->views,
                       .is_gather = true,
                       .in = &combiner->in};
    return !is_needed || (team_exchange(team, &gather, error) && unpack(&gather, fibers, error));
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
    return unpack(&combined, fibers, error) && tell_all(combiner, fibers, error);
}
