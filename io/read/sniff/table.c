#include "io/read/decimal.h"
#include "io/read/reading.h"
#include "io/read/sniff/columns.h"
#include "io/read/sniff/decimal_sign.h"
#include "io/read/sniff/delimiter.h"
#include "io/read/sniff/families.h"
#include "io/read/sniff/heading.h"

#include <inttypes.h>
#include <stdio.h>

static void describe_columns(const Sample *sample, Sniffer *sniffer) {
    const Dialect *dialect = sniffer->dialect;
    const Columns *columns = &dialect->columns;
    bool weighted =
        columns->weight != NO_COLUMN && count_filled(sample, sample->body, columns->weight) > 0;
    bool related = columns->label != NO_COLUMN;
    bool apart = columns->source != columns->target;
    describe_column(sample, sniffer, apart ? "; ends in columns" : "; both ends in column",
                    columns->source);
    if (apart) describe_column(sample, sniffer, " and", columns->target);
    if (related) describe_column(sample, sniffer, ", relation in column", columns->label);
    if (weighted) describe_column(sample, sniffer, ", weight in column", columns->weight);
    if (!weighted) describe(sniffer, ", no weights");
    if (weighted && dialect->point == ',') describe(sniffer, ", with decimal commas");
    if (sniffer->options->columns) return;
    if (usual_width(sample, sample->body) > 2U + weighted + related)
        describe(sniffer, ", other columns ignored (see --columns)");
    else if (weighted && !role_fit(column_name(sample, columns->weight), ROLE_WEIGHT))
        describe(sniffer, " (assumed; see --columns)");
}

/* Seconds or milliseconds from 1990 to 2037. */
static bool may_be_time(Text cell) {
    uint64_t value;
    if (!parse_count(cell, &value)) return false;
    if (value > UINT32_MAX) value /= 1000;
    return value > 631152000 && value < 2145916800;
}

static void warn_of_times(const Sample *sample, Sniffer *sniffer) {
    const Columns *columns = &sniffer->dialect->columns;
    size_t rows = sample->rows.count - sample->body;
    if (sniffer->options->columns || rows == 0 ||
        role_fit(column_name(sample, columns->weight), ROLE_WEIGHT) ||
        count_cells(sample, sample->body, columns->weight, may_be_time) < rows)
        return;
    snprintf(sniffer->dialect->warning, sizeof sniffer->dialect->warning,
             "column %u looks like timestamps, but is assumed to be the weight; --columns %u,%u "
             "leaves it out",
             columns->weight + 1, columns->source + 1, columns->target + 1);
}

static bool is_count(Text cell) {
    return parse_count(cell, &(uint64_t){0});
}

static bool is_count_with_point(Text cell) {
    return cell.length > 2 && text_equal(text_after(cell, cell.length - 2), text_of(".0")) &&
           is_count((Text){cell.bytes, cell.length - 2});
}

/* A data frame turns a column of whole numbers into floats once it has had a gap. */
static void warn_of_floats(const Sample *sample, Sniffer *sniffer) {
    const uint32_t ends[] = {sniffer->dialect->columns.source, sniffer->dialect->columns.target};
    size_t body = sample->body, rows = sample->rows.count - body;
    for (size_t at = 0; rows > 0 && at < 2; at++)
        if (count_cells(sample, body, ends[at], is_count_with_point) == rows &&
            count_cells(sample, body, ends[1 - at], is_count) == rows)
            snprintf(sniffer->dialect->warning, sizeof sniffer->dialect->warning,
                     "column %u has names such as '%s', and column %u has them without '.0', which "
                     "makes them other vertices; write both alike",
                     ends[at] + 1, EXCERPT(cell_at(sample, body, ends[at])), ends[1 - at] + 1);
}

/* SNAP writes "# Nodes: 5 Edges: 7". */
static uint64_t find_hinted_edges(Text head) {
    uint64_t edges = 0;
    for (Text line; take_line(&head, &line) && text_opens_with(line, "#");)
        for (Text word = take_word(&line); word.length > 0; word = take_word(&line))
            if (is_word(word, "edges:") && parse_count(take_word(&line), &edges)) return edges;
    return 0;
}

/* KONECT writes "% sym posweighted" and "% EDGES VERTICES VERTICES", then u v [weight [time]]. */
static bool is_konect(const Sniffer *sniffer, Text *structure, Text *weights, uint64_t *edges) {
    Text rest = sniffer->head, line;
    if (!take_line(&rest, &line) || !is_word(take_word(&line), "%")) return false;
    *structure = take_word(&line);
    *weights = take_word(&line);
    if (take_line(&rest, &line) && is_word(take_word(&line), "%"))
        parse_count(take_word(&line), edges);
    return place_among(*structure, "sym asym bip") > 0;
}

