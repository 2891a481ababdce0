#include "io/read/sniff/end_names.h"

#include "io/read/sniff/values.h"
#include "io/read/sniff/vocabulary.h"

#include <stdio.h>

static bool is_count_with_point(Text cell) {
    return cell.length > 2 && text_equal(text_after(cell, cell.length - 2), text_of(".0")) &&
           is_count((Text){cell.bytes, cell.length - 2});
}

/* A data frame turns a column of whole numbers into floats once it has had a gap. */
static void warn_of_floats(const Sample *sample, Sniffer *sniffer, const uint32_t ends[2]) {
    for (size_t at = 0; at < 2; at++)
        if (all_values_are(sample, ends[at], is_count_with_point) &&
            all_values_are(sample, ends[1 - at], is_count))
            warn(sniffer,
                 "column %u has names such as '%s', and column %u has them without '.0', which "
                 "makes them other vertices; write both alike",
                 ends[at] + 1, EXCERPT(cell_at(sample, sample->body, ends[at])), ends[1 - at] + 1);
}

static bool is_placeholder_word(Text cell) {
    return is_placeholder(cell, true) && !is_placeholder(cell, false);
}

static bool is_country_code(Text cell) {
    return cell.length == 2 && !is_number(cell);
}

static bool is_punctuation_mark(Text cell) {
    return cell.length == 1 && !is_placeholder(cell, true) && !is_letter(*cell.bytes) &&
           !is_digit(*cell.bytes);
}

/* NA is also Namibia, and nan a gene. So such a word is a placeholder only among numbers, or where
 * it recurs at one end alone, in rows without a weight, among names that are no codes of two
 * letters. */
static bool has_placeholder_words(const Sample *sample, const uint32_t ends[2], uint32_t weight) {
    if (all_values_are(sample, ends[0], is_number) && all_values_are(sample, ends[1], is_number))
        return true;
    size_t sources = count_cells(sample, sample->body, ends[0], is_placeholder_word);
    size_t targets = count_cells(sample, sample->body, ends[1], is_placeholder_word);
    if (count_min(sources, targets) > 0 || sources + targets < 2) return false;
    uint32_t column = ends[targets > 0];
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        Text cell = cell_at(sample, row, column);
        bool is_usual = text_equal(cell, text_of("NaN")) || text_equal(cell, text_of("None")) ||
                        is_word(cell, "null") || text_equal(cell, text_of("NA"));
        if (is_placeholder_word(cell) && (!is_usual || is_number(cell_at(sample, row, weight))))
            return false;
    }
    return !all_values_are(sample, column, is_country_code) &&
           !all_values_are(sample, ends[targets == 0], is_country_code);
}

/* Only numbers can collide. Where the whole table is known and none do, the names stay as they are.
 * Where the sample cannot tell, mpi/read/shared_ids.h looks further. */
static void choose_spaces(const Sample *sample, Sniffer *sniffer, const uint32_t ends[2]) {
    IdSpaces *spaces = &sniffer->dialect->spaces;
    bool declared[2];
    Text names[] = {id_space_named(column_name(sample, ends[0]), &declared[0]),
                    id_space_named(column_name(sample, ends[1]), &declared[1])};
    if (names[0].length == 0 || names[1].length == 0 ||
        !all_values_are(sample, ends[0], is_count) || !all_values_are(sample, ends[1], is_count))
        return;
    bool differ = id_spaces_differ(names[0], names[1], declared[0] && declared[1]);
    bool collide = overlap_of(sample, ends[0], ends[1]).shared > 0;
    if (!differ && !equal_in_any_case(names[0], names[1])) {
        if (collide && id_spaces_differ(names[0], names[1], true) && !names_a_relative(names[0]) &&
            !names_a_relative(names[1]))
            warn(sniffer,
                 "equal numbers under '%s' and '%s' are assumed to be one vertex; if they are ids "
                 "of different things, head the columns as in Person.id and Tag.id",
                 EXCERPT(column_name(sample, ends[0])), EXCERPT(column_name(sample, ends[1])));
        return;
    }
    for (size_t end = 0; end < 2; end++)
        snprintf(spaces->names[end], KEY_NAME_SIZE, "%.*s",
                 (int)count_min(names[end].length, KEY_NAME_SIZE - 1), names[end].bytes);
    spaces->declared = declared[0] && declared[1];
    spaces->share_ids = differ && collide;
    bool is_whole = sniffer->complete && sample->rows.count < SAMPLE_ROWS;
    spaces->apart = differ && (collide || !is_whole);
}

void choose_end_names(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    const uint32_t ends[] = {dialect->columns.source, dialect->columns.target};
    dialect->kgtk = is_word(column_name(sample, ends[0]), "node1") &&
                    is_word(column_name(sample, dialect->columns.label), "label");
    dialect->placeholder_words = has_placeholder_words(sample, ends, dialect->columns.weight);
    dialect->marks_are_names =
        count_cells(sample, sample->body, ends[0], is_punctuation_mark) > 0 ||
        count_cells(sample, sample->body, ends[1], is_punctuation_mark) > 0;
    choose_spaces(sample, sniffer, ends);
    warn_of_floats(sample, sniffer, ends);
}
