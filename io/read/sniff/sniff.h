/* Detects a file's dialect from its first 64 KiB and the options. It reads further only to get past
 * comments. */
#ifndef STEIN_READ_SNIFF_H
#define STEIN_READ_SNIFF_H

#include "io/read/input.h"
#include "io/read/options.h"

typedef enum { CONTENTS_GRAPH, CONTENTS_LABELS, CONTENTS_TERMINALS, CONTENTS_PRIZES } Contents;

/* Takes nothing from the input, which has just been opened. */
bool sniff(Input *input, Contents contents, const ReadOptions *options, Dialect *dialect,
           Error *error);

#endif
