/* The message that says which terminals lie apart. */
#ifndef STEIN_WRITE_DISCONNECTED_H
#define STEIN_WRITE_DISCONNECTED_H

#include "io/question/resolve.h"

/* Gives `problem` that message, and the kind ERROR_NONE. `sides` is that of the Answer. False, with
 * another Error there, if memory runs out. */
bool explain_disconnected(const Resolution *resolution, const Indices *sides, Error *problem);

#endif
