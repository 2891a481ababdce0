/* The time and the memory that are left to the tables of one rank. */
#ifndef STEIN_PARTITION_ALLOWANCE_H
#define STEIN_PARTITION_ALLOWANCE_H

#include "src/base/clock.h"
#include "src/local/instance/instance.h"

typedef struct {
    Limits limits;
    uint64_t held;  /* bytes of finished tables and of their traces */
    int64_t credit; /* effort until the clock is read again */
    bool expired;   /* stays set; the table being made is then unfinished */
} Allowance;

/* Counts `effort`, in entries handled, and now and then reads the clock. */
static inline bool allowance_expires(Allowance *allowance, uint64_t effort) {
    allowance->credit -= (int64_t)effort;
    if (allowance->credit < 0 && allowance->limits.deadline > 0) {
        allowance->credit = 1 << 14;
        allowance->expired |= clock_seconds() > allowance->limits.deadline;
    }
    return allowance->expired;
}

/* Whether there is room for `bytes` beside what is held. */
static inline bool allowance_covers(const Allowance *allowance, uint64_t bytes, Error *error) {
    char limit[SIZE_TEXT_SIZE];
    return allowance->held + bytes <= allowance->limits.memory ||
           FAIL(error, ERROR_LIMIT,
                "the tables of the partition method need more than %s; raise --memory, or give "
                "--time-limit for a tree with a proven bound",
                size_text((double)allowance->limits.memory, limit));
}

#endif
