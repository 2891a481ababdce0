/* A line of a batch, in one of three forms:
 *
 *     a b,c                       words between blanks; in a search, quotes join them
 *     ["a", ["b", "c"]]           a JSON array of names and arrays of names
 *     {"terminals": ["a"], "prizes": {"b": 2.5}, "avoid": ["c"]}
 *
 * In a search, the object has "keywords" in place of "terminals". */
#ifndef STEIN_QUESTION_BATCH_LINE_H
#define STEIN_QUESTION_BATCH_LINE_H

#include "io/question/question.h"

/* Replaces the question. The line is UTF-8. */
bool parse_batch_line(Question *question, bool search, Text line, Error *error);

#endif
