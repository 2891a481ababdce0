/* Coroutines: a function that runs on a stack of its own in the calling thread, and can pause. It
 * starts with its caller's memory limit, and keeps its own from then on.
 *
 * A thread for each would cost 70 MiB of address space with its malloc arena, and a trip through
 * the scheduler for each switch. */
#ifndef STEIN_TEAM_FIBER_H
#define STEIN_TEAM_FIBER_H

#include "src/base/error.h"

typedef struct Fiber Fiber;
typedef void (*FiberBody)(void *argument);

Fiber *fiber_create(FiberBody body, void *argument, Error *error);
/* It must not be paused. May be NULL. */
void fiber_destroy(Fiber *fiber);

/* Starts the body, or goes on where it paused. True if it has paused again; false if it has
 * returned, and then the next call starts it anew. */
bool fiber_resume(Fiber *fiber);
/* For the body: returns to the caller of fiber_resume. */
void fiber_pause(Fiber *fiber);

#endif
