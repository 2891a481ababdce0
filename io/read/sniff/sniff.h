/* Works out a file's dialect from its first lines and the options. */
#ifndef STEIN_READ_SNIFF_H
#define STEIN_READ_SNIFF_H

#include "io/read/check_options.h"
#include "io/read/input.h"

/* Takes nothing from the input, which has just been opened. `labels` says that it is a label table.
 */
bool sniff(Input *input, bool labels, const ReadOptions *options, Dialect *dialect, Error *error);

#endif
