/* Some lines of a batch, and the ways in which ranks answer them. */
#ifndef STEIN_API_ROUND_H
#define STEIN_API_ROUND_H

#include "mpi/api/dealer.h"
#include "mpi/api/index.h"
#include "mpi/api/replies.h"
#include "src/team/multiplexer.h"

typedef struct {
    Text text;
    uint64_t line, query; /* both count from 1; blank lines are no queries */
} QueryLine;

typedef struct {
    Desk desk;
    Result result;
} FiberDesk;

enum { FIBER_COUNT = 16 };

typedef struct {
    stein_context *context;
    Mapping *mapping;
    bool search;
    const char *file; /* for messages */
    const QueryLine *lines;
    size_t count;
    Replies replies;

    /* Kept from round to round. */
    Result result;
    Dealer dealer;
    Multiplexer *multiplexer;
    FiberDesk fibers[FIBER_COUNT];
    VECTOR(uint64_t) cramped; /* positions that a fiber's share of the memory could not serve */
} Round;

/* Collective. Adds a reply for each line. */
bool round_answer(Round *round);

/* Collective. */
void round_close(Round *round);

#endif
