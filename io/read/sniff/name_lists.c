/* Detects the layout of a terminal list and of a prize table. Names may hold blanks and groups hold
 * commas, so either counts as a delimiter only where the rows give evidence of a table. */
#include "io/read/sniff/decimal_sign.h"
#include "io/read/sniff/delimiter.h"
#include "io/read/sniff/families.h"
#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

#include <inttypes.h>

#define NAME_WORDS                                                                                 \
    "id ids name names node nodes vertex vertices terminal terminals seed seeds gene genes "       \
    "symbol "                                                                                      \
    "symbols protein proteins entity label iri uri key accession uniprot ensembl entrez hgnc"
#define PRIZE_WORDS "prize prizes reward profit score weight value"

static bool heads_names(Text cell) {
    for (size_t at = 0; at < cell.length; at++)
        if (is_digit(cell.bytes[at])) return false;
    return role_fit(cell, ROLE_VERTEX) || name_mentions(cell, NAME_WORDS);
}

static bool is_even(const Sample *sample) {
    for (size_t row = 1; row < sample->rows.count; row++)
        if (sample->rows.items[row].width != sample->rows.items[0].width) return false;
    return sample->rows.count > 1;
}

/* Whether the second column holds numbers that cannot be names like those in the first. */
static bool has_measurements(const Sample *sample) {
    size_t body = sample->rows.count > 1;
    return 2 * count_cells(sample, body, 1, is_number) > sample->rows.count - body &&
           (!is_numeric_column(sample, body, 0) || count_cells(sample, body, 1, is_fraction) > 0 ||
            !is_numeric(cell_at(sample, 0, 1)));
}

static bool first_column_repeats(const Sample *sample) {
    for (size_t row = 1; row < sample->rows.count; row++)
        for (size_t above = 0; above < row; above++)
            if (text_equal(cell_at(sample, row, 0), cell_at(sample, above, 0))) return true;
    return false;
}

static bool is_table_of_terminals(const Sample *sample, const Sniffer *sniffer) {
    if (sample->rows.count == 0) return false;
    bool splits = usual_width(sample, 0) >= 2, headed = heads_names(cell_at(sample, 0, 0));
    if (sample->delimiter == ' ') {
        /* "Route 66" is a name, and "TP53 0.5" a row. */
        bool quoted = text_opens_with(sample->rows.items[0].text, "\"");
        return quoted ||
               (splits && is_even(sample) && !first_column_repeats(sample) &&
                has_measurements(sample) &&
                (count_cells(sample, 0, 1, is_fraction) > 0 || !is_numeric(cell_at(sample, 0, 1))));
    }
    if (!text_find(sniffer->head, sample->delimiter)) return false;
    if (sample->delimiter != ',')
        return !splits || 2 * count_filled(sample, 0, 1) > sample->rows.count;
    bool has_wide_header =
        sample->rows.items[0].width >= 2 && (headed || cell_at(sample, 0, 0).length == 0);
    return !splits || has_wide_header || has_measurements(sample) ||
           text_opens_with(sample->rows.items[0].text, "\"") ||
           (is_even(sample) && has_extension(sniffer, "csv"));
}

static bool detect_for_terminals(Sample *sample, Sniffer *sniffer, char *delimiter) {
    for (const char *candidate = "\t;,| "; *candidate; candidate++) {
        *delimiter = *candidate;
        if (!sample_split(sample, sniffer, *candidate, TRIAL_ROWS)) return false;
        if (is_table_of_terminals(sample, sniffer)) return true;
    }
    *delimiter = text_find(sniffer->head, '\t') ? '\t' : '\n';
    return true;
}

/* A row scores a point if it splits, and another if a number follows its name. */
static size_t score_as_prizes(const Sample *sample) {
    size_t score = 0;
    for (size_t row = 0; row < sample->rows.count; row++) {
        uint32_t width = sample->rows.items[row].width, column = 1;
        if (width < 2 || text_closes_with(cell_at(sample, row, 0), ",;|")) continue;
        while (column < width && !is_number(cell_at(sample, row, column)))
            column++;
        score += 1 + (size_t)(column < width && (column == 1 || sample->delimiter != ' '));
    }
    return sample->delimiter == ' ' && first_column_repeats(sample) && score > 0 ? score - 1
                                                                                 : score;
}

/* Blanks come before the comma, so that "a 1,5" has a decimal comma. */
static bool detect_for_prizes(Sample *sample, Sniffer *sniffer, char *delimiter) {
    size_t best = 0;
    *delimiter = '\t';
    for (const char *candidate = "\t; ,|"; *candidate; candidate++) {
        if (!sample_split(sample, sniffer, *candidate, TRIAL_ROWS)) return false;
        size_t score = score_as_prizes(sample);
        if (score > best) *delimiter = *candidate;
        if (score > best) best = score;
        if (*candidate == '\t' && usual_width(sample, 0) >= 2 && is_even(sample)) break;
    }
    return true;
}

/* The first column, with two exceptions. pandas and R put the numbers of the rows there, under no
 * name; and measurements cannot be names, so then the header decides. */
