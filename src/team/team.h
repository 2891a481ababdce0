/* Collective operations among the ranks that work on one task, without MPI in sight, and the way
 * in which a failure of one rank reaches all.
 *
 * A rank that fails just returns false, up to the nearest TEAM_ATTEMPT. The end of that attempt
 * meets whichever collective the other ranks have reached, and makes it fail with the same Error.
 * From then on every collective fails at once, until each rank has left the attempt in which the
 * failure arose. So attempts nest freely: an inner one cannot overcome a failure of an outer one.
 *
 * Each collective carries its name and size. Two that do not match fail in the same way.
 *
 * Each collective, and the end of each attempt, takes one round of the transport; a failure takes a
 * few more. On a team of one there are no rounds. */
#ifndef STEIN_TEAM_TEAM_H
#define STEIN_TEAM_TEAM_H

#include "src/base/memory.h"

typedef enum { REDUCE_SUM, REDUCE_MIN, REDUCE_MAX, REDUCE_BY_CALLER } Reduction;

/* Reduces `others` into `values`. Neither the order nor the grouping of the ranks may matter. */
typedef void (*ValueReducer)(uint64_t *values, const uint64_t *others, size_t count);
enum { MOST_VALUES_FOR_A_REDUCER = 128 };

/* One rank's side of a collective. A zeroed one is a barrier. */
typedef struct {
    const char *operation;    /* its name, which must be the same on all ranks */
    uint16_t variant;         /* anything else that must be, such as the size of a record */
    const Buffer *const *out; /* [size] to each rank; NULL, or NULL entries, for nothing */
    bool is_gather;           /* `out` has one entry, for all ranks; its name must tell so */
    Buffer *in;        /* replaced by what was sent here, in rank order; NULL if nothing is */
    size_t own_offset; /* set to how much of that came from lower ranks */
    uint64_t vote;     /* replaced by the sum over all ranks */
    uint64_t *values;  /* [value_count] each replaced by its reduction over all ranks */
    size_t value_count;
    Reduction reduction;
    ValueReducer reducer; /* for REDUCE_BY_CALLER */
} Exchange;

/* What this rank has for another, or for itself; NULL for nothing. */
static inline const Buffer *parcel_for(const Exchange *exchange, uint32_t rank) {
    const Buffer *parcel = exchange->out ? exchange->out[exchange->is_gather ? 0 : rank] : NULL;
    return parcel && parcel->count ? parcel : NULL;
}

typedef enum {
    ROUND_DONE,
    ROUND_UNMATCHED,   /* all ranks have found that their signatures differ; nothing has moved */
    ROUND_FAILED_HERE, /* like any other local failure: the other ranks do not know yet */
} RoundOutcome;

/* Carries an exchange if all ranks bring the same signature. Never called on a team of one. */
typedef RoundOutcome (*RoundCarrier)(void *transport, Exchange *exchange, uint64_t signature,
                                     Error *error);

typedef struct {
    uint32_t rank, size;
    RoundCarrier carry;
    void *transport;
    uint64_t rounds, messages, bytes; /* sent to other ranks so far */
    uint32_t depth;                   /* how many attempts are open */
    bool failed;                      /* all ranks know of a failure */
    uint32_t failed_depth;            /* of the attempt whose end clears it */
    Error failure;
} Team;

static inline Team team_alone(void) {
    return (Team){.size = 1};
}

/* Collective. Evaluates `task`, an expression that may hold collectives and is false on failure.
 * True if it was true on all ranks; otherwise all get the same Error. Unless `team->failed` is then
 * still set, because the failure arose outside this attempt, the team is ready for other work. */
#define TEAM_ATTEMPT(team, error, task)                                                            \
    (team_begin_attempt((team), (error)) && team_end_attempt((team), (task), (error)))
/* For that macro alone. */
bool team_begin_attempt(Team *team, Error *error);
bool team_end_attempt(Team *team, bool ok, Error *error);

/* Collective. Ends a whole task, outside any attempt, as TEAM_ATTEMPT ends a part of one. Inside an
 * attempt it is team_check. */
bool team_agree(Team *team, bool ok, Error *error);

/* All below are collective. */
/* True if `ok` on all ranks. Otherwise the enclosing attempt has failed, with the same Error. */
bool team_check(Team *team, bool ok, Error *error);
bool team_exchange(Team *team, Exchange *exchange, Error *error);
/* Replaces `all` by every rank's bytes, in rank order. `bytes` must not point into `all`. */
bool team_gather(Team *team, const void *bytes, size_t count, Buffer *all, Error *error);
/* Replaces `buffer` by that of rank `root`. */
bool team_broadcast(Team *team, uint32_t root, Buffer *buffer, Error *error);
/* Element by element, in place. These allocate nothing. */
bool team_sum(Team *team, uint64_t *values, size_t count, Error *error);
bool team_min(Team *team, uint64_t *values, size_t count, Error *error);
bool team_max(Team *team, uint64_t *values, size_t count, Error *error);

/* Local: reduces `others` into `values`. The first takes no REDUCE_BY_CALLER. */
void reduce_values(Reduction reduction, uint64_t *values, const uint64_t *others, size_t count);
void exchange_reduce(const Exchange *exchange, uint64_t *values, const uint64_t *others);

/* The shards that a rank serves: a run of `count` from `first`, out of `total`. Runs ascend with
 * the rank, and are empty for some ranks where there are more ranks than shards. */
typedef struct {
    uint32_t total, first, count;
} ShardRange;

static inline ShardRange shards_of_rank(const Team *team, uint32_t rank, uint32_t total) {
    uint32_t first = (uint32_t)(((uint64_t)rank * total + team->size - 1) / team->size);
    uint32_t end = (uint32_t)(((uint64_t)(rank + 1) * total + team->size - 1) / team->size);
    return (ShardRange){total, first, end - first};
}

static inline uint32_t rank_of_shard(const Team *team, uint32_t shard, uint32_t total) {
    return (uint32_t)((uint64_t)shard * team->size / total);
}

static inline bool range_has_shard(ShardRange range, uint32_t shard) {
    return shard - range.first < range.count;
}

#endif
