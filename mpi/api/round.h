/* Some lines of a batch, and the ways in which ranks answer them. */
#ifndef STEIN_API_ROUND_H
#define STEIN_API_ROUND_H

#include "mpi/api/batch_output.h"
#include "mpi/api/index.h"
#include "mpi/api/work_counter.h"
#include "src/team/multiplexer.h"

typedef struct {
    Text text;
    uint64_t line, query; /* both count from 1; blank lines are no queries */
} QueryLine;

typedef struct {
    QueryRunner runner;
    Result result;
} FiberRunner;

enum { FIBER_COUNT = 16 };

typedef struct {
    stein_context *context;
    stein_index *index;
    Mapping *mapping;
    bool search;
    Question common;
    const char *file; /* for messages */
    const QueryLine *lines;
    size_t count;
    BatchOutput output;

    /* Kept from round to round. */
    Result result;
    WorkCounter counter;
    Multiplexer *multiplexer;
    FiberRunner fibers[FIBER_COUNT];
    VECTOR(uint64_t) deferred; /* positions for which a fiber or one rank lacked memory */
} Round;

/* Collective. Adds an answer to the output for each line. */
bool round_answer(Round *round);

/* Collective. */
void round_close(Round *round);

#endif
