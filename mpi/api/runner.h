/* Answers one question after another on one team: looks up its names, scales its prizes, solves,
 * and names the trees. It keeps the memory of all these steps for the next question. */
#ifndef STEIN_API_RUNNER_H
#define STEIN_API_RUNNER_H

#include "mpi/api/context.h"
#include "src/plan/solver.h"

/* Closed when zeroed. */
typedef struct {
    Team *team; /* borrowed */
    Names *names;
    Solver *solver;
    WeightScale scale;
    Question question; /* the caller fills it */
    Resolution resolution;
    ScaledObjective scaled;
    Answer answer;
    Arranger arranger;
} QueryRunner;

/* What a query may use besides the options. */
typedef struct {
    const Question *common; /* what the options add to every question */
    uint64_t memory_limit;
    double start; /* from when the time limit counts; 0 for the query's own start */
    const BagId *given_order;
    size_t given_order_count;
    bool reports_notes;
} Conditions;

/* Collective. Borrows the index and the team. After a failure, runner_close is still allowed. */
bool runner_open(QueryRunner *runner, const Index *index, Team *team, Error *error);
void runner_close(QueryRunner *runner);

/* Collective, and an attempt of its own. Answers the runner's question, unless a rank is not
 * `ready`: it has then put the reason in the result's problem. */
void runner_answer(QueryRunner *runner, stein_context *context, const Conditions *conditions,
                   bool ready, Result *result);

/* Collective. Fills an empty question from the options "terminals-from", "prizes" and "avoid".
 * Rank 0 reads the files. */
bool read_common_question(stein_context *context, Question *common, Error *error);

#endif
