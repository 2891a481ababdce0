/* Keeps many collective tasks in flight on one team, so that they share its rounds.
 *
 * Each task runs in a fiber with a team of its own, whose exchange pauses the fiber until all
 * busy fibers have reached one. Those then travel as a single exchange of the real team. All
 * runs in the calling thread, so tasks need no locks. */
#ifndef STEIN_TEAM_MULTIPLEXER_H
#define STEIN_TEAM_MULTIPLEXER_H

#include "src/team/team.h"

typedef struct Multiplexer Multiplexer;

/* Local. Borrows the team. All ranks must ask for the same number of fibers, at least 1. */
Multiplexer *multiplexer_create(Team *team, uint32_t fiber_count, Error *error);
void multiplexer_destroy(Multiplexer *multiplexer);

/* The team of a fiber: it lives as long as the multiplexer, and is collective only inside a task.
 */
Team *multiplexer_team(Multiplexer *multiplexer, uint32_t fiber);

/* Does its collective work in attempts on the fiber's team, and keeps its own outcome. */
typedef void (*MultiplexerTask)(void *context, uint32_t fiber, size_t task);

/* Collective. Runs tasks 0 to `task_count` - 1, each on the next free fiber, which is the same one
 * on every rank.  False only if the real team or this rank as
 * a whole fails; the tasks that had begun have then returned, and the rest have not run. */
bool multiplexer_run(Multiplexer *multiplexer, size_t task_count, MultiplexerTask run,
                     void *context, Error *error);

#endif
