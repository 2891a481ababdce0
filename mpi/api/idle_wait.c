#include "mpi/api/idle_wait.h"

#include "src/base/clock.h"

/* Each sleep is an eighth of the wait so far, so it adds at most that share to any wait. */
static const double SPIN_SECONDS = 3e-4, SLEEP_SHARE = 0.125, LONGEST_SLEEP = 5e-3;

void wait_idly_for_rank_zero(Transport *transport) {
    if (transport_team(transport)->size == 1) return;
    char signal = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&signal, 1, MPI_CHAR, 0, transport_comm(transport), &request);
    double start = clock_seconds();
    for (int done = 0;
         MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;) {
        double waited = clock_seconds() - start;
        double pause = waited * SLEEP_SHARE < LONGEST_SLEEP ? waited * SLEEP_SHARE : LONGEST_SLEEP;
        if (waited > SPIN_SECONDS)
            nanosleep(&(struct timespec){.tv_nsec = (long)(pause * 1e9)}, NULL);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}
