#include "io/write/named_values.h"

#include "io/write/escape.h"

enum { NAME_COLUMN = 18, PLAIN_BYTES = 1024 };

void append_value_name(TextBuffer *buffer, const char *name) {
    size_t start = buffer->text.count;
    append_string(buffer, name);
    append_string(buffer, " ");
    append_padding(buffer, start, NAME_COLUMN);
}

static void put_lines(TextBuffer *buffer, const NamedValue *values, size_t count) {
    for (const NamedValue *value = values; value < values + count; value++) {
        append_value_name(buffer, value->name);
        if (value->text) {
            append_visible(buffer, text_of(value->text));
        } else {
            append_number(buffer, value->number);
        }
        if (value->is_size && value->number >= PLAIN_BYTES) {
            char size[SIZE_TEXT_SIZE];
            append_string(buffer, " (");
            append_string(buffer, size_text((double)value->number, size));
            append_string(buffer, ")");
        }
        append_string(buffer, "\n");
    }
}

void append_json_members(TextBuffer *buffer, const NamedValue *values, size_t count) {
    for (const NamedValue *value = values; value < values + count; value++) {
        if (value > values) append_string(buffer, ",");
        append_json(buffer, text_of(value->name));
        append_string(buffer, ":");
        if (value->text) {
            append_json(buffer, text_of(value->text));
        } else {
            append_number(buffer, value->number);
        }
    }
}

void append_values_as_json(TextBuffer *buffer, const NamedValue *values, size_t count) {
    append_string(buffer, "{");
    append_json_members(buffer, values, count);
    append_string(buffer, "}");
}

void append_values(TextBuffer *buffer, bool json, const NamedValue *values, size_t count) {
    (json ? append_values_as_json : put_lines)(buffer, values, count);
    if (json) append_string(buffer, "\n");
}
