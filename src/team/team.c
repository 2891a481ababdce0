/* Matching collectives with each other, and agreeing on failures. */
#include "src/team/team.h"

#include "src/base/interrupt.h"
#include "src/base/types.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

enum { DESCRIPTION_SIZE = 96 };

static const char *name_of(const Exchange *exchange) {
    return exchange->operation ? exchange->operation : "exchange";
}

static uint64_t signature_of(const Exchange *exchange, uint32_t depth) {
    const char *name = name_of(exchange);
    uint64_t shape = (uint64_t)exchange->value_count << 32 | (uint32_t)exchange->variant << 16 |
                     depth << 2 | exchange->reduction;
    return XXH3_64bits_withSeed(name, strlen(name), shape);
}

/* The rounds that settle a failure. Ranks reach them at different depths. */
static bool reduce_after_failure(Team *team, Reduction reduction, uint64_t *values, size_t count,
                                 Error *error) {
    Exchange exchange = {.operation = "failure", .value_count = count, .reduction = reduction};
    exchange.values = values;
    team->rounds++;
    RoundOutcome outcome =
        team->carry(team->transport, &exchange, signature_of(&exchange, 0), error);
    return outcome == ROUND_DONE ||
           (outcome == ROUND_UNMATCHED && FAIL(error, ERROR_SYSTEM, "the ranks are out of step"));
}

/* Replaces `error` by that of rank `source`. */
static bool share_error(Team *team, uint32_t source, Error *error) {
    uint64_t words[(sizeof *error + 7) / 8] = {0};
    if (team->rank == source) memcpy(words, error, sizeof *error);
    if (!reduce_after_failure(team, REDUCE_MAX, words, sizeof words / sizeof *words, error))
        return false;
    memcpy(error, words, sizeof *error);
    return true;
}

/* No rank has failed, so their collectives differ. Names rank 0's, and the first unlike it. */
static bool explain_mismatch(Team *team, const Exchange *exchange, Error *error) {
    char own[DESCRIPTION_SIZE];
    snprintf(own, sizeof own, "'%s' of %zu values (variant %u), in %u attempts", name_of(exchange),
             exchange->value_count, exchange->variant, team->depth);
    error_set(error, ERROR_SYSTEM, "%s", own);
    if (!share_error(team, 0, error)) return false;
    uint64_t first = strcmp(own, error->message) != 0 ? team->rank : team->size - 1;
    error_set(error, ERROR_SYSTEM,
              "the ranks are out of step: rank 0 has reached %s, but rank %u has reached %s",
              error->message, team->rank, own);
    return reduce_after_failure(team, REDUCE_MIN, &first, 1, error) &&
           share_error(team, (uint32_t)first, error);
}

static bool record_failure(Team *team, uint32_t depth, const Error *error) {
    team->failed = true;
    team->failed_depth = depth;
    team->failure = *error;
    return false;
}

/* All ranks are here after the same round. The failure belongs to the innermost attempt that all
 * are in, and its Error is that of the lowest rank among those that failed furthest out. */
static bool settle_failure(Team *team, const Exchange *exchange, bool failing, Error *error) {
    uint64_t least[] = {team->depth, failing ? id_make(team->depth, team->rank) : NO_ID};
    bool settled = reduce_after_failure(team, REDUCE_MIN, least, 2, error) &&
                   (least[1] == NO_ID ? explain_mismatch(team, exchange, error)
                                      : share_error(team, id_index(least[1]), error));
    return record_failure(team, settled ? (uint32_t)least[0] : 0, error);
}

static bool is_sound(const Team *team, Error *error) {
    if (team->failed) *error = team->failure;
    return !team->failed;
}

static bool exchange_with_self(Exchange *exchange, Error *error) {
    const Buffer *out = parcel_for(exchange, 0);
    if (!exchange->in) return true;
    exchange->in->count = exchange->own_offset = 0;
    return !out || buffer_append(exchange->in, out->items, out->count, error);
}

static RoundOutcome carry(Team *team, Exchange *exchange, Error *error) {
    team->rounds++;
    for (uint32_t rank = 0; exchange->out && rank < team->size; rank++) {
        const Buffer *parcel = parcel_for(exchange, rank);
        if (rank == team->rank || !parcel) continue;
        team->messages++;
        team->bytes += parcel->count;
    }
    return team->carry(team->transport, exchange, signature_of(exchange, team->depth), error);
}

static bool run_exchange(Team *team, Exchange *exchange, Error *error) {
    if (team->size == 1) return exchange_with_self(exchange, error);
    RoundOutcome outcome = carry(team, exchange, error);
    if (outcome == ROUND_UNMATCHED) return settle_failure(team, exchange, false, error);
    return outcome == ROUND_DONE;
}

bool team_exchange(Team *team, Exchange *exchange, Error *error) {
    return is_sound(team, error) && interrupt_check(error) && run_exchange(team, exchange, error);
}

/* No other collective has the name of this round, so it matches only where all ranks fail. */
static bool announce_failure(Team *team, Error *error) {
    Exchange exchange = {.operation = "failing"};
    if (team->size == 1) return record_failure(team, team->depth, error);
    if (carry(team, &exchange, error) == ROUND_FAILED_HERE) return record_failure(team, 0, error);
    return settle_failure(team, &exchange, true, error);
}

static bool confirm(Team *team, const char *operation, bool ok, Error *error) {
    if (!is_sound(team, error)) return false;
    if (!ok || !interrupt_check(error)) return announce_failure(team, error);
    return run_exchange(team, &(Exchange){.operation = operation}, error);
}

bool team_check(Team *team, bool ok, Error *error) {
    return confirm(team, "check", ok, error);
}

bool team_begin_attempt(Team *team, Error *error) {
    if (!is_sound(team, error)) return false;
    team->depth++;
    return true;
}

bool team_end_attempt(Team *team, bool ok, Error *error) {
    ok = confirm(team, "end of an attempt", ok, error);
    if (team->failed_depth == team->depth) team->failed = false;
    team->depth--;
    return ok;
}

bool team_agree(Team *team, bool ok, Error *error) {
    ok = confirm(team, "end of a task", ok, error);
    if (team->depth == 0) team->failed = false;
    return ok;
}
