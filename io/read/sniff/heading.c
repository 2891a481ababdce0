#include "io/read/sniff/heading.h"

#include "io/read/iri.h"

#include <inttypes.h>

enum { HEADING_ROWS = 20, NO_ROW = HEADING_ROWS };

static uint32_t best_cell(const Sample *sample, const SampleRow *row, Role role) {
    uint32_t best = NO_COLUMN;
    size_t best_fit = SIZE_MAX;
    for (uint32_t column = 0; column < row->width; column++) {
        size_t fit = role_fit(cell_of(sample, row, column), role);
        if (fit == 0 || fit >= best_fit) continue;
        best = column;
        best_fit = fit;
    }
    return best;
}

uint32_t column_in_role(const Sample *sample, Role role) {
    uint32_t cell = best_cell(sample, &sample->header, role);
    return cell == NO_COLUMN ? NO_COLUMN : cell + sample->unnamed;
}

static uint32_t cell_named(const Sample *sample, const SampleRow *row, Text name) {
    uint32_t found = NO_COLUMN;
    for (uint32_t column = 0; column < row->width; column++) {
        Text cell = text_trim(cell_of(sample, row, column));
        if (text_equal(cell, name)) return column;
        if (found == NO_COLUMN && equal_in_any_case(cell, name)) found = column;
    }
    return found;
}

uint32_t column_named(const Sample *sample, Text name) {
    uint32_t cell = cell_named(sample, &sample->header, name);
    return cell == NO_COLUMN ? NO_COLUMN : cell + sample->unnamed;
}

/* Whether a cell of the first two columns below `row` is `text`. Repeats of the row do not count.
 */
static bool occurs_below(const Sample *sample, size_t row, Text text) {
    for (size_t below = row + 1; text.length > 0 && below < sample->rows.count; below++)
        for (uint32_t column = 0; column < 2; column++)
            if (text_equal(cell_at(sample, below, column), text) &&
                !text_equal(sample->rows.items[below].text, sample->rows.items[row].text))
                return true;
    return false;
}

static bool names_a_vertex(const Sample *sample, size_t row) {
    return occurs_below(sample, row, cell_at(sample, row, 0)) ||
           occurs_below(sample, row, cell_at(sample, row, 1));
}

static bool has_number(const Sample *sample, const SampleRow *row) {
    for (uint32_t column = 0; column < row->width; column++)
        if (is_number(cell_of(sample, row, column))) return true;
    return false;
}

static bool has_words_for_ends(const Sample *sample, const SampleRow *row) {
    return (best_cell(sample, row, ROLE_SOURCE) != NO_COLUMN &&
            best_cell(sample, row, ROLE_TARGET) != NO_COLUMN) ||
           cell_named(sample, row, text_of("shared name")) != NO_COLUMN;
}

/* Whether a cell of the data could be `name` with another marker, as "node3" is to "node1" and "w"
 * to "u". */
static bool is_sibling(Text cell, Text name, Text other) {
    size_t shared = 0;
    while (shared < name.length && shared < other.length &&
           name.bytes[shared] == other.bytes[shared])
        shared++;
    if (shared > 0) return text_starts_with(cell, (Text){name.bytes, shared});
    return cell.length == name.length && text_equal(text_after(cell, 1), text_after(name, 1)) &&
           !is_number(cell);
}

/* As "EGR1" is to "BRCA1": a capital, a letter of the same case, and a digit at the end. */
static bool is_lookalike(Text cell, Text name) {
    return cell.length > 1 && name.length > 1 && is_capital(*cell.bytes) &&
           is_capital(*name.bytes) && is_capital(cell.bytes[1]) == is_capital(name.bytes[1]) &&
           text_closes_with(cell, "0123456789") && text_closes_with(name, "0123456789");
}

/* Whether two cells of a row are a pair of names such as node1 and node2, and unlike the cells
 * below them. */
static bool heads_ends(const Sample *sample, const SampleRow *row, uint32_t first,
                       uint32_t second) {
    Text name = cell_of(sample, row, first), other = cell_of(sample, row, second);
    Pairing pairing = pair_named(name, other);
    if (pairing == PAIR_NONE) return false;
    bool is_known = pairing != PAIR_OTHER || names_a_kind_of_vertex(name);
    bool is_numbered =
        first == 0 && second == 1 && name.length > 2 && name.length == other.length &&
        (text_closes_with(name, "1") ||
         (text_closes_with(name, "aA") && is_one_of(name.bytes[name.length - 2], "_ ")));
    if (!(is_known || is_numbered) ||
        (name.length == 2 && is_digit(name.bytes[1]) && *name.bytes != 'V'))
        return false;
    size_t below = 0, lookalikes = 0;
    for (const SampleRow *data = sample->rows.items; data < sample->rows.items + sample->rows.count;
         data++) {
        if (data->line <= row->line || text_equal(data->text, row->text)) continue;
        Text one = cell_of(sample, data, first), two = cell_of(sample, data, second);
        if (is_sibling(one, name, other) || is_sibling(two, name, other) ||
            text_equal(one, other) || text_equal(two, name) || text_equal(one, name) ||
            text_equal(two, other))
            return false;
        below++;
        lookalikes += is_lookalike(one, name) || is_lookalike(two, name);
    }
    if (below == 0) return pairing != PAIR_OTHER && name.length > 2;
    return is_known || 4 * lookalikes < below;
}

