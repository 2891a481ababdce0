/* The first part of every round: a sparse all-to-all of short parcels, a reduction of a few values,
 * and a check that all ranks are in the same operation, in one pass.
 *
 * It is Bruck's all-to-all with a radix r of up to 8. In stage s a rank writes to the r - 1 ranks
 * at distances d * r^s, and passes on the parcels whose way still to go has the digit d in place s.
 * The parcel of a gather is copied along the same ways, as down a tree. An empty parcel takes no
 * room, and of a long one only its length travels. So a rank sends about (r - 1) * log_r(ranks)
 * messages, whose size follows what is being said. Nothing is allocated after relay_open, so a pass
 * cannot fail on one rank alone. */
#ifndef STEIN_TRANSPORT_RELAY_H
#define STEIN_TRANSPORT_RELAY_H

#include "src/team/team.h"

#include <mpi.h>

/* Enough for an Error. A longer reduction is left to the caller. */
enum { RELAY_MOST_VALUES = 136 };

typedef struct {
    uint32_t source, destination;
    uint64_t bytes;
    const unsigned char *contents; /* of a short parcel; valid until the next pass */
} Parcel;

enum { RELAY_MOST_PEERS = 7, RELAY_SIZE_CLASSES = 7 };

/* A short message is padded to a size class, a heading, a vote and a power of two of values, so
 * that the requests of a stage can be persistent, and all start in one call. */
typedef struct {
    uint32_t stride, peers;
    size_t room;          /* of one message */
    unsigned char *heard; /* [peers][room] */
    MPI_Request receives[RELAY_MOST_PEERS], sends[RELAY_SIZE_CLASSES][RELAY_MOST_PEERS];
} RelayStage;

typedef struct {
    MPI_Comm comm;
    uint32_t rank, size, radix, stage_count;
    RelayStage *stages;
    size_t short_bytes;    /* the longest parcel that travels here */
    unsigned char *posted; /* the messages that leave in one stage */
    Parcel *parcels;       /* [size] those held; after a pass, those for this rank */
    uint32_t parcel_count;
    bool matched;  /* all ranks had the same signature */
    bool any_long; /* some rank has a long parcel for another */
} Relay;

/* Local. After a failure, relay_close is still allowed. */
bool relay_open(Relay *relay, MPI_Comm comm, uint32_t rank, uint32_t size, Error *error);
void relay_close(Relay *relay);

/* Collective. If `matched`, it has replaced the vote and the values, unless these are too many.
 * Returns MPI's code. */
int relay_pass(Relay *relay, Exchange *exchange, uint64_t signature);

#endif
