/* Messages name options and commands as the command line does. This rewords them as they leave the
 * library, for a caller who has none:
 *
 *     flags       raise --memory               use --method bounded            use --force
 *     library     raise the option "memory"    use "method" = "bounded"        use "force" = "yes"
 *     keywords    raise `memory`               use method="bounded"            use force=True */
#ifndef STEIN_API_WORDING_H
#define STEIN_API_WORDING_H

#include "mpi/api/options.h"

enum { LONGEST_MESSAGE = 2048 };

/* In place. The result is cut to `size` bytes, at most LONGEST_MESSAGE, with its terminator.
 * Rewording it again changes nothing. */
void reword_message(Wording wording, char *message, size_t size);

#endif
