#include "src/team/multiplexer.h"

#include "src/base/ledger.h"
#include "src/team/combine.h"

#include <pthread.h>
#include <semaphore.h>
#include <string.h>

typedef struct {
    Multiplexer *multiplexer;
    uint32_t number;
    Team team;
    pthread_t thread;
    sem_t baton;
    bool is_running; /* has a thread that has not yet run out of tasks */
} Fiber;

struct Multiplexer {
    uint32_t fiber_count;
    Fiber *fibers;         /* [fiber_count] */
    FiberExchange *parked; /* [fiber_count] */
    Combiner combiner;
    sem_t baton; /* of the thread that called multiplexer_run */

    MultiplexerTask run;
    void *context;
    size_t next_task, task_count;
    uint64_t memory_limit;  /* of the caller, which the fibers share */
    const Error *breakdown; /* once there is one, no task begins and every exchange fails */
};

static void wait_for(sem_t *baton) {
    while (sem_wait(baton) != 0) /* a signal has interrupted it */
        continue;
}

/* The baton goes through the fibers in order, and then back to the caller of multiplexer_run. */
static void pass_baton(Multiplexer *multiplexer, uint32_t first_fiber) {
    uint32_t next = first_fiber;
    while (next < multiplexer->fiber_count && !multiplexer->fibers[next].is_running)
        next++;
    sem_post(next < multiplexer->fiber_count ? &multiplexer->fibers[next].baton
                                             : &multiplexer->baton);
}

static RoundOutcome carry_in_fiber(void *transport, Exchange *exchange, uint64_t signature,
                                   Error *error) {
    Fiber *fiber = transport;
    Multiplexer *multiplexer = fiber->multiplexer;
    FiberExchange *parked = &multiplexer->parked[fiber->number];
    if (!multiplexer->breakdown) {
        *parked = (FiberExchange){exchange, signature, false};
        pass_baton(multiplexer, fiber->number + 1);
        wait_for(&fiber->baton);
        parked->exchange = NULL;
    }
    if (!multiplexer->breakdown) return parked->matched ? ROUND_DONE : ROUND_UNMATCHED;
    *error = *multiplexer->breakdown;
    return ROUND_FAILED_HERE;
}

static void *work_in_fiber(void *argument) {
    Fiber *fiber = argument;
    Multiplexer *multiplexer = fiber->multiplexer;
    wait_for(&fiber->baton);
    ledger_set_limit(multiplexer->memory_limit);
    while (!multiplexer->breakdown && multiplexer->next_task < multiplexer->task_count) {
        multiplexer->run(multiplexer->context, fiber->number, multiplexer->next_task++);
        fiber->team.failed = false; /* no failure outlives its task */
    }
    fiber->is_running = false;
    pass_baton(multiplexer, fiber->number + 1);
    return NULL;
}

Multiplexer *multiplexer_create(Team *team, uint32_t fiber_count, Error *error) {
    Multiplexer *multiplexer = NULL;
    if (!ALLOCATE_ZEROED(multiplexer, 1, error)) return NULL;
    sem_init(&multiplexer->baton, 0, 0);
    if (!ALLOCATE_ZEROED(multiplexer->fibers, fiber_count, error) ||
        !ALLOCATE_ZEROED(multiplexer->parked, fiber_count, error) ||
        !combiner_open(&multiplexer->combiner, team, fiber_count, error)) {
        multiplexer_destroy(multiplexer);
        return NULL;
    }
    multiplexer->fiber_count = fiber_count;
    for (uint32_t number = 0; number < fiber_count; number++) {
        Fiber *fiber = &multiplexer->fibers[number];
        *fiber = (Fiber){.multiplexer = multiplexer, .number = number};
        fiber->team = (Team){
            .rank = team->rank, .size = team->size, .carry = carry_in_fiber, .transport = fiber};
        sem_init(&fiber->baton, 0, 0);
    }
    return multiplexer;
}

void multiplexer_destroy(Multiplexer *multiplexer) {
    if (!multiplexer) return;
    for (uint32_t number = 0; number < multiplexer->fiber_count; number++)
        sem_destroy(&multiplexer->fibers[number].baton);
    sem_destroy(&multiplexer->baton);
    combiner_close(&multiplexer->combiner);
    deallocate(multiplexer->fibers);
    deallocate(multiplexer->parked);
    deallocate(multiplexer);
}

Team *multiplexer_team(Multiplexer *multiplexer, uint32_t fiber) {
    return &multiplexer->fibers[fiber].team;
}

/* Returns how many fibers have a thread. */
static uint32_t start_fibers(Multiplexer *multiplexer, Error *error) {
    uint32_t started = 0;
    for (; started < multiplexer->fiber_count && started < multiplexer->task_count; started++) {
        Fiber *fiber = &multiplexer->fibers[started];
        int code = pthread_create(&fiber->thread, NULL, work_in_fiber, fiber);
        if (code != 0) {
            error_set(error, ERROR_SYSTEM, "cannot start a thread for the batch: %s",
                      strerror(code));
            multiplexer->breakdown = error;
            break;
        }
        fiber->is_running = true;
    }
    return started;
}

/* Lets each fiber run to its next exchange; false once none is left. */
static bool run_fibers(Multiplexer *multiplexer) {
    pass_baton(multiplexer, 0);
    wait_for(&multiplexer->baton);
    for (uint32_t number = 0; number < multiplexer->fiber_count; number++)
        if (multiplexer->fibers[number].is_running) return true;
    return false;
}

bool multiplexer_run(Multiplexer *multiplexer, size_t task_count, MultiplexerTask run,
                     void *context, Error *error) {
    if (multiplexer->combiner.team->size == 1) {
        for (size_t task = 0; task < task_count; task++)
            run(context, 0, task);
        return true;
    }
    multiplexer->run = run;
    multiplexer->context = context;
    multiplexer->next_task = 0;
    multiplexer->task_count = task_count;
    multiplexer->memory_limit = ledger_limit();
    multiplexer->breakdown = NULL;
    uint32_t started = start_fibers(multiplexer, error);
    while (run_fibers(multiplexer))
        if (!combiner_exchange(&multiplexer->combiner, multiplexer->parked, error))
            multiplexer->breakdown = error;
    for (uint32_t number = 0; number < started; number++)
        pthread_join(multiplexer->fibers[number].thread, NULL);
    return !multiplexer->breakdown;
}
