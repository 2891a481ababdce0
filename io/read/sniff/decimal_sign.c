#include "io/read/sniff/decimal_sign.h"

#include "io/read/decimal.h"

static bool has_decimal_comma(Text cell) {
    return text_find(cell, ',') &&
           decimal_parse(without_minus(cell), ',', &(Decimal){0}) != DECIMAL_MALFORMED;
}

static bool has_point(Text cell) {
    return text_find(cell, '.') != NULL;
}

/* As the marks of 1,234 and of 1.234 may. */
static bool comma_may_mark_thousands(Text cell) {
    return has_decimal_comma(cell) &&
           decimal_parse_grouped(without_minus(cell), '.', &(Decimal){0}) == DECIMAL_OK;
}

static bool point_may_mark_thousands(Text cell) {
    return has_point(cell) && !text_find(cell, ',') &&
           decimal_parse_grouped(without_minus(cell), ',', &(Decimal){0}) == DECIMAL_OK;
}

static bool proves_point(Text cell) {
    return decimal_evident_point(cell) == '.';
}

static bool proves_comma(Text cell) {
    return decimal_evident_point(cell) == ',';
}

void choose_point(const Sample *sample, Sniffer *sniffer, uint32_t column) {
    Dialect *dialect = sniffer->dialect;
    size_t body = sample->body;
    Text option = option_text(sniffer->options->decimal);
    bool is_point = count_cells(sample, body, column, proves_point) > 0;
    bool is_comma = count_cells(sample, body, column, proves_comma) > 0;
    if (option.length > 0) {
        is_comma = is_word(option, "comma");
        is_point = !is_comma;
    }
    dialect->grouped_digits = is_point != is_comma;
    dialect->point = is_comma && !is_point ? ',' : '.';
    size_t doubtful_commas = count_cells(sample, body, column, comma_may_mark_thousands);
    /* Once 1.234 has been read one way, a later 1.234,5 must not be read the other way. */
    dialect->point_is_final = option.length > 0 || doubtful_commas > 0 ||
                              count_cells(sample, body, column, point_may_mark_thousands) > 0;
    if (is_point || is_comma) return;
    size_t commas = count_cells(sample, body, column, has_decimal_comma);
    size_t points = count_cells(sample, body, column, has_point);
    /* Spreadsheets separate by semicolons just where the comma is the decimal sign. Elsewhere a
     * comma that could mark thousands is left to fail on its line, which names --decimal. */
    bool semicolons = dialect->punctuation.delimiter == ';';
    if (semicolons && commas + points == 0) dialect->point = 0;
    if (commas > (semicolons ? 0 : doubtful_commas) && commas >= points) dialect->point = ',';
}
