/* Gives the queries of a round to whichever rank is free. A node gets the positions that equal one
 * of its ranks modulo the number of ranks. Its ranks take them through a counter in their shared
 * memory, at the cost of one atomic increment and no message. */
#ifndef STEIN_API_WORK_COUNTER_H
#define STEIN_API_WORK_COUNTER_H

#include "mpi/transport/transport.h"

#include <stdatomic.h>

typedef struct {
    const Team *team;
    MPI_Comm node;
    MPI_Win window;
    _Atomic uint64_t *shared; /* [2], used in alternate rounds; NULL if no memory is shared */
    uint64_t own;             /* used in their place */
    int *peers;               /* [peer_count] the ranks that share this counter, ascending */
    int peer_count;
    unsigned round;
} WorkCounter;

/* Collective, and succeeds or fails on all ranks. work_counter_close, also collective, follows
 * anyway. */
bool work_counter_open(WorkCounter *counter, Transport *transport, Error *error);
void work_counter_close(WorkCounter *counter);

/* Local. All ranks must take part in a collective between two rounds. */
void work_counter_begin_round(WorkCounter *counter);
/* Local: a position from 0 that no other rank gets in this round. A rank's positions ascend. */
uint64_t work_counter_next(WorkCounter *counter);

#endif
