#include "io/read/sniff/sample.h"

#include "io/read/decimal.h"

enum { SAMPLE_COLUMNS = 4096, COUNTED_WIDTHS = 64 };

bool is_number(Text cell) {
    Decimal ignored;
    return decimal_parse(cell, 0, &ignored) != DECIMAL_MALFORMED || decimal_evident_point(cell);
}

bool is_numeric(Text cell) {
    return is_number(cell) ||
           text_opens_with(text_after(without_minus(cell), text_opens_with(cell, "+$")),
                           "0123456789");
}

uint32_t usual_width(const Sample *sample, size_t from) {
    size_t rows[COUNTED_WIDTHS] = {0};
    uint32_t usual = 0;
    for (size_t at = from; at < sample->rows.count; at++) {
        uint32_t width = sample->rows.items[at].width;
        if (width < 2) continue;
        if (++rows[width % COUNTED_WIDTHS] > rows[usual % COUNTED_WIDTHS] || usual == 0)
            usual = width;
    }
    return usual;
}

size_t count_cells(const Sample *sample, size_t from, uint32_t column, bool (*passes)(Text)) {
    size_t count = 0;
    for (size_t row = from; row < sample->rows.count; row++)
        count += passes(cell_at(sample, row, column));
    return count;
}

uint32_t sample_width(const Sample *sample) {
    return sample->header.width > 0 ? sample->header.width + sample->unnamed
                                    : usual_width(sample, sample->body);
}

static bool is_filled(Text cell) {
    return cell.length > 0;
}

size_t count_filled(const Sample *sample, size_t from, uint32_t column) {
    return count_cells(sample, from, column, is_filled);
}

bool is_numeric_column(const Sample *sample, size_t from, uint32_t column) {
    return 2 * count_cells(sample, from, column, is_numeric) > count_filled(sample, from, column);
}

bool sample_split_row(Sample *sample, SampleRow *row, Punctuation punctuation, Error *error) {
    Fields fields = fields_of_row(row->text, punctuation);
    Field field;
    row->first = sample->cells.count;
    for (uint32_t column = 0; column < SAMPLE_COLUMNS && take_field(&fields, &field); column++) {
        bool beyond_ends = column >= 2 && !field.quoted;
        if (beyond_ends && fields.delimiter == ' ' && text_opens_with(field.text, "#")) break;
        /* networkx ends a row with a dictionary, which may hold the delimiter. */
        bool is_dictionary = beyond_ends && text_opens_with(field.text, "{") &&
                             text_closes_with(text_trim(row->text), "}");
        if (is_dictionary)
            field.text = text_trim(text_between(field.text.bytes, text_end(row->text)));
        if (!VECTOR_PUSH(&sample->cells, error, field.text)) return false;
        if (field.text.length > 0) row->width = column + 1;
        if (is_dictionary) break;
    }
    sample->cells.count = row->first + row->width;
    return true;
}

bool sample_split(Sample *sample, Sniffer *sniffer, char delimiter, size_t most_rows) {
    Dialect *dialect = sniffer->dialect;
    dialect->punctuation.delimiter = delimiter;
    SampleRow comment = {0};
    sample->delimiter = delimiter;
    sample->rows.count = sample->cells.count = 0;
    Text rest = sniffer->head;
    Record record;
    for (uint64_t line = 1;
         sample->rows.count < most_rows && take_record(&rest, dialect->punctuation, &record);
         line += record.lines) {
        SampleRow row = {.text = record.text, .line = line, .next_line = line + record.lines};
        if (line < dialect->first_line) continue;
        if (record.kind == RECORD_COMMENT && sample->rows.count == 0) comment = row;
        if (record.kind != RECORD_DATA) continue;
        if (!sample_split_row(sample, &row, dialect->punctuation, sniffer->error) ||
            (row.width > 0 && !VECTOR_PUSH(&sample->rows, sniffer->error, row)))
            return false;
    }
    while (text_opens_with(comment.text, "#% \t"))
        comment.text = text_after(comment.text, 1);
    sample->comment = comment;
    return comment.text.length == 0 ||
           sample_split_row(sample, &sample->comment, dialect->punctuation, sniffer->error);
}

void sample_free(Sample *sample) {
    VECTOR_FREE(&sample->rows);
    VECTOR_FREE(&sample->cells);
}

void describe_delimiter(Sniffer *sniffer, const char *what) {
    char delimiter = sniffer->dialect->punctuation.delimiter;
    const char *name = delimiter == ' '    ? "blanks"
                       : delimiter == '\t' ? "tabs"
                       : delimiter == ','  ? "commas"
                       : delimiter == ';'  ? "semicolons"
                                           : (char[]){'\'', delimiter, '\'', '\0'};
    if (delimiter == '\n')
        describe(sniffer, "%s, one a line", what);
    else
        describe(sniffer, "%s separated by %s", what, name);
}

void describe_column(const Sample *sample, Sniffer *sniffer, const char *lead, uint32_t column) {
    Text name = column_name(sample, column);
    describe(sniffer, "%s %u", lead, column + 1);
    if (name.length > 0) describe(sniffer, " (%s)", EXCERPT(name));
}