static bool has_pair_for_ends(const Sample *sample, const SampleRow *row) {
    if (has_number(sample, row)) return false;
    for (uint32_t second = 1; second < row->width && second < PAIRED_COLUMNS; second++)
        for (uint32_t first = 0; first < second; first++)
            if (heads_ends(sample, row, first, second) || heads_ends(sample, row, second, first))
                return true;
    return false;
}

static bool names_both_ends(const Sample *sample, const SampleRow *row) {
    return (has_words_for_ends(sample, row) && !has_number(sample, row)) ||
           has_pair_for_ends(sample, row);
}

/* Rows far enough down to be data. */
static size_t tail_below(const Sample *sample, size_t row) {
    size_t middle = sample->rows.count / 2 < HEADING_ROWS ? sample->rows.count / 2 : HEADING_ROWS;
    return row < middle ? middle : row + 1;
}

/* Whether the row has words where the data has numbers. */
static bool differs_in_type(const Sample *sample, size_t row) {
    for (uint32_t column = 0; column < sample->rows.items[row].width; column++) {
        Text cell = cell_at(sample, row, column);
        if (cell.length > 0 && !is_numeric(cell) &&
            is_numeric_column(sample, tail_below(sample, row), column))
            return true;
    }
    return false;
}

/* pandas names columns 0, 1, 2 where they have no names. */
static bool counts_the_columns(const Sample *sample, size_t row) {
    uint32_t width = sample->rows.items[row].width, start = cell_at(sample, row, 0).length == 0;
    for (uint32_t column = start; column < width; column++) {
        uint64_t number;
        if (!parse_count(cell_at(sample, row, column), &number) || number != column - start)
            return false;
    }
    return start == 1 || (width >= 2 && row + 1 < sample->rows.count &&
                          count_cells(sample, row + 1, 0, is_numeric) == 0 &&
                          count_cells(sample, row + 1, 1, is_numeric) == 0);
}

/* R's write.table gives the column of row numbers no cell in the header. */
static bool heads_row_numbers(const Sample *sample, size_t at) {
    const SampleRow *row = &sample->rows.items[at];
    return at + 1 < sample->rows.count && usual_width(sample, at + 1) == row->width + 1 &&
           text_opens_with(row->text, "\"") && starts_with_word(row[1].text, "\"1\"");
}

static bool is_header(const Sample *sample, size_t at, bool labels) {
    const SampleRow *row = &sample->rows.items[at];
    /* With blanks as the delimiter, a row that is wider than the data is a sentence. */
    if (row->width < 2 || (sample->delimiter == ' ' && !labels && at + 1 < sample->rows.count &&
                           usual_width(sample, tail_below(sample, at)) < row->width))
        return false;
    if (at == 0 && !labels && counts_the_columns(sample, at)) return true;
    if (has_pair_for_ends(sample, row)) return true;
    if (has_number(sample, row) || names_a_vertex(sample, at)) return false;
    if (cell_at(sample, at, 1).length == 0 && !names_both_ends(sample, row)) return false;
    if (at == 0 && (cell_at(sample, at, 0).length == 0 || heads_row_numbers(sample, at)))
        return true;
    if (labels) return role_fit(cell_at(sample, at, 0), ROLE_VERTEX) || differs_in_type(sample, at);
    return names_both_ends(sample, row) ||
           (differs_in_type(sample, at) &&
            row->width >= usual_width(sample, tail_below(sample, at)));
}

/* "New York Boston 3" is an edge with a cell too many. It must give an error, and not be skipped as
 * a title. */
static bool is_overfull_edge(const Sample *sample, size_t at) {
    const SampleRow *row = &sample->rows.items[at];
    if (sample->delimiter == ' ' && !is_number(cell_at(sample, at, row->width - 1))) return false;
    for (uint32_t column = 2; column < row->width; column++) {
        Text cell = cell_at(sample, at, column);
        if (!is_number(cell) && occurs_below(sample, at, cell)) return true;
    }
    return false;
}

/* Whether the row could stand above a header, or above the data where `alone`. */
static bool is_title(const Sample *sample, size_t at, bool alone) {
    const SampleRow *row = &sample->rows.items[at];
    if (at + 1 == sample->rows.count || is_number(cell_at(sample, at, 0))) return false;
    bool set_apart = sample->rows.items[at + 1].line > row->next_line;
    bool clashes = differs_in_type(sample, at);
    bool misfits = clashes || row->width != usual_width(sample, tail_below(sample, at));
    if (!alone) return misfits || set_apart;
    if (names_a_vertex(sample, at) || is_overfull_edge(sample, at)) return false;
    Text third = cell_at(sample, at, 2);
    bool could_be_edge = row->width == 2 || is_numeric(third) || text_opens_with(third, "{");
    return could_be_edge ? clashes && !has_number(sample, row) : misfits;
}

