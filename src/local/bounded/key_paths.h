/* A key vertex of a tree is a terminal or a fork, and a key path runs from one to the next. */
#ifndef STEIN_BOUNDED_KEY_PATHS_H
#define STEIN_BOUNDED_KEY_PATHS_H

#include "src/local/bounded/span.h"

/* One pass over the workshop's tree. It takes out each key path, and each fork that is no terminal
 * with its key paths, and keeps the change if shortest paths rejoin the parts for less. */
bool exchange_key_paths(Workshop *shop);

#endif
