/* Carries the exchanges of several fibers in one exchange of the real team. */
#ifndef STEIN_TEAM_COMBINE_H
#define STEIN_TEAM_COMBINE_H

#include "src/team/team.h"

typedef struct {
    Exchange *exchange; /* NULL if the fiber takes no part */
    Error *error;
    bool failed; /* the outcome: a rank was failing, and `error` is that of the lowest */
} FiberExchange;

typedef struct {
    Team *team;
    Buffer *out, *in;     /* [team->size] */
    const Buffer **views; /* [team->size] */
} Combiner;

/* Local. After a failure, combiner_close is still allowed. */
bool combiner_open(Combiner *combiner, Team *team, Error *error);
void combiner_close(Combiner *combiner);

/* Collective. The same fibers must take part on every rank. */
bool combiner_exchange(Combiner *combiner, FiberExchange *fibers, uint32_t count, Error *error);

#endif
