/* The lock that tells a live build from a dead one: a file in the build's work directory.
 *
 * A network filesystem may keep the lock of a node that has died. So the file says who holds it.
 * The user may remove it, and a requeued Slurm job ignores the lock of its own earlier run. Either
 * is safe even if the holder lives: see staging.h. */
#ifndef STEIN_STORE_BUILD_LOCK_H
#define STEIN_STORE_BUILD_LOCK_H

#include "io/store/files.h"

#define LOCK_FILE "lock"

enum { HOLDER_SIZE = 256 };

typedef struct {
    Path file;
    char description[HOLDER_SIZE + 3]; /* " (process 12 on node7)", or empty */
} LockHolder;

/* Returns the descriptor that holds the lock until it is closed; negative on failure. */
int build_lock_take(const char *work, Error *error);

/* False also where the filesystem has no locks. */
bool build_lock_is_held(const char *work, LockHolder *holder);

#endif