static bool choose_layout(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text structure, weights;
    uint64_t edges = 0;
    if (!is_konect(sniffer, &structure, &weights, &edges)) {
        dialect->hinted_edges = find_hinted_edges(sniffer->head);
        return choose_columns(sample, sniffer);
    }
    dialect->hinted_edges = edges;
    if (sniffer->options->columns) return choose_columns(sample, sniffer);
    if (is_word(structure, "bip"))
        return FAIL(sniffer->error, ERROR_INPUT,
                    "%s:1: this KONECT graph is bipartite, and numbers "
                    "each side from 1; give the sides different names, or pass --columns 1,2 if "
                    "equal numbers are one vertex",
                    sniffer->name);
    dialect->columns =
        (Columns){0, 1, is_word(weights, "unweighted") ? NO_COLUMN : 2, NO_COLUMN, NO_COLUMN};
    dialect->optional_weight = true;
    return true;
}

/* "VERTICES EDGES" above the edges, as programming contests have it. Above edges without weights it
 * could be one of them. */
static bool take_count_line(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    size_t rows = sample->rows.count, lines = count_lines(sniffer->head);
    uint64_t vertices, edges, vertex;
    if (sample->body > 0 || rows < 2 || sample->rows.items[0].width != 2 ||
        option_text(sniffer->options->header).length > 0 ||
        !parse_count(cell_at(sample, 0, 0), &vertices) ||
        !parse_count(cell_at(sample, 0, 1), &edges) || edges < rows - 1 ||
        (sniffer->complete && edges >= lines && rows < 4))
        return true;
    for (size_t row = 1; row < rows; row++)
        if (!parse_count(cell_at(sample, row, 0), &vertex) || vertex > vertices) return true;
    if (count_filled(sample, 1, 2) < rows - 1) {
        if (sniffer->complete && rows > 3 && edges + 1 == lines)
            snprintf(dialect->warning, sizeof dialect->warning,
                     "'%s' may count the vertices and edges, but is assumed to be an edge; "
                     "--header yes leaves it out",
                     EXCERPT(sample->rows.items[0].text));
        return true;
    }
    sample->body = 1;
    dialect->first_line = sample->rows.items[0].next_line;
    dialect->declared = true;
    dialect->edges = edges;
    return check_vertex_claim(sniffer->name, vertices, edges, sniffer->error);
}

static Text first_named_column(const char *option) {
    Text names[COLUMN_ROLES];
    if (option && split_columns_option(option, names))
        for (size_t role = 0; role < COLUMN_ROLES; role++)
            if (names[role].length > 0 && !parse_count(names[role], &(uint64_t){0}))
                return names[role];
    return text_of("");
}

static bool sniff_sample(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    const Columns *columns = &dialect->columns;
    find_heading(sample, sniffer, first_named_column(sniffer->options->columns));
    if (!take_count_line(sample, sniffer) || !choose_layout(sample, sniffer)) return false;
    choose_point(sample, sniffer, columns->weight);
    warn_of_times(sample, sniffer);
    warn_of_floats(sample, sniffer);
    /* Tools that write a header do not write comments below it, nor quote "#tag". */
    if (sample->body > 0 && sample->header.width > 0 &&
        is_one_of(dialect->punctuation.delimiter, ",;\t") &&
        !is_numeric_column(sample, sample->body, 0) && sample->comment.line == 0)
        dialect->punctuation.marks_open_names = true;
    bool triples = columns->source < columns->label && columns->label < columns->target;
    describe_delimiter(sniffer, triples ? "triples of head, relation and tail," : "an edge list");
    if (dialect->declared)
        describe(sniffer, "; the first line taken as counts of vertices and edges (--header no if "
                          "it is an edge)");
    else
        describe_heading(sample, sniffer);
    describe_columns(sample, sniffer);
    return true;
}

bool sniff_table(Sniffer *sniffer) {
    Sample sample = {0};
    sniffer->dialect->format = FORMAT_TABLE;
    bool ok = sample_take(&sample, sniffer, detect_delimiter) && sniff_sample(&sample, sniffer);
    sample_free(&sample);
    return ok;
}

bool sniff_labels(Sniffer *sniffer) {
    Sample sample = {0};
    Columns *columns = &sniffer->dialect->columns;
    sniffer->dialect->format = FORMAT_LABELS;
    bool ok = sample_take(&sample, sniffer, detect_delimiter);
    if (ok) {
        find_heading(&sample, sniffer, text_of(""));
        choose_label_columns(&sample, columns);
        if (sniffer->dialect->punctuation.delimiter == ' ') columns->label = columns->source + 1;
        describe_delimiter(sniffer, "a label table");
        describe_heading(&sample, sniffer);
        describe_column(&sample, sniffer, "; vertex in column", columns->source);
        describe_column(&sample, sniffer, ", its label in column", columns->label);
    }
    sample_free(&sample);
    return ok;
}
