/* The first rows of a table, split into cells. Every guess about the table is made from these, so
 * guessing takes a time that does not grow with the file. */
#ifndef STEIN_READ_SAMPLE_H
#define STEIN_READ_SAMPLE_H

#include "io/read/sniff/sniffer.h"

typedef struct {
    Text text;
    uint64_t line, next_line;
    size_t first;   /* in `cells` */
    uint32_t width; /* up to the last cell that is not empty */
} SampleRow;

/* Empty when zeroed. Rows are neither blank nor comments. */
typedef struct {
    VECTOR(SampleRow) rows;
    VECTOR(Text) cells;
    SampleRow comment; /* the last one above the rows, without its mark; it may name the columns */
    SampleRow header;  /* of width 0 if there is none */
    uint32_t unnamed;  /* columns before the header's first cell */
    char delimiter;
    bool of_attributes; /* the columns are the keys of edges' attributes, and hold no ends */
    size_t body;        /* the first row of data */
} Sample;

enum { SAMPLE_ROWS = 1000 };

/* Sets the dialect's delimiter, and replaces the rows by those of the head from its first line on.
 */
bool sample_split(Sample *sample, Sniffer *sniffer, char delimiter, size_t most_rows);
/* Adds the cells of a row's text. */
bool sample_split_row(Sample *sample, SampleRow *row, Punctuation punctuation, Error *error);
void sample_free(Sample *sample);

static inline Text cell_of(const Sample *sample, const SampleRow *row, uint32_t column) {
    return column < row->width ? sample->cells.items[row->first + column] : text_of("");
}

static inline Text cell_at(const Sample *sample, size_t row, uint32_t column) {
    return cell_of(sample, &sample->rows.items[row], column);
}

static inline Text column_name(const Sample *sample, uint32_t column) {
    return cell_of(sample, &sample->header, column - sample->unnamed);
}

bool is_number(Text cell);
/* A number, or what was surely meant as one: "1,234.5", "5 km", "$3". */
bool is_numeric(Text cell);

/* Over the rows from `from` on: the most frequent width, and how many cells of a column pass. */
uint32_t usual_width(const Sample *sample, size_t from);
size_t count_cells(const Sample *sample, size_t from, uint32_t column, bool (*passes)(Text));
size_t count_filled(const Sample *sample, size_t from, uint32_t column);
/* By the header, or else by the body. */
uint32_t sample_width(const Sample *sample);
/* Whether most cells of a column are numeric. */
bool is_numeric_column(const Sample *sample, size_t from, uint32_t column);

/* These add to the dialect's description: "WHAT separated by tabs", and "LEAD 3 (name)". */
void describe_delimiter(Sniffer *sniffer, const char *what);
void describe_column(const Sample *sample, Sniffer *sniffer, const char *lead, uint32_t column);

#endif
