/* Text that is being put together. A failure sticks, so a writer checks once, at its end. */
#ifndef STEIN_WRITE_TEXT_BUFFER_H
#define STEIN_WRITE_TEXT_BUFFER_H

#include "src/base/text_list.h"
#include "src/index/names/cost_text.h"

#include <stdio.h>

typedef struct {
    Buffer text;
    Error *error; /* borrowed; filled when `failed` is set */
    bool failed;
} TextBuffer;

static inline void append_text(TextBuffer *buffer, Text text) {
    char *end = buffer_extend(&buffer->text, text.length, buffer->error);
    if (!end) {
        buffer->failed = true;
    } else if (text.length) {
        memcpy(end, text.bytes, text.length);
    }
}

static inline void append_string(TextBuffer *buffer, const char *string) {
    append_text(buffer, text_of(string));
}

void append_number(TextBuffer *buffer, uint64_t number);
void append_cost(TextBuffer *buffer, const WeightScale *scale, Cost cost);
void append_amount(TextBuffer *buffer, Amount amount, int exponent);
/* To the nanosecond, and with a point whatever the locale. */
void append_seconds(TextBuffer *buffer, double seconds);
/* Such as "1 edge" and "2 edges". */
void append_count(TextBuffer *buffer, uint64_t count, const char *one, const char *several);
/* Adds blanks until `width` bytes follow position `start`. */
void append_padding(TextBuffer *buffer, size_t start, size_t width);

/* Writes, flushes and empties the buffer; false also if it had failed. */
bool text_buffer_flush(TextBuffer *buffer, FILE *out);
void text_buffer_free(TextBuffer *buffer);

#endif
