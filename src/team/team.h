/* The ranks that work on one task, without MPI in sight.
 *
 * Every collective is one and the same exchange, and any exchange can carry a failure. A rank that
 * fails therefore just returns, up to the function that began the task, which calls team_agree.
 * That call meets whichever collective the other ranks have reached and makes it fail with the
 * same Error, so they return too. Nothing hangs, provided that no code starts a collective after a
 * failure, other than team_agree. */
#ifndef STEIN_TEAM_TEAM_H
#define STEIN_TEAM_TEAM_H

#include "src/base/memory.h"

/* One rank's side of an exchange. */
typedef struct {
    const Buffer *const *out; /* [size] to each rank; NULL, or NULL entries, for nothing */
    Buffer *in;               /* [size] replaced by what each rank sent; NULL when failing */
    uint64_t vote;            /* replaced by the sum over all ranks */
    bool failing;             /* this rank brings the Error, in place of data */
} Exchange;

typedef struct {
    uint32_t rank, size;
    /* False if any rank is failing, and then all get the Error of the lowest such rank. Never
     * called on a team of one. */
    bool (*exchange)(void *transport, Exchange *exchange, Error *error);
    void *transport;
    bool failed;                      /* all ranks know of a failure; team_agree clears it */
    uint64_t rounds, messages, bytes; /* sent to other ranks so far */
} Team;

static inline Team team_alone(void) {
    return (Team){.size = 1};
}

/* Ends a task, or a part that may fail by itself: true if `ok` on all ranks; otherwise all get
 * the same Error, and the team is ready for another task. */
bool team_agree(Team *team, bool ok, Error *error);

/* All below are collective. */
/* Begins a part whose failure the caller means to overcome, and which team_agree ends. This keeps
 * an earlier failure of one rank from being taken for that of the part. */
bool team_begin_attempt(Team *team, Error *error);
/* Evaluates `task`, a collective expression that is false on failure, as such a part. */
#define TEAM_ATTEMPT(team, error, task)                                                            \
    (team_begin_attempt((team), (error)) && team_agree((team), (task), (error)))
bool team_exchange(Team *team, Exchange *exchange, Error *error);
/* Replaces `all` by every rank's bytes, in rank order. `bytes` must not point into `all`. */
bool team_gather(Team *team, const void *bytes, size_t count, Buffer *all, Error *error);
/* Replaces `buffer` by that of rank `root`. */
bool team_broadcast(Team *team, uint32_t root, Buffer *buffer, Error *error);
/* Element by element, in place. */
bool team_sum(Team *team, uint64_t *values, size_t count, Error *error);
bool team_min(Team *team, uint64_t *values, size_t count, Error *error);
bool team_max(Team *team, uint64_t *values, size_t count, Error *error);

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
