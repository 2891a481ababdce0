/* No forecast tells which exact method will close a given gap, so they take turns, each with a
 * budget that grows from round to round. Between turns, better trees allow more reductions. The
 * budgets grow fourfold, so the whole takes a constant times as long as the best method would
 * alone. */
#ifndef STEIN_PORTFOLIO_TURNS_H
#define STEIN_PORTFOLIO_TURNS_H

#include "src/local/instance/subproblem.h"
#include "src/query/query.h"

typedef struct {
    Run *run;
    Subproblem *problem;
    Method method;
    bool has_order;  /* the problem's places came from the caller */
    bool has_groups; /* some of its terminals stand for groups */
    bool must_prove; /* only a proof is of use, so stop as soon as none is in reach */
    /* Zeroed at first: */
    bool closed_by_partition;
    bool tightening_is_slow;
    bool search_is_full;                  /* of memory */
    bool partition_has_failed;            /* for want of memory, time or effort */
    double branch_steps, partition_steps; /* forecasts for closing the problem; 0 if none yet */
    uint32_t planned_edges;               /* the problem's size at the partition's forecast */
} Turns;

/* Works until the problem is closed, the run is over, or the method asked for cannot go on. */
bool take_turns(Turns *turns);

#endif
