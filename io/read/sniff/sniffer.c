#include "io/read/sniff/sniffer.h"

#include <stdarg.h>
#include <stdio.h>

Text option_text(const char *value) {
    return text_of(!value || is_word(text_of(value), "auto") ? "" : value);
}

char delimiter_named(Text option) {
    if (place_among(option, "tab \\t")) return '\t';
    return (char)(is_word(option, "space") ? ' ' : option.bytes[0]);
}

static Text take_extension(Text *name) {
    const char *dot = memrchr(name->bytes, '.', name->length);
    if (!dot) return text_of("");
    Text extension = text_between(dot + 1, text_end(*name));
    *name = text_between(name->bytes, dot);
    return extension;
}

bool has_extension(const Sniffer *sniffer, const char *extensions) {
    Text name = text_of(sniffer->name), extension = take_extension(&name);
    if (place_among(extension, "gz zst bz2 xz")) extension = take_extension(&name);
    return place_among(extension, extensions) > 0;
}

__attribute__((format(printf, 2, 0))) static void append(char text[DESCRIPTION_SIZE],
                                                         const char *format, va_list arguments) {
    size_t length = strlen(text);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): a known false alarm of clang-tidy 14 */
    vsnprintf(text + length, DESCRIPTION_SIZE - length, format, arguments);
}

void describe(Sniffer *sniffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(sniffer->dialect->description, format, arguments);
    va_end(arguments);
}

void warn(Sniffer *sniffer, const char *format, ...) {
    char *text = sniffer->dialect->warning;
    size_t length = strlen(text);
    if (length > 0) snprintf(text + length, DESCRIPTION_SIZE - length, "; also, ");
    va_list arguments;
    va_start(arguments, format);
    append(text, format, arguments);
    va_end(arguments);
}

bool take_content(Text *rest, const char *comment_marks, Text *line, uint64_t *number) {
    while (take_line(rest, line)) {
        ++*number;
        *line = text_trim(*line);
        if (line->length > 0 && !text_opens_with(*line, comment_marks)) return true;
    }
    return false;
}
