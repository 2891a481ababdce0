#include "mpi/flight/flight.h"

#include "mpi/flight/combine.h"
#include "src/base/ledger.h"

#include <pthread.h>
#include <semaphore.h>
#include <string.h>

typedef struct {
    Flight *flight;
    uint32_t number;
    Team team;
    pthread_t thread;
    sem_t baton;
    bool is_running; /* has a thread that has not yet run out of tasks */
} Lane;

struct Flight {
    uint32_t lane_count;
    Lane *lanes;          /* [lane_count] */
    LaneExchange *parked; /* [lane_count] */
    Combiner combiner;
    sem_t baton; /* of the thread that called flight_run */

    FlightTask run;
    void *context;
    size_t next_task, task_count;
    uint64_t memory_limit;  /* of the caller, which the lanes share */
    const Error *breakdown; /* once there is one, no task begins and every exchange fails */
};

static void wait_for(sem_t *baton) {
    while (sem_wait(baton) != 0) /* a signal has interrupted it */
        continue;
}

/* The baton goes through the lanes in order, and then back to the caller of flight_run. */
static void pass_baton(Flight *flight, uint32_t first_lane) {
    uint32_t next = first_lane;
    while (next < flight->lane_count && !flight->lanes[next].is_running)
        next++;
    sem_post(next < flight->lane_count ? &flight->lanes[next].baton : &flight->baton);
}

static bool exchange_in_lane(void *transport, Exchange *exchange, Error *error) {
    Lane *lane = transport;
    Flight *flight = lane->flight;
    LaneExchange *parked = &flight->parked[lane->number];
    if (!flight->breakdown) {
        *parked = (LaneExchange){exchange, error, false};
        pass_baton(flight, lane->number + 1);
        wait_for(&lane->baton);
        parked->exchange = NULL;
    }
    if (flight->breakdown) *error = *flight->breakdown;
    return !flight->breakdown && !parked->failed;
}

static void *work_in_lane(void *argument) {
    Lane *lane = argument;
    Flight *flight = lane->flight;
    wait_for(&lane->baton);
    ledger_set_limit(flight->memory_limit);
    while (!flight->breakdown && flight->next_task < flight->task_count)
        flight->run(flight->context, lane->number, flight->next_task++);
    lane->is_running = false;
    pass_baton(flight, lane->number + 1);
    return NULL;
}

Flight *flight_create(Team *team, uint32_t lane_count, Error *error) {
    Flight *flight = NULL;
    if (!ALLOCATE_ZEROED(flight, 1, error)) return NULL;
    sem_init(&flight->baton, 0, 0);
    if (!ALLOCATE_ZEROED(flight->lanes, lane_count, error) ||
        !ALLOCATE_ZEROED(flight->parked, lane_count, error) ||
        !combiner_open(&flight->combiner, team, error)) {
        flight_destroy(flight);
        return NULL;
    }
    flight->lane_count = lane_count;
    for (uint32_t number = 0; number < lane_count; number++) {
        Lane *lane = &flight->lanes[number];
        *lane = (Lane){.flight = flight, .number = number};
        lane->team = (Team){.rank = team->rank,
                            .size = team->size,
                            .exchange = exchange_in_lane,
                            .transport = lane};
        sem_init(&lane->baton, 0, 0);
    }
    return flight;
}

void flight_destroy(Flight *flight) {
    if (!flight) return;
    for (uint32_t number = 0; number < flight->lane_count; number++)
        sem_destroy(&flight->lanes[number].baton);
    sem_destroy(&flight->baton);
    combiner_close(&flight->combiner);
    deallocate(flight->lanes);
    deallocate(flight->parked);
    deallocate(flight);
}

Team *flight_team(Flight *flight, uint32_t lane) {
    return &flight->lanes[lane].team;
}

/* Returns how many lanes have a thread. */
static uint32_t start_lanes(Flight *flight, Error *error) {
    uint32_t started = 0;
    for (; started < flight->lane_count && started < flight->task_count; started++) {
        Lane *lane = &flight->lanes[started];
        int code = pthread_create(&lane->thread, NULL, work_in_lane, lane);
        if (code != 0) {
            error_set(error, ERROR_SYSTEM, "cannot start a thread for the batch: %s",
                      strerror(code));
            flight->breakdown = error;
            break;
        }
        lane->is_running = true;
    }
    return started;
}

/* Lets each lane run to its next exchange; false once none is left. */
static bool run_lanes(Flight *flight) {
    pass_baton(flight, 0);
    wait_for(&flight->baton);
    for (uint32_t number = 0; number < flight->lane_count; number++)
        if (flight->lanes[number].is_running) return true;
    return false;
}

bool flight_run(Flight *flight, size_t task_count, FlightTask run, void *context, Error *error) {
    if (flight->combiner.team->size == 1) {
        for (size_t task = 0; task < task_count; task++)
            run(context, 0, task);
        return true;
    }
    flight->run = run;
    flight->context = context;
    flight->next_task = 0;
    flight->task_count = task_count;
    flight->memory_limit = ledger_limit();
    flight->breakdown = NULL;
    uint32_t started = start_lanes(flight, error);
    while (run_lanes(flight))
        if (!combiner_exchange(&flight->combiner, flight->parked, flight->lane_count, error))
            flight->breakdown = error;
    for (uint32_t number = 0; number < started; number++)
        pthread_join(flight->lanes[number].thread, NULL);
    return !flight->breakdown;
}
