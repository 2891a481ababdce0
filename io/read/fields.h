/* Splits a table into records and fields, quoted as in RFC 4180, without copying. A quote that does
 * not wrap a whole field is an ordinary character, since most TSV files and edge lists know nothing
 * of quoting. */
#ifndef STEIN_READ_FIELDS_H
#define STEIN_READ_FIELDS_H

#include "io/read/scan.h"

typedef struct {
    char delimiter;        /* ' ' stands for any run of blanks; then no field spans lines */
    bool marks_open_names; /* "#tag" is data, and only "# text" a comment */
    bool tuples;           /* "(1, 2)" is one field, as networkx writes the vertices of a grid */
    bool tntp;             /* '~' opens a comment, and ';' ends a row */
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
    bool tuples, ended;
} Fields;

static inline Fields fields_of(Text record, char delimiter) {
    return (Fields){.rest = record, .delimiter = delimiter};
}

static inline Fields fields_of_row(Text record, Punctuation punctuation) {
    return (Fields){
        .rest = record, .delimiter = punctuation.delimiter, .tuples = punctuation.tuples};
}

bool take_field(Fields *fields, Field *field);

/* Such as #N/A. It is neither a comment nor a name, which would join unrelated rows. */
bool is_spreadsheet_error(Text field);

/* Whether the text stands for a missing value: "-", "\N" or "N/A", and with `words` also NA, NULL,
 * None and the like, which could be names. */
bool is_placeholder(Text field, bool words);

/* Where the bracket that opens `text` closes; NULL if it does not. Brackets in quotes do not count.
 */
const char *find_closing_bracket(Text text);

/* Takes the next key and value from the inside of a dictionary as Python or JSON writes it. Both
 * come without quotes, and np.float64(2.5) as 2.5. */
bool take_attribute(Text *rest, Text *key, Text *value);

/* Halves doubled quotes in place, so the field must lie in writable memory. */
Text field_unquote(Field field);

#endif
