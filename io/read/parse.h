/* Runs the parser of a file's format over its chunks, and checks the counts that its header
 * declared. Time is linear in the file; memory is a chunk's, unless the format's own header says
 * more. */
#ifndef STEIN_READ_PARSE_H
#define STEIN_READ_PARSE_H

#include "io/read/reading.h"

/* The lines in some chunks, and the METIS comments among them. Summed over the chunks before a
 * given one, it tells a rank the number of its first line and vertex. */
typedef struct {
    uint64_t lines, comments;
} Extent;

Extent extent_of(const Dialect *dialect, const Buffer *chunk);

static inline Extent extent_add(Extent a, Extent b) {
    return (Extent){a.lines + b.lines, a.comments + b.comments};
}

/* The caller has filled `reading`, but for its state. Call parse_end after a failure too. */
bool parse_begin(Reading *reading);
/* Overwrites the chunk, which lies `before` into its file. */
bool parse_chunk(Reading *reading, Buffer *chunk, Extent before);
/* After the last chunk, with the tally of the whole file: fails if it holds less than it declared.
 */
bool parse_finish(Reading *reading);
/* After parse_finish, for as long as it says that there is more. */
bool parse_flush(Reading *reading, bool *more);
void parse_end(Reading *reading);

void tally_add(Tally *sum, const Tally *part);

/* Takes everything, and keeps nothing. */
const GraphSink *discarding_sink(void);

#endif
