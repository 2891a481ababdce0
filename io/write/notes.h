/* What a person should know about one answer, beyond the tree. */
#ifndef STEIN_WRITE_NOTES_H
#define STEIN_WRITE_NOTES_H

#include "io/write/result.h"
#include "src/base/reporter.h"

/* Local. */
void warn_of_rounding(const Reporter *reporter, int exponent);

/* Collective, for a result with a tree. Reports rounding, unknown names, labels that several
 * vertices bear, and, unless the search took the `best_match`, a mention that stands in for the
 * vertex that it mentions. */
bool report_notes(const Result *result, const Resolution *resolution, Names *names, bool best_match,
                  const Reporter *reporter, Error *error);

#endif
