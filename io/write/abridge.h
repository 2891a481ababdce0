/* Long texts, cut down to a line for people. */
#ifndef STEIN_WRITE_ABRIDGE_H
#define STEIN_WRITE_ABRIDGE_H

#include "io/write/text_buffer.h"

/* The start of a text. */
void append_abridged(TextBuffer *buffer, Text text);
/* The part of a text around the first match of a keyword. */
void append_abridged_match(TextBuffer *buffer, Text text, Text keyword);

#endif
