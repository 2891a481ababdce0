/* One method's attempt at a query, after which another may follow: a limit that it meets is kept as
 * a refusal, and neither the best tree nor the best bound so far is lost. */
#ifndef STEIN_PLAN_ATTEMPT_H
#define STEIN_PLAN_ATTEMPT_H

#include "src/plan/methods.h"

/* How much the planner knows of a method's cost. */
typedef enum { COST_UNKNOWN, COST_ESTIMATED, COST_FORECAST } Knowledge;

typedef struct {
    const MethodType *type;
    Knowledge knowledge;
    Estimate estimate; /* 0 seconds while unknown; INFINITY once the method is out */
    bool has_overrun;
    bool has_had_all_memory; /* all workspaces have been given up for it */
} Candidate;

/* The state of planning one query. */
typedef struct {
    Workspaces *workspaces;
    Query query;
    Answer *answer; /* holds the best tree and the best bound so far */
    Candidate candidates[MAX_METHODS];
    size_t candidate_count;
    double seconds_left;  /* as the ranks last agreed; NAN once a method has been called since */
    double refusal_bytes; /* what the method that gave `refusal` needs */
    Error refusal;        /* of kind ERROR_NONE until a method has refused */
} Plan;

static inline bool candidate_is_out(const Candidate *candidate) {
    return isinf(candidate->estimate.seconds);
}

/* Whether the answer's tree is proven least, or it is proven that there is none. */
static inline bool plan_is_done(const Plan *plan) {
    return plan->answer->tree.lower_bound >= tree_value(&plan->answer->tree, &plan->query);
}

/* Local. */
void candidate_estimate(Plan *plan, Candidate *candidate);
/* Local: puts the candidate out, for this reason. */
void candidate_refuse(Plan *plan, Candidate *candidate, const Error *reason);

/* Both are collective, and false only for a failure that no other method could overcome. One that
 * meets a limit leaves the candidate out, or due for another forecast with more memory. */
bool attempt_forecast(Plan *plan, Candidate *candidate, Error *error);
/* `effort` is as in a Query. `*gave_way` tells that the method ended without a proof. */
bool attempt_run(Plan *plan, Candidate *candidate, uint64_t effort, bool *gave_way, Error *error);

#endif
