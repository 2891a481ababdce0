/* Answers queries on an index: plans, runs a method, and keeps its workspace for the next query. */
#ifndef STEIN_PLAN_SOLVER_H
#define STEIN_PLAN_SOLVER_H

#include "src/index/index.h"
#include "src/query/query.h"

typedef struct Solver Solver;

/* Local. Borrows the index and the team, which must be the one that the shards are spread over. */
Solver *solver_create(const Index *index, Team *team, Error *error);
void solver_destroy(Solver *solver);

/* Local: touches the workspace and the answer that will be used, so that the first queries meet no
 * page faults. Where memory is short it does nothing. */
void solver_warm(Solver *solver, Answer *answer);

/* Collective; the caller follows it with team_agree. After a failure the solver is still usable. */
bool solver_answer(Solver *solver, const Query *query, Answer *answer, Error *error);

#endif
