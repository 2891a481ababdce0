#include "io/read/sniff/heading.h"

#include <inttypes.h>

enum { HEADING_ROWS = 20, KEY_SIZE = 32, NO_ROW = HEADING_ROWS };

/* Letters and digits alone, up to a type or a unit: ":START_ID(Person)" gives "STARTID". */
static Text key_of(Text name, char key[KEY_SIZE]) {
    size_t length = 0;
    for (size_t at = 0; at < name.length && length < KEY_SIZE; at++) {
        char c = name.bytes[at];
        if (length > 0 && is_one_of(c, ":([")) break;
        if (is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80) key[length++] = c;
    }
    return (Text){key, length};
}

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_word_byte(char c) {
    return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80;
}

static bool continues_word(char before, char c) {
    return is_word_byte(c) && is_digit(c) == is_digit(before) && (is_upper(before) || !is_upper(c));
}

bool name_mentions(Text name, const char *words) {
    for (size_t start = 0, end; start < name.length; start = end) {
        end = start + 1;
        if (!is_word_byte(name.bytes[start])) continue;
        while (end < name.length && continues_word(name.bytes[end - 1], name.bytes[end]))
            end++;
        if (place_among((Text){name.bytes + start, end - start}, words)) return true;
    }
    return false;
}

size_t role_fit(Text name, Role role) {
    static const char *const words[] = {
        [ROLE_SOURCE] = "source src from sourceid sourcenode srcid fromid fromnode fromnodeid "
                        "startid startnode start head subject origin parent",
        [ROLE_TARGET] = "target dst to targetid targetnode dstid toid tonode tonodeid dest "
                        "destination endid endnode end tail object child",
        [ROLE_WEIGHT] = "weight weights edgeweight cost length distance dist w",
        [ROLE_RELATION] = "relation predicate relationship interaction label type",
        [ROLE_VERTEX] = "id node nodeid vertex vertexid iri uri entity key name",
        [ROLE_SHOWN] = "label name title",
        [ROLE_NO_WEIGHT] = "id edgeid suid key index unnamed time timestamp ts date datetime year "
                           "unixts unixtime created createdat timeset"};
    char key[KEY_SIZE];
    return place_among(key_of(name, key), words[role]);
}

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

/* Whether a cell of the first two columns below `row` is `text`, or only begins so. Repeats of the
 * row do not count. */
static bool occurs_below(const Sample *sample, size_t row, Text text, bool as_start) {
    for (size_t below = row + 1; text.length > 0 && below < sample->rows.count; below++)
        for (uint32_t column = 0; column < 2; column++)
            if ((as_start ? text_starts_with : text_equal)(cell_at(sample, below, column), text) &&
                !text_equal(sample->rows.items[below].text, sample->rows.items[row].text))
                return true;
    return false;
}

static bool names_a_vertex(const Sample *sample, size_t row) {
    return occurs_below(sample, row, cell_at(sample, row, 0), false) ||
           occurs_below(sample, row, cell_at(sample, row, 1), false);
}

static bool has_number(const Sample *sample, const SampleRow *row) {
    for (uint32_t column = 0; column < row->width; column++)
        if (is_number(cell_of(sample, row, column))) return true;
    return false;
}

static bool names_both_ends(const Sample *sample, const SampleRow *row) {
    bool apart = best_cell(sample, row, ROLE_SOURCE) != NO_COLUMN &&
                 best_cell(sample, row, ROLE_TARGET) != NO_COLUMN;
    return (apart || cell_named(sample, row, text_of("shared name")) != NO_COLUMN) &&
           !has_number(sample, row);
}

/* As "node1,node2" does, above names that are not of that kind. */
static bool numbers_the_ends(const Sample *sample, size_t row) {
    Text first = cell_at(sample, row, 0), second = cell_at(sample, row, 1);
    if (first.length != second.length || first.length < 2) return false;
    Text stem = {first.bytes, first.length - 1};
    bool paired = (text_closes_with(first, "1") && text_closes_with(second, "2")) ||
                  (text_closes_with(first, "aA") && text_closes_with(second, "bB") &&
                   text_closes_with(stem, "_ "));
    return paired && text_starts_with(second, stem) && (stem.length > 1 || *stem.bytes == 'V') &&
           (row + 1 < sample->rows.count || role_fit(stem, ROLE_VERTEX)) &&
           !occurs_below(sample, row, stem, true);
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
    /* Blanks split a sentence into more cells than the table has. */
    if (row->width < 2 || (sample->delimiter == ' ' && !labels && at + 1 < sample->rows.count &&
                           usual_width(sample, tail_below(sample, at)) < row->width))
        return false;
    if (at == 0 && !labels && counts_the_columns(sample, at)) return true;
    if (has_number(sample, row) || names_a_vertex(sample, at)) return false;
    if (cell_at(sample, at, 1).length == 0 && !names_both_ends(sample, row)) return false;
    if (at == 0 && (cell_at(sample, at, 0).length == 0 || heads_row_numbers(sample, at)))
        return true;
    if (labels) return role_fit(cell_at(sample, at, 0), ROLE_VERTEX) || differs_in_type(sample, at);
    return names_both_ends(sample, row) || numbers_the_ends(sample, at) ||
           (differs_in_type(sample, at) &&
            row->width >= usual_width(sample, tail_below(sample, at)));
}

/* As in "New York Boston 3": an edge with a cell too many, which is to fail and not to be lost. */
static bool is_overfull_edge(const Sample *sample, size_t at) {
    const SampleRow *row = &sample->rows.items[at];
    if (sample->delimiter == ' ' && !is_number(cell_at(sample, at, row->width - 1))) return false;
    for (uint32_t column = 2; column < row->width; column++) {
        Text cell = cell_at(sample, at, column);
        if (!is_number(cell) && occurs_below(sample, at, cell, false)) return true;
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
            (comment->width > 2 && place_among(cell_of(sample, comment, 0), "u i")));
}

/* A row of numbers that only an option has made the header may well come again as an edge. */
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
    bool labels = sniffer->dialect->format != FORMAT_TABLE;
    Text option = labels ? text_of("") : option_text(sniffer->options->header);
    if (is_word(option, "no")) return;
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
