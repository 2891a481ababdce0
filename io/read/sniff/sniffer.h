/* The state of a detection, which all its rules share: the start of the file, the options, and the
 * dialect that they fill in. */
#ifndef STEIN_READ_SNIFFER_H
#define STEIN_READ_SNIFFER_H

#include "io/read/dialect.h"
#include "io/read/options.h"

typedef struct {
    const char *name;
    Text head;     /* whole lines of UTF-8 */
    bool complete; /* the head is all of the file */
    const ReadOptions *options;
    Dialect *dialect;
    Error *error;
} Sniffer;

/* An option's value, empty if it is absent or "auto". */
Text option_text(const char *value);
/* What a value of --delimiter, which is not empty, stands for. */
char delimiter_named(Text option);

static inline bool format_is_among(const Sniffer *sniffer, const char *names) {
    return place_among(option_text(sniffer->options->format), names) > 0;
}

/* Whether the name ends in one of these extensions, before that of an archive. */
bool has_extension(const Sniffer *sniffer, const char *extensions);

/* These add to the dialect's description, and to its warning. */
void describe(Sniffer *sniffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void warn(Sniffer *sniffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Takes the next line that is not blank and does not begin with one of `comment_marks`, trimmed.
 * Adds to `*number` the lines taken. */
bool take_content(Text *rest, const char *comment_marks, Text *line, uint64_t *number);

#endif
