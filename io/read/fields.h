/* Splits a table into records and fields, quoted as in RFC 4180, without copying. A quote that does
 * not wrap a whole field is an ordinary character, since most TSV files and edge lists know nothing
 * of quoting. */
#ifndef STEIN_READ_FIELDS_H
#define STEIN_READ_FIELDS_H

#include "io/read/scan.h"

typedef struct {
    char delimiter;        /* ' ' stands for any run of blanks; then no field spans lines */
    bool marks_open_names; /* "#tag" is data, and only "# text" a comment */
} Punctuation;

typedef enum {
    RECORD_DATA,
    RECORD_BLANK,
    RECORD_COMMENT,
    RECORD_BAD_QUOTE, /* a quote is not closed where a field ends */
} RecordKind;

typedef struct {
    Text text; /* without the last line feed */
    RecordKind kind;
    size_t lines;
    bool undecided; /* a quote is open at the end of the text, so more text could change it */
} Record;

/* Removes the record from `rest`; false if that is empty. */
bool take_record(Text *rest, Punctuation punctuation, Record *record);

/* The length of the records at the start of `text` that more text could not change. */
size_t whole_records(Text text, Punctuation punctuation);

typedef struct {
    Text text; /* without its quotes, or the blanks around it */
    bool quoted;
} Field;

typedef struct {
    Text rest;
    char delimiter;
    bool ended;
} Fields;

static inline Fields fields_of(Text record, char delimiter) {
    return (Fields){.rest = record, .delimiter = delimiter};
}

bool take_field(Fields *fields, Field *field);

/* Such as #N/A. It is neither a comment nor a name, which would join unrelated rows. */
bool is_spreadsheet_error(Text field);

/* Halves doubled quotes in place, so the field must lie in writable memory. */
Text field_unquote(Field field);

#endif
