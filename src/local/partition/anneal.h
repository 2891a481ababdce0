/* Forecasts the work of a schedule from the sizes of its boundaries, in time linear in the
 * schedule, and lowers it by simulated annealing. A move rotates two adjacent joins. */
#ifndef STEIN_PARTITION_ANNEAL_H
#define STEIN_PARTITION_ANNEAL_H

#include "src/local/partition/requirements.h"
#include "src/local/partition/schedule.h"

typedef struct {
    uint32_t width; /* the most vertices in one table */
    double seconds; /* INFINITY if the tables cannot be made */
} ScheduleCost;

ScheduleCost schedule_cost(const Schedule *schedule, const Requirements *requirements);

/* Spends at most about `seconds`, and less where the forecast is short. Effort is counted and not
 * timed, so the result is always the same. A step stays at its site; `sites` has one for each
 * vertex, or is NULL if all is in one. The deadline, if not 0, ends the search early. */
bool schedule_anneal(Schedule *schedule, const Requirements *requirements, const Site *sites,
                     double seconds, double deadline, Error *error);

#endif
