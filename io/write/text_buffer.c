#include "io/write/text_buffer.h"

#include <errno.h>

enum { NANOSECONDS = 1000000000 };

void append_number(TextBuffer *buffer, uint64_t number) {
    char digits[NUMBER_DIGITS];
    append_text(buffer, text_of_number(number, digits));
}

void append_cost(TextBuffer *buffer, const WeightScale *scale, Cost cost) {
    char text[COST_TEXT_SIZE];
    append_string(buffer, cost_text(scale, cost, text));
}

void append_amount(TextBuffer *buffer, Amount amount, int exponent) {
    char text[COST_TEXT_SIZE];
    append_string(buffer, amount_text(amount, exponent, text));
}

void append_seconds(TextBuffer *buffer, double seconds) {
    uint64_t nanoseconds = (uint64_t)(seconds * NANOSECONDS);
    append_number(buffer, nanoseconds / NANOSECONDS);
    append_string(buffer, ".");
    /* A leading 1, which is dropped, keeps the zeros after the point. */
    char digits[NUMBER_DIGITS];
    append_text(buffer,
                text_after(text_of_number(NANOSECONDS + nanoseconds % NANOSECONDS, digits), 1));
}

void append_count(TextBuffer *buffer, uint64_t count, const char *one, const char *several) {
    append_number(buffer, count);
    append_string(buffer, " ");
    append_string(buffer, plural(count, one, several));
}

void append_padding(TextBuffer *buffer, size_t start, size_t width) {
    for (size_t used = buffer->text.count - start; used < width; used++)
        append_string(buffer, " ");
}

bool text_buffer_flush(TextBuffer *buffer, FILE *out) {
    Text text = text_in(&buffer->text);
    buffer->text.count = 0;
    if (buffer->failed) return false;
    if (!out) return FAIL(buffer->error, ERROR_INPUT, "rank 0 was given no stream to write to");
    return (fwrite(text.bytes, 1, text.length, out) == text.length && fflush(out) == 0) ||
           FAIL(buffer->error, ERROR_SYSTEM, "cannot write the output: %s", strerror(errno));
}

void text_buffer_free(TextBuffer *buffer) {
    VECTOR_FREE(&buffer->text);
}
