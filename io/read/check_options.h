/* Refuses values of the reading options that no file could make sense of. */
#ifndef STEIN_READ_CHECK_OPTIONS_H
#define STEIN_READ_CHECK_OPTIONS_H

#include "io/read/options.h"
#include "src/base/error.h"

/* Reading a graph begins with this check. */
bool check_read_options(const ReadOptions *options, Error *error);

#endif
