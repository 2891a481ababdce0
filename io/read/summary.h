/* The notes and warnings on a file that has been read: what it was taken for, what it held, and
 * what was left out. */
#ifndef STEIN_READ_SUMMARY_H
#define STEIN_READ_SUMMARY_H

#include "io/read/reading.h"
#include "src/base/reporter.h"

void report_file(const Reporter *reporter, const char *name, const Dialect *dialect,
                 const Tally *tally);

/* Names the files of directories and archives that were not read. */
void report_left_out(const Reporter *reporter, const TextList *paths);

#endif
