/* The two ways in which ranks divide the reading. Both are collective, go in rounds that end in the
 * sink's `synchronize`, and leave each file's tally on all ranks. Both fail with the first fault in
 * the order of files and lines, so the message does not depend on the number of ranks. */
#ifndef STEIN_READ_ROUNDS_H
#define STEIN_READ_ROUNDS_H

#include "mpi/read/inputs.h"
#include "src/base/reporter.h"

#include <inttypes.h>

/* All ranks parse one file, whose format is divisible: by byte range if it is seekable, and else as
 * rank 0 deals it out. */
bool read_together(Inputs *inputs, size_t file, const GraphSink *sink, const Reporter *reporter,
                   Error *error);

/* Each of the files from `first` to before `end` is parsed by one rank. */
bool read_apart(Inputs *inputs, size_t first, size_t end, const GraphSink *sink,
                const Reporter *reporter, Error *error);

/* The same files, each in the way that suits it. */
bool read_files(Inputs *inputs, size_t first, size_t end, const GraphSink *sink,
                const Reporter *reporter, Error *error);

static inline void report_lines(const Reporter *reporter, uint64_t before, uint64_t after) {
    enum { MILLION = 1000000, STEP = 2 * MILLION };
    if (after / STEP > before / STEP)
        report(reporter, REPORT_PROGRESS, "read %" PRIu64 " million lines", after / MILLION);
}

#endif