/* Of the rows that look like a header, the lowest: those above it are titles or group names. */
static size_t find_header(const Sample *sample, Text required, bool labels) {
    size_t header = NO_ROW;
    for (size_t at = 0; at < sample->rows.count && at < HEADING_ROWS; at++) {
        const SampleRow *row = &sample->rows.items[at];
        if (required.length > 0) {
            if (cell_named(sample, row, required) != NO_COLUMN) return at;
            continue;
        }
        if (is_header(sample, at, labels)) {
            header = at;
            if (labels || names_both_ends(sample, row)) break;
        }
        if (!is_title(sample, at, false)) break;
    }
    return header;
}

static bool comment_is_header(const Sample *sample, Text required) {
    const SampleRow *comment = &sample->comment;
    if (required.length > 0) return cell_named(sample, comment, required) != NO_COLUMN;
    return comment->width == usual_width(sample, 0) && !has_number(sample, comment) &&
           (names_both_ends(sample, comment) ||
            is_score(quantity_named(cell_of(sample, comment, 2))) ||
            (comment->width > 2 && place_among(cell_of(sample, comment, 0), "u i")));
}

/* Files that were joined repeat their header. A header with numbers is not looked for again, since
 * the same row could be an edge. */
static void drop_repeated_headers(Sample *sample, Dialect *dialect) {
    Text header = sample->header.text;
    if (header.length > HEADER_SIZE || has_number(sample, &sample->header)) return;
    memcpy(dialect->header, header.bytes, header.length);
    dialect->header_length = (uint32_t)header.length;
    size_t kept = sample->body;
    for (size_t at = kept; at < sample->rows.count; at++)
        if (!text_equal(sample->rows.items[at].text, header))
            sample->rows.items[kept++] = sample->rows.items[at];
    sample->rows.count = kept;
}

void find_heading(Sample *sample, Sniffer *sniffer, Text required) {
    bool labels = sniffer->dialect->format != FORMAT_TABLE; /* or any other table of names */
    Text option = labels ? text_of("") : option_text(sniffer->options->header);
    if (is_word(option, "no")) return;
    if (option.length == 0 && sample->rows.count > 0 && !has_number(sample, sample->rows.items) &&
        !names_a_vertex(sample, 0))
        sniffer->dialect->opening_words = name_hash(sample->rows.items[0].text);
    size_t header = find_header(sample, required, labels);
    while (header == NO_ROW && !labels && sample->body < sample->rows.count &&
           sample->body + 1 < HEADING_ROWS && is_title(sample, sample->body, true))
        sample->body++;
    if (header == NO_ROW && comment_is_header(sample, required)) {
        sample->header = sample->comment;
    } else if (header == NO_ROW && is_word(option, "yes") && sample->body < sample->rows.count) {
        header = sample->body > 0 && sample->rows.items[sample->body - 1].width > 1
                     ? sample->body - 1
                     : sample->body;
    }
    if (header != NO_ROW) {
        sample->header = sample->rows.items[header];
        sample->body = header + 1;
        sample->unnamed = heads_row_numbers(sample, header);
        drop_repeated_headers(sample, sniffer->dialect);
    }
    if (sample->body > 0)
        sniffer->dialect->first_line = sample->rows.items[sample->body - 1].next_line;
    else if (sample->comment.line > 0)
        sniffer->dialect->first_line = sample->comment.next_line;
}

void describe_heading(const Sample *sample, Sniffer *sniffer) {
    const SampleRow *header = &sample->header, *rows = sample->rows.items;
    bool guessed = sniffer->dialect->format == FORMAT_TABLE &&
                   option_text(sniffer->options->header).length == 0;
    size_t titles = sample->body;
    if (titles > 0 && rows[titles - 1].line == header->line) titles--;
    if (titles > 0)
        describe(sniffer, "; line %" PRIu64 " ('%s')%s taken as a title", rows[0].line,
                 EXCERPT(rows[0].text), titles > 1 ? " and those below it" : "");
    if (header->width > 0) {
        describe(sniffer, "; line %" PRIu64 " taken as the header", header->line);
        if (guessed && !names_both_ends(sample, header))
            describe(sniffer, " (--header no if it is an edge)");
    } else if (guessed && sample->body < sample->rows.count &&
               !has_number(sample, &rows[sample->body]) && !names_a_vertex(sample, sample->body)) {
        describe(sniffer,
                 "; line %" PRIu64 " ('%s') assumed to be an edge (--header yes if it is a "
                 "header)",
                 rows[sample->body].line, EXCERPT(rows[sample->body].text));
    } else {
        describe(sniffer, "; no header");
    }
}
