/* The usual collectives, each as one exchange. */
#include "src/team/team.h"

#include "src/base/types.h"

static bool gather_as(Exchange exchange, Team *team, const Buffer *own, Buffer *all, Error *error) {
    exchange.out = &own;
    exchange.is_gather = true;
    exchange.in = all;
    return team_exchange(team, &exchange, error);
}

bool team_gather(Team *team, const void *bytes, size_t count, Buffer *all, Error *error) {
    all->count = 0;
    if (team->size == 1) return buffer_append(all, bytes, count, error);
    return gather_as((Exchange){.operation = "gather"}, team,
                     &(Buffer){(unsigned char *)bytes, count, count}, all, error);
}

bool team_broadcast(Team *team, uint32_t root, Buffer *buffer, Error *error) {
    if (team->size == 1) return true;
    Buffer all = {0};
    bool ok = gather_as((Exchange){.operation = "broadcast", .variant = (uint16_t)root}, team,
                        team->rank == root ? buffer : NULL, &all, error);
    deallocate(buffer->items);
    *buffer = all;
    return ok;
}

void reduce_values(Reduction reduction, uint64_t *values, const uint64_t *others, size_t count) {
    for (size_t at = 0; at < count; at++)
        values[at] = reduction == REDUCE_SUM   ? values[at] + others[at]
                     : reduction == REDUCE_MIN ? count_min(values[at], others[at])
                                               : count_max(values[at], others[at]);
}

void exchange_reduce(const Exchange *exchange, uint64_t *values, const uint64_t *others) {
    if (exchange->reduction == REDUCE_BY_CALLER) {
        exchange->reducer(values, others, exchange->value_count);
    } else {
        reduce_values(exchange->reduction, values, others, exchange->value_count);
    }
}

static bool reduce(Team *team, Reduction reduction, uint64_t *values, size_t count, Error *error) {
    static const char *const names[] = {"sum", "minimum", "maximum"};
    Exchange exchange = {
        .operation = names[reduction], .value_count = count, .reduction = reduction};
    exchange.values = values;
    return team_exchange(team, &exchange, error);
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
