/* Where questions are answered: the names, the solver and their workspace, for one team. */
#ifndef STEIN_API_DESK_H
#define STEIN_API_DESK_H

#include "io/read/question.h"
#include "mpi/api/context.h"
#include "src/plan/solver.h"

/* Closed when zeroed. */
typedef struct {
    Team *team; /* borrowed */
    Names *names;
    Solver *solver;
    WeightScale scale;
    Question question;
    VECTOR(Text) words;
    Answer answer;
    Arranger arranger;
} Desk;

/* What a query may use besides the options. */
typedef struct {
    uint64_t memory_limit;
    double start; /* from when the time limit counts; 0 for the query's own start */
    const BagId *given_order;
    size_t given_order_count;
} Conditions;

/* Collective. Borrows the index and the team. After a failure, desk_close is still allowed. */
bool desk_open(Desk *desk, const Index *index, Team *team, Error *error);
void desk_close(Desk *desk);

/* Collective, and an attempt of its own. Answers the desk's question, unless a rank is not `ready`:
 * it has then put the reason in the result's problem. */
void desk_answer(Desk *desk, stein_context *context, const Conditions *conditions, bool ready,
                 Result *result);

#endif
