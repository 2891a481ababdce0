/* Saves a build between its phases, and takes it up again. A checkpoint is a stored index in the
 * work directory, with the arrays and facts that the build had then. */
#ifndef STEIN_BUILD_CHECKPOINT_H
#define STEIN_BUILD_CHECKPOINT_H

#include "mpi/build/options.h"
#include "mpi/store/save.h"
#include "mpi/store/store.h"

typedef enum { PHASE_READ, PHASE_ORDER, PHASE_DECOMPOSE, PHASE_SETS, PHASE_COUNT } Phase;

const char *phase_name(Phase phase);

typedef struct {
    Saver *saver;                /* borrowed */
    const BuildOptions *options; /* borrowed */
    /* The last checkpoint. Names and keywords, which no later phase needs, stay mapped from it, so
     * that they take no memory. */
    Store *held;
    double since; /* when the work that is not yet saved began */
    bool given_up;
} Checkpoints;

/* All that take an Error are collective, and succeed or fail on all ranks. */

/* If the work directory has a sound checkpoint of this build, makes `index` from it and advances
 * `next`. Otherwise says why not, and leaves both alone. */
bool checkpoint_restore(Checkpoints *checkpoints, Index *index, Phase *next, Error *error);

/* Saves the build after `phase`, if it may be resumed, has much to lose or is short of memory. A
 * checkpoint that cannot be written is only a warning. */
bool checkpoint_offer(Checkpoints *checkpoints, Index *index, Phase phase, Error *error);

/* Must come before the arrays that stayed mapped are written anywhere. */
bool checkpoint_check_held(const Checkpoints *checkpoints, Error *error);

#endif
