/* A Team over MPI. A round is one pass of the relay. If some parcel is too long for that, a second
 * pass confirms that all ranks have made room, and those parcels go straight to their ranks. */
#ifndef STEIN_TRANSPORT_TRANSPORT_H
#define STEIN_TRANSPORT_TRANSPORT_H

#include "src/team/team.h"

#include <mpi.h>

typedef struct Transport Transport;

/* Collective over `comm`, which is duplicated; succeeds or fails on all ranks. MPI_COMM_NULL gives
 * a team of one and makes no MPI call, so it works before MPI_Init. */
Transport *transport_open(MPI_Comm comm, Error *error);
/* Collective. */
void transport_close(Transport *transport);

/* Lives as long as the transport. */
Team *transport_team(Transport *transport);

/* The private duplicate, for collectives that all ranks reach after a team_check. */
MPI_Comm transport_comm(const Transport *transport);

/* How many of the team's ranks share this node's memory, this one included. */
uint32_t transport_ranks_on_node(const Transport *transport);

/* MPI counts are `int`, so long messages travel in pieces. All ranks must set the same size. */
void transport_set_piece_bytes(Transport *transport, size_t bytes);

#endif
