/* Each rank has its own clock, but all must stop at the same point. */
#ifndef STEIN_TEAM_DEADLINE_H
#define STEIN_TEAM_DEADLINE_H

#include "src/base/clock.h"
#include "src/team/team.h"

/* Collective: whether the deadline, if not 0, has passed on any rank. */
static inline bool agree_on_deadline(Team *team, double deadline, bool *passed, Error *error) {
    uint64_t late = deadline_has_passed(deadline);
    bool ok = team_max(team, &late, 1, error);
    *passed = late;
    return ok;
}

/* The time when half of what is left has gone; 0 for no deadline. */
static inline double halfway_to(double deadline) {
    return deadline > 0 ? (clock_seconds() + deadline) / 2 : 0;
}

#endif
