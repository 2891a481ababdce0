/* Named figures, as aligned lines for people or as one JSON object. */
#ifndef STEIN_WRITE_NAMED_VALUES_H
#define STEIN_WRITE_NAMED_VALUES_H

#include "io/write/text_buffer.h"

typedef struct {
    const char *name;
    uint64_t number;
    bool is_size;     /* people also see it as "1.5 GiB" */
    const char *text; /* in place of the number, unless NULL */
} NamedValue;

/* Whole lines. */
void append_values(TextBuffer *buffer, bool json, const NamedValue *values, size_t count);
/* With its braces, and no newline. */
void append_values_as_json(TextBuffer *buffer, const NamedValue *values, size_t count);
/* The same without the braces. */
void append_json_members(TextBuffer *buffer, const NamedValue *values, size_t count);
/* What a line for people begins with. */
void append_value_name(TextBuffer *buffer, const char *name);

#endif
