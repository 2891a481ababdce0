#include "mpi/api/dealer.h"

enum { COUNTERS = 2 };

/* Where MPI offers no shared memory, each rank keeps a fixed share. */
static bool share_counters(Dealer *dealer, MPI_Comm comm) {
    int rank = (int)dealer->team->rank, place = 0, unit = 0;
    MPI_Aint bytes = 0;
    void *memory = NULL;
    if (MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &dealer->node) ||
        MPI_Comm_rank(dealer->node, &place) || MPI_Comm_size(dealer->node, &dealer->peer_count) ||
        MPI_Allgather(&rank, 1, MPI_INT, dealer->peers, 1, MPI_INT, dealer->node) ||
        MPI_Win_allocate_shared(place == 0 ? COUNTERS * (MPI_Aint)sizeof *dealer->counters : 0,
                                sizeof *dealer->counters, MPI_INFO_NULL, dealer->node, &memory,
                                &dealer->window) ||
        MPI_Win_shared_query(dealer->window, 0, &bytes, &unit, &memory))
        return false;
    dealer->counters = memory;
    for (int i = 0; place == 0 && i < COUNTERS; i++)
        dealer->counters[i] = 0;
    return true;
}

bool dealer_open(Dealer *dealer, Transport *transport, Error *error) {
    Team *team = transport_team(transport);
    *dealer = (Dealer){.team = team, .node = MPI_COMM_NULL, .window = MPI_WIN_NULL};
    bool ok = ALLOCATE(dealer->peers, team->size, error);
    if (!team_check(team, ok, error) || !ok) return false;
    uint64_t shared = team->size > 1 && share_counters(dealer, transport_comm(transport));
    if (!team_min(team, &shared, 1, error)) return false;
    if (!shared) {
        dealer->counters = NULL;
        dealer->peers[0] = (int)team->rank;
        dealer->peer_count = 1;
    }
    return true;
}

void dealer_close(Dealer *dealer) {
    if (!dealer->team) return;
    if (dealer->window != MPI_WIN_NULL) MPI_Win_free(&dealer->window);
    if (dealer->node != MPI_COMM_NULL) MPI_Comm_free(&dealer->node);
    deallocate(dealer->peers);
    *dealer = (Dealer){0};
}

void dealer_begin_round(Dealer *dealer) {
    dealer->own_counter = 0;
    /* All have left the last round, and none reaches the next before this rank. */
    if (dealer->counters && dealer->peers[0] == (int)dealer->team->rank)
        dealer->counters[dealer->round % COUNTERS] = 0;
    dealer->round++;
}

uint64_t dealer_draw(Dealer *dealer) {
    uint64_t ticket =
        dealer->counters ? dealer->counters[dealer->round % COUNTERS]++ : dealer->own_counter++;
    uint64_t peers = (uint64_t)dealer->peer_count;
    return ticket / peers * dealer->team->size + (uint64_t)dealer->peers[ticket % peers];
}
