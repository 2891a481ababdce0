/* The lines that sum up a tree, or say why there is none. */
#ifndef STEIN_WRITE_CAPTION_H
#define STEIN_WRITE_CAPTION_H

#include "io/write/result.h"
#include "io/write/text_buffer.h"

/* Such as "tree 2: optimal, cost 3.5, 2 edges". It needs no escaping in any format. */
void append_caption(TextBuffer *buffer, const Result *result, size_t tree);

/* A line for the missed prizes and one for the unknown names, if there are any. Each starts with
 * `mark`, and lists at most `most` names. */
void append_omissions(TextBuffer *buffer, const Result *result, size_t tree, const char *mark,
                      size_t most);

/* A whole line that starts with `mark`. */
void append_problem(TextBuffer *buffer, const Result *result, const char *mark);

#endif
