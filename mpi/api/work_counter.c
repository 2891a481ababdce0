#include "mpi/api/work_counter.h"

enum { COUNTERS = 2 };

/* Where MPI offers no shared memory, each rank keeps a fixed share. */
static bool share_memory(WorkCounter *counter, MPI_Comm comm) {
    int rank = (int)counter->team->rank, place = 0, unit = 0;
    MPI_Aint bytes = 0;
    void *memory = NULL;
    if (MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &counter->node) ||
        MPI_Comm_rank(counter->node, &place) ||
        MPI_Comm_size(counter->node, &counter->peer_count) ||
        MPI_Allgather(&rank, 1, MPI_INT, counter->peers, 1, MPI_INT, counter->node) ||
        MPI_Win_allocate_shared(place == 0 ? COUNTERS * (MPI_Aint)sizeof *counter->shared : 0,
                                sizeof *counter->shared, MPI_INFO_NULL, counter->node, &memory,
                                &counter->window) ||
        MPI_Win_shared_query(counter->window, 0, &bytes, &unit, &memory))
        return false;
    counter->shared = memory;
    for (int i = 0; place == 0 && i < COUNTERS; i++)
        counter->shared[i] = 0;
    return true;
}

bool work_counter_open(WorkCounter *counter, Transport *transport, Error *error) {
    Team *team = transport_team(transport);
    *counter = (WorkCounter){.team = team, .node = MPI_COMM_NULL, .window = MPI_WIN_NULL};
    bool ok = ALLOCATE(counter->peers, team->size, error);
    if (!team_check(team, ok, error) || !ok) return false;
    uint64_t all_share = team->size > 1 && share_memory(counter, transport_comm(transport));
    if (!team_min(team, &all_share, 1, error)) return false;
    if (!all_share) {
        counter->shared = NULL;
        counter->peers[0] = (int)team->rank;
        counter->peer_count = 1;
    }
    return true;
}

void work_counter_close(WorkCounter *counter) {
    if (!counter->team) return;
    if (counter->window != MPI_WIN_NULL) MPI_Win_free(&counter->window);
    if (counter->node != MPI_COMM_NULL) MPI_Comm_free(&counter->node);
    deallocate(counter->peers);
    *counter = (WorkCounter){0};
}

void work_counter_begin_round(WorkCounter *counter) {
    counter->own = 0;
    /* This resets the counter of the last round for the next one. A collective lies between two
     * rounds, so no rank is using it now. */
    if (counter->shared && counter->peers[0] == (int)counter->team->rank)
        counter->shared[counter->round % COUNTERS] = 0;
    counter->round++;
}

uint64_t work_counter_next(WorkCounter *counter) {
    uint64_t ticket =
        counter->shared ? counter->shared[counter->round % COUNTERS]++ : counter->own++;
    uint64_t peers = (uint64_t)counter->peer_count;
    return ticket / peers * counter->team->size + (uint64_t)counter->peers[ticket % peers];
}
