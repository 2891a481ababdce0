/* A wait that leaves the cores free. MPI's own waits spin. */
#ifndef STEIN_API_IDLE_WAIT_H
#define STEIN_API_IDLE_WAIT_H

#include "mpi/transport/transport.h"

/* Collective, after a team_check: returns once rank 0 has called it. */
void wait_idly_for_rank_zero(Transport *transport);

#endif
