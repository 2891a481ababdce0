/* A wait that leaves the cores free. MPI's own waits spin. */
#ifndef STEIN_API_DOZE_H
#define STEIN_API_DOZE_H

#include "mpi/transport/transport.h"

/* Collective, after a team_check: returns once rank 0 has called it. */
void doze_until_rank_zero(Transport *transport);

#endif
