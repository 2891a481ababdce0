/* Dynamic programming over the partitions of each bag, on a graph that one rank holds. It is exact
 * for any number of terminals, and exponential in the width and in the groups of several members.
 */
#ifndef STEIN_PARTITION_PARTITION_H
#define STEIN_PARTITION_PARTITION_H

#include "src/local/instance/instance.h"

/* An order of joins, and what it would cost. Empty when zeroed. */
typedef struct {
    struct Schedule *schedule;
    uint32_t width; /* the most vertices in one table, or a lower bound if that is too many */
    double seconds; /* a rough forecast for one core; INFINITY if the method cannot serve */
} PartitionPlan;

/* Picks the cheapest of its own orders and `given`, which may be NULL, and may repeat vertices or
 * leave some out. Gives up early on a wide graph, and tries harder only where the forecast makes
 * that worth the time. The deadline, if not 0, ends the trying early. */
bool partition_plan(const Instance *instance, const uint32_t *given, size_t given_count,
                    double deadline, PartitionPlan *plan, Error *error);
void partition_plan_free(PartitionPlan *plan);

/* With prizes or vertex costs, the instance must have a terminal, an edge at every vertex, prizes
 * only on single vertices, and no tree of one vertex that beats the solution.
 *
 * `solution` brings the best tree known, or the cost COST_INFINITE, and leaves with a cheapest tree
 * and its lower bound equal to its cost. When the time or the effort runs out it is left as it
 * came, and the call still succeeds. ERROR_LIMIT if the plan cannot serve or the tables outgrow the
 * memory. */
bool partition_solve(const Instance *instance, const PartitionPlan *plan, const Limits *limits,
                     Solution *solution, Error *error);

#endif
