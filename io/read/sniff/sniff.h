/* Detects a file's dialect from its first 64 KiB and the options. It reads further only to get past
 * comments. */
#ifndef STEIN_READ_SNIFF_H
#define STEIN_READ_SNIFF_H

#include "io/read/check_options.h"
#include "io/read/input.h"

typedef enum { CONTENTS_GRAPH, CONTENTS_LABELS, CONTENTS_TERMINALS, CONTENTS_PRIZES } Contents;

/* Takes nothing from the input, which has just been opened. */
bool sniff_contents(Input *input, Contents contents, const ReadOptions *options, Dialect *dialect,
                    Error *error);

static inline bool sniff(Input *input, bool labels, const ReadOptions *options, Dialect *dialect,
                         Error *error) {
    return sniff_contents(input, labels ? CONTENTS_LABELS : CONTENTS_GRAPH, options, dialect,
                          error);
}

#endif
