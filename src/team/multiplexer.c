#include "src/team/multiplexer.h"

#include "src/team/combine.h"
#include "src/team/fiber.h"

/* A fiber that takes one task after another. */
typedef struct {
    Multiplexer *multiplexer;
    uint32_t number;
    Team team;
    Fiber *fiber;
} Worker;

struct Multiplexer {
    uint32_t fiber_count;
    Worker *workers;        /* [fiber_count] */
    FiberExchange *pending; /* [fiber_count] the exchange at which each has paused, if any */
    Combiner combiner;

    MultiplexerTask run;
    void *context;
    size_t next_task, task_count;
    const Error *breakdown; /* once there is one, no task begins and every exchange fails */
};

static RoundOutcome carry_in_fiber(void *transport, Exchange *exchange, uint64_t signature,
                                   Error *error) {
    Worker *worker = transport;
    Multiplexer *multiplexer = worker->multiplexer;
    FiberExchange *pending = &multiplexer->pending[worker->number];
    if (!multiplexer->breakdown) {
        *pending = (FiberExchange){exchange, signature, false};
        fiber_pause(worker->fiber);
        pending->exchange = NULL;
    }
    if (!multiplexer->breakdown) return pending->matched ? ROUND_DONE : ROUND_UNMATCHED;
    *error = *multiplexer->breakdown;
    return ROUND_FAILED_HERE;
}

static void take_tasks(void *argument) {
    Worker *worker = argument;
    Multiplexer *multiplexer = worker->multiplexer;
    while (!multiplexer->breakdown && multiplexer->next_task < multiplexer->task_count) {
        multiplexer->run(multiplexer->context, worker->number, multiplexer->next_task++);
        worker->team.failed = false; /* no failure outlives its task */
    }
}

Multiplexer *multiplexer_create(Team *team, uint32_t fiber_count, Error *error) {
    Multiplexer *multiplexer = NULL;
    if (!ALLOCATE_ZEROED(multiplexer, 1, error)) return NULL;
    bool ok = ALLOCATE(multiplexer->workers, fiber_count, error) &&
              ALLOCATE_ZEROED(multiplexer->pending, fiber_count, error) &&
              combiner_open(&multiplexer->combiner, team, fiber_count, error);
    while (ok && multiplexer->fiber_count < fiber_count) {
        Worker *worker = &multiplexer->workers[multiplexer->fiber_count];
        *worker = (Worker){
            multiplexer,
            multiplexer->fiber_count++,
            {.rank = team->rank, .size = team->size, .carry = carry_in_fiber, .transport = worker},
            fiber_create(take_tasks, worker, error)};
        ok = worker->fiber != NULL;
    }
    if (!ok) multiplexer_destroy(multiplexer);
    return ok ? multiplexer : NULL;
}

void multiplexer_destroy(Multiplexer *multiplexer) {
    if (!multiplexer) return;
    for (uint32_t number = 0; number < multiplexer->fiber_count; number++)
        fiber_destroy(multiplexer->workers[number].fiber);
    combiner_close(&multiplexer->combiner);
    deallocate(multiplexer->workers);
    deallocate(multiplexer->pending);
    deallocate(multiplexer);
}

Team *multiplexer_team(Multiplexer *multiplexer, uint32_t fiber) {
    return &multiplexer->workers[fiber].team;
}

/* Lets each fiber that has work run to its next exchange; false if none has reached one. */
static bool run_fibers(Multiplexer *multiplexer) {
    bool any = false;
    for (uint32_t number = 0; number < multiplexer->fiber_count; number++)
        if (multiplexer->pending[number].exchange ||
            multiplexer->next_task < multiplexer->task_count)
            any |= fiber_resume(multiplexer->workers[number].fiber);
    return any;
}

bool multiplexer_run(Multiplexer *multiplexer, size_t task_count, MultiplexerTask run,
                     void *context, Error *error) {
    multiplexer->run = run;
    multiplexer->context = context;
    multiplexer->next_task = 0;
    multiplexer->task_count = task_count;
    multiplexer->breakdown = NULL;
    while (run_fibers(multiplexer))
        if (!combiner_exchange(&multiplexer->combiner, multiplexer->pending, error))
            multiplexer->breakdown = error;
    return !multiplexer->breakdown;
}
