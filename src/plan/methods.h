/* Runs one method, named by the user or by the planner. */
#ifndef STEIN_PLAN_METHODS_H
#define STEIN_PLAN_METHODS_H

#include "src/sharded/climb/climb.h"
#include "src/sharded/sweep/sweep.h"

/* The methods' workspaces. */
typedef struct {
    QueryContext *context;
    Sweep *sweep;
    Climb *climb;
    uint64_t climb_order; /* the most terminals that the climb serves whatever their bags */
} Methods;

typedef bool (*Runner)(Methods *methods, const Query *query, Answer *answer, Error *error);

/* Whether the query's graph fits the one rank that the gathered methods work on. */
bool methods_can_gather(const Methods *methods, const Query *query);
/* What the sweep takes on a rank if it prunes nothing. */
double methods_sweep_bytes(const Methods *methods, const Query *query);
/* Whether the sweep is likely to fit; it checks for itself once it knows how much it has pruned. */
bool methods_can_sweep(const Methods *methods, const Query *query);

/* Collective. Each fills the answer's tree and method, or says why it cannot serve. */
bool run_climb(Methods *methods, const Query *query, Answer *answer, Error *error);
bool run_sweep(Methods *methods, const Query *query, Answer *answer, Error *error);
bool run_gathered(Methods *methods, const Query *query, Answer *answer, Error *error);
bool run_partition(Methods *methods, const Query *query, Answer *answer, Error *error);
bool run_bounded(Methods *methods, const Query *query, Answer *answer, Error *error);

/* The parts that follow climb_estimate and sweep_begin. */
bool finish_climb(Methods *methods, const Query *query, Answer *answer, Error *error);
bool finish_sweep(Methods *methods, const Query *query, Answer *answer, Error *error);
/* Collective: `run`, or `otherwise` if that meets a limit. */
bool run_or_else(Runner run, Runner otherwise, Methods *methods, const Query *query, Answer *answer,
                 Error *error);

#endif
