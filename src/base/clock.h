/* A monotonic clock, and the one way to poll a deadline by it. A deadline of 0 stands for none. */
#ifndef STEIN_BASE_CLOCK_H
#define STEIN_BASE_CLOCK_H

#include "src/base/interrupt.h"

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* After an interrupt this is true, even without a deadline. */
static inline bool deadline_has_passed(double deadline) {
    return is_interrupted() || (deadline > 0 && clock_seconds() > deadline);
}

/* For inner loops, where reading the clock would cost more than a step of work. Set `deadline` and
 * zero the rest. */
typedef struct {
    double deadline;
    uint64_t next_reading; /* the step at which the clock is read again */
    bool has_passed;
} DeadlinePoll;

/* Whether the deadline has passed. `steps` counts all the work so far, a few nanoseconds each. */
static inline bool deadline_poll(DeadlinePoll *poll, uint64_t steps) {
    enum { STEPS_BETWEEN_READINGS = 1 << 14 };
    if (steps >= poll->next_reading) {
        poll->next_reading = steps + STEPS_BETWEEN_READINGS;
        poll->has_passed = deadline_has_passed(poll->deadline);
    }
    return poll->has_passed;
}

#endif
