#include "io/read/sniff/values.h"

#include "io/read/decimal.h"
#include "io/read/iri.h"

static bool is_value(Text cell) {
    return cell.length > 0 && !is_placeholder(cell, true);
}

size_t count_values(const Sample *sample, uint32_t column) {
    return count_cells(sample, sample->body, column, is_value);
}

bool all_values_are(const Sample *sample, uint32_t column, bool (*passes)(Text)) {
    size_t values = 0;
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        Text cell = cell_at(sample, row, column);
        if (!is_value(cell)) continue;
        if (!passes(cell)) return false;
        values++;
    }
    return values > 0;
}

bool is_count(Text cell) {
    return parse_count(cell, &(uint64_t){0});
}

bool is_fraction(Text cell) {
    Decimal value;
    return decimal_parse(without_minus(cell), 0, &value) == DECIMAL_OK && value.exponent < 0;
}

bool is_boolean(Text cell) {
    return place_among(cell, "true false yes no");
}

bool is_geometry(Text cell) {
    size_t letters = 0;
    while (letters < cell.length && is_letter(cell.bytes[letters]))
        letters++;
    bool is_shape = place_among(
        (Text){cell.bytes, letters},
        "point linestring polygon multipoint multilinestring multipolygon geometrycollection");
    return (is_shape && text_find(cell, '(') && text_closes_with(cell, ")")) ||
           starts_with_word(cell, "srid=") ||
           (cell.length > 40 && starts_with_word(cell, "010") &&
            starts_with_word(text_after(cell, 4), "0000")) ||
           (text_opens_with(cell, "{") && text_holds(cell, "coordinates"));
}

/* A data frame writes a column with gaps as 2008.0. */
static bool is_whole_between(Text cell, uint64_t least, uint64_t most) {
    uint64_t value;
    if (cell.length > 2 && text_equal(text_after(cell, cell.length - 2), text_of(".0")))
        cell.length -= 2;
    return parse_count(cell, &value) && value >= least && value <= most;
}

bool is_year(Text cell) {
    return is_whole_between(cell, 1900, 2035);
}

bool is_date_in_digits(Text cell) {
    uint64_t value;
    return cell.length == 8 && is_year((Text){cell.bytes, 4}) && parse_count(cell, &value) &&
           value / 100 % 100 - 1 < 12 && value % 100 - 1 < 31;
}

/* Seconds or milliseconds from 1990 to 2037. */
bool is_unix_time(Text cell) {
    const uint64_t least = 631152001, most = 2145916799;
    return is_whole_between(cell, least, most) || is_whole_between(cell, 1000 * least, 1000 * most);
}

bool is_point_in_time(Text cell) {
    size_t digits = 0;
    while (digits < cell.length && is_digit(cell.bytes[digits]))
        digits++;
    bool is_date = digits > 0 && digits <= 4 && cell.length >= 5 &&
                   text_opens_with(text_after(cell, digits), "-/:") &&
                   text_opens_with(text_after(cell, digits + 1), "0123456789");
    return is_date || is_year(cell) || is_unix_time(cell);
}

bool is_counter(const Sample *sample, uint32_t column) {
    uint64_t first = 0, value;
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        if (!parse_count(cell_at(sample, row, column), &value)) return false;
        if (row == sample->body) first = value;
        if (value != first + (row - sample->body)) return false;
    }
    return body_rows(sample) > 1 || first <= 1;
}

static bool is_one(Text cell) {
    return place_among(cell, "1 +1");
}

static bool is_zero(Text cell) {
    return is_word(cell, "0");
}

static bool is_minus_one(Text cell) {
    return is_word(cell, "-1");
}

bool is_flag(const Sample *sample, uint32_t column) {
    size_t ones = count_cells(sample, sample->body, column, is_one);
    size_t others = count_max(count_cells(sample, sample->body, column, is_zero),
                              count_cells(sample, sample->body, column, is_minus_one));
    return ones > 0 && others > 0 && ones + others == count_values(sample, column);
}

static int compare_hashes(const void *left, const void *right) {
    const uint64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

/* Sorts and drops repeats; returns how many are left. */
static size_t keep_distinct(uint64_t *hashes, size_t count) {
    size_t distinct = 0;
    qsort(hashes, count, sizeof *hashes, compare_hashes);
    for (size_t at = 0; at < count; at++)
        if (distinct == 0 || hashes[at] != hashes[distinct - 1]) hashes[distinct++] = hashes[at];
    return distinct;
}

static size_t hash_values(const Sample *sample, uint32_t column, uint64_t hashes[SAMPLE_ROWS]) {
    size_t count = 0;
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        Text cell = cell_at(sample, row, column);
        if (cell.length > 0 && !is_placeholder(cell, false)) hashes[count++] = name_hash(cell);
    }
    return keep_distinct(hashes, count);
}

size_t count_distinct_pairs(const Sample *sample, uint32_t first, uint32_t second) {
    uint64_t hashes[SAMPLE_ROWS];
    for (size_t row = sample->body; row < sample->rows.count; row++)
        hashes[row - sample->body] = scramble(name_hash(cell_at(sample, row, first))) +
                                     name_hash(cell_at(sample, row, second));
    return keep_distinct(hashes, body_rows(sample));
}

Overlap overlap_of(const Sample *sample, uint32_t first, uint32_t second) {
    uint64_t one[SAMPLE_ROWS], other[SAMPLE_ROWS];
    Overlap overlap = {{hash_values(sample, first, one), hash_values(sample, second, other)}, 0};
    for (size_t i = 0, j = 0; i < overlap.distinct[0] && j < overlap.distinct[1];) {
        int order = compare_hashes(&one[i], &other[j]);
        overlap.shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return overlap;
}
