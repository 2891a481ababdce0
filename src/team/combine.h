/* Carries the exchanges of several fibers in one or two exchanges of the real team.
 *
 * In the first, votes and signatures travel as one sum, two words a fiber. Parcels are copied into
 * one parcel for each rank, and the values of a reduction go to one rank, which differs by fiber.
 * The second is a gather of what all ranks must learn: the reduced values, and the fibers' own
 * gathers. */
#ifndef STEIN_TEAM_COMBINE_H
#define STEIN_TEAM_COMBINE_H

#include "src/team/team.h"

typedef struct {
    Exchange *exchange; /* NULL if the fiber takes no part */
    uint64_t signature;
    bool matched; /* the outcome: the fiber had this signature on all ranks */
} FiberExchange;

typedef struct {
    Team *team;
    uint32_t fiber_count;
    Buffer *out; /* [team->size] */
    Buffer in;
    const Buffer **views; /* [team->size] */
    uint64_t *sums;       /* [2 * fiber_count] each fiber's signature and vote */
} Combiner;

/* Local. After a failure, combiner_close is still allowed. */
bool combiner_open(Combiner *combiner, Team *team, uint32_t fiber_count, Error *error);
void combiner_close(Combiner *combiner);

/* Collective, on `fiber_count` fibers. */
bool combiner_exchange(Combiner *combiner, FiberExchange *fibers, Error *error);

#endif
