/* The formats in which an answer can be written. A new one is a function, a name and a Writer. */
#ifndef STEIN_WRITE_FORMATS_H
#define STEIN_WRITE_FORMATS_H

#include "io/write/result.h"
#include "io/write/text_buffer.h"

typedef enum {
    OUTPUT_TEXT,
    OUTPUT_JSON,
    OUTPUT_CSV,
    OUTPUT_DOT,
    OUTPUT_NTRIPLES,
    OUTPUT_PACE,
    OUTPUT_GRAPHML,
    OUTPUT_FORMAT_COUNT,
} OutputFormat;

/* What holds for all answers of one output. */
typedef struct {
    bool has_prizes;
} Document;

/* False, with the buffer's Error, if the format cannot hold these trees. */
typedef bool WriteAnswer(TextBuffer *buffer, const Document *document, const Result *result);
typedef void WriteHeading(TextBuffer *buffer, const Document *document);

typedef struct {
    WriteAnswer *write;
    bool states_problems;  /* a reader of the output sees why there is no tree */
    WriteHeading *heading; /* stands once, before all answers; may be NULL */
    const char *ending;    /* stands after them; may be NULL */
} Writer;

extern const char *const OUTPUT_FORMAT_NAMES[OUTPUT_FORMAT_COUNT + 1]; /* ends with NULL */
extern const Writer WRITERS[OUTPUT_FORMAT_COUNT];

WriteAnswer write_text, write_json, write_csv, write_dot, write_ntriples, write_pace, write_graphml;
WriteHeading write_csv_heading, write_graphml_heading;

#endif
