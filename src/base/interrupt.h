/* Lets another thread, or a signal handler, stop what the calling thread is doing.
 *
 * Once the flag that a thread watches is raised, every allocation and every collective of that
 * thread fails, and every deadline counts as passed. So any code that handles those stops soon, and
 * needs no check of its own. A check is two loads. */
#ifndef STEIN_BASE_INTERRUPT_H
#define STEIN_BASE_INTERRUPT_H

#include "src/base/error.h"

#include <stdatomic.h>
#include <stddef.h>

/* The flag that this thread watches; NULL, as in a new thread, for none. */
extern _Thread_local const atomic_bool *interrupt_flag;

static inline bool is_interrupted(void) {
    return interrupt_flag && atomic_load_explicit(interrupt_flag, memory_order_relaxed);
}

/* Fails once the flag is raised, with a kind of Error that no caller tries to overcome. */
static inline bool interrupt_check(Error *error) {
    return !is_interrupted() || FAIL(error, ERROR_SYSTEM, "the call was interrupted");
}

#endif
