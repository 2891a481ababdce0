/* Finds out whether a number is an id in two spaces, as that of a user and of a movie. Only then
 * need the vertices be named user:5 and movie:5. Each id is sent to the rank that its hash picks,
 * so a rank holds O(ids / ranks), and the answer does not depend on the number of ranks. */
#ifndef STEIN_READ_SHARED_IDS_H
#define STEIN_READ_SHARED_IDS_H

#include "mpi/read/inputs.h"

/* Collective. Unless a sample has shown a shared id, reads the files whose spaces are kept apart up
 * to the first one. If there is none, their vertices go by their numbers. Spaces stay apart if one
 * of those files is a pipe, which cannot be read twice. */
bool keep_spaces_apart_if_needed(Inputs *inputs, Error *error);

#endif
