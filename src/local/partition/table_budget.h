/* The time, the effort and the memory that are left to the partial tables of one rank. */
#ifndef STEIN_PARTITION_TABLE_BUDGET_H
#define STEIN_PARTITION_TABLE_BUDGET_H

#include "src/base/clock.h"
#include "src/local/instance/instance.h"

typedef struct {
    Limits limits;
    uint64_t held;  /* bytes of finished tables and of their traces */
    uint64_t steps; /* of this rank in this stage, and of all ranks in the stages before */
    DeadlinePoll clock;
    bool expired; /* stays set; the table being made is then unfinished */
} TableBudget;

/* Counts `steps`, in entries handled. Returns whether the time or the effort has run out. */
static inline bool table_budget_spend(TableBudget *budget, uint64_t steps) {
    budget->steps += steps;
    budget->expired |= deadline_poll(&budget->clock, budget->steps) ||
                       (budget->limits.effort > 0 && budget->steps > budget->limits.effort);
    return budget->expired;
}

/* Whether there is room for `bytes` beside what is held. */
static inline bool table_budget_covers(const TableBudget *budget, uint64_t bytes, Error *error) {
    char limit[SIZE_TEXT_SIZE];
    return budget->held + bytes <= budget->limits.memory ||
           FAIL(error, ERROR_LIMIT,
                "the tables of the partition method need more than %s; raise --memory, or give "
                "--time-limit for a tree with a proven bound",
                size_text((double)budget->limits.memory, limit));
}

#endif