static uint32_t name_column(const Sample *sample, uint32_t least_width) {
    if (sample->header.width == 0 || !is_numeric_column(sample, sample->body, 0)) return 0;
    Text first = column_name(sample, 0);
    if (first.length == 0)
        return usual_width(sample, sample->body) > least_width &&
               (heads_names(column_name(sample, 1)) || !is_numeric_column(sample, sample->body, 1));
    if (heads_names(first) || (!name_mentions(first, PRIZE_WORDS) &&
                               count_cells(sample, sample->body, 0, is_fraction) == 0))
        return 0;
    for (uint32_t column = 1; column < sample_width(sample); column++)
        if (heads_names(column_name(sample, column))) return column;
    return 0;
}

static bool sample_names(Sample *sample, Sniffer *sniffer, DelimiterRule detect) {
    Dialect *dialect = sniffer->dialect;
    dialect->format = FORMAT_NAMES;
    dialect->offers_no_skipping = true;
    dialect->columns = (Columns){.weight = NO_COLUMN, .limit = NO_COLUMN};
    if (!sample_take(sample, sniffer, detect)) return false;
    find_heading(sample, sniffer, text_of(""));
    return true;
}

/* R calls the column of a vector "x". */
static bool looks_like_header(const Sample *sample) {
    return heads_names(cell_at(sample, 0, 0)) || heads_names(cell_at(sample, 0, 1)) ||
           is_word(sample->rows.items[0].text, "\"x\"");
}

/* A header that has a name in the column of terminals is left to the caller, who can see whether
 * the graph has such a vertex. */
static void choose_terminal_column(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    uint32_t column = dialect->columns.source = name_column(sample, 1);
    if (sample->body == 0) {
        dialect->doubtful_header = sample->rows.count > 1 && looks_like_header(sample);
    } else if (column == 0 && column_name(sample, 0).length > 0) {
        dialect->doubtful_header = true;
        dialect->first_line = sample->header.line;
        dialect->header_length = 0;
    }
    describe_delimiter(sniffer, "terminals");
    if (sample->delimiter != '\n') describe_column(sample, sniffer, "; names in column", column);
}

bool sniff_terminals(Sniffer *sniffer) {
    Sample sample = {0};
    bool ok = sample_names(&sample, sniffer, detect_for_terminals);
    if (ok) choose_terminal_column(&sample, sniffer);
    sample_free(&sample);
    return ok;
}

/* The column called "prize"; else the one after the names, if it has numbers; else the only one
 * that has. */
static bool choose_prize_column(const Sample *sample, Sniffer *sniffer) {
    Columns *columns = &sniffer->dialect->columns;
    uint32_t next = columns->source + 1, numeric = 0, named = NO_COLUMN;
    columns->weight = next;
    for (uint32_t column = usual_width(sample, sample->body); column-- > 0;) {
        Text name = column_name(sample, column);
        if (column == columns->source || (column < next && name.length == 0)) continue;
        if (name_mentions(name, "prize prizes")) {
            columns->weight = column;
            return true;
        }
        if (sample->delimiter == ' ' && sample->header.width == 0) continue;
        if (!is_numeric_column(sample, sample->body, column) || name_mentions(name, NAME_WORDS))
            continue;
        if (name_mentions(name, PRIZE_WORDS)) named = column;
        columns->weight = column;
        numeric++;
    }
    if (columns->weight == next || numeric <= 1) return true;
    columns->weight = named;
    return named != NO_COLUMN ||
           FAIL(sniffer->error, ERROR_INPUT,
                "%s: several columns hold numbers; name one of them 'prize', or put it second",
                sniffer->name);
}

/* A first row such as "a NA" has a prize that is no number, and is not a header. */
static void doubt_header(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text name = column_name(sample, dialect->columns.source),
         prize = column_name(sample, dialect->columns.weight);
    if (sample->body == 0 || name.length == 0 || heads_names(name) ||
        name_mentions(prize, PRIZE_WORDS))
        return;
    if (is_placeholder(prize, true) || is_spreadsheet_error(prize)) {
        dialect->first_line = sample->header.line;
        dialect->header_length = 0;
        return;
    }
    warn(sniffer, "line %" PRIu64 " ('%s') has no number for a prize, and is taken as the header",
         sample->header.line, EXCERPT(sample->header.text));
}

static bool choose_prize_layout(Sample *sample, Sniffer *sniffer) {
    Columns *columns = &sniffer->dialect->columns;
    columns->source = name_column(sample, 2);
    if (!choose_prize_column(sample, sniffer)) return false;
    /* An unquoted decimal comma makes a row wider than the header. */
    if (sample->header.width > 0 && sample->delimiter == ',')
        columns->limit = sample->header.width + sample->unnamed;
    doubt_header(sample, sniffer);
    choose_point(sample, sniffer, columns->weight);
    describe_delimiter(sniffer, "prizes");
    describe_column(sample, sniffer, "; names in column", columns->source);
    describe_column(sample, sniffer, ", prizes in column", columns->weight);
    if (sniffer->dialect->point == ',') describe(sniffer, ", with decimal commas");
    return true;
}

bool sniff_prizes(Sniffer *sniffer) {
    Sample sample = {0};
    bool ok =
        sample_names(&sample, sniffer, detect_for_prizes) && choose_prize_layout(&sample, sniffer);
    sample_free(&sample);
    return ok;
}
