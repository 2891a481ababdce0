/* Detects the dialect of an edge list, step by step: the delimiter (delimiter.h), the header
 * (heading.h, conventions.h), the columns (columns.h), the names (end_names.h) and the numbers
 * (decimal_sign.h). */
#include "io/read/sniff/advice.h"
#include "io/read/sniff/attributes.h"
#include "io/read/sniff/columns.h"
#include "io/read/sniff/conventions.h"
#include "io/read/sniff/decimal_sign.h"
#include "io/read/sniff/delimiter.h"
#include "io/read/sniff/end_names.h"
#include "io/read/sniff/families.h"
#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

static void describe_layout(const Sample *sample, Sniffer *sniffer) {
    const Dialect *dialect = sniffer->dialect;
    const Columns *columns = &dialect->columns;
    bool triples = columns->source < columns->label && columns->label < columns->target;
    bool apart = columns->source != columns->target;
    describe_delimiter(sniffer, dialect->punctuation.tntp ? "a TNTP network,"
                                : triples                 ? "triples of head, relation and tail,"
                                                          : "an edge list");
    if (sample->body > 0 && sample->header.width == 0 && is_count(cell_at(sample, 0, 0)))
        describe(sniffer,
                 "; '%s' taken as counts of vertices or edges (--header no if it is an edge)",
                 EXCERPT(sample->rows.items[0].text));
    else if (!dialect->punctuation.tntp)
        describe_heading(sample, sniffer);
    describe_column(sample, sniffer, apart ? "; ends in columns" : "; both ends in column",
                    columns->source);
    if (apart) describe_column(sample, sniffer, " and", columns->target);
    if (columns->label != NO_COLUMN)
        describe_column(sample, sniffer, ", relation in column", columns->label);
}

static void describe_weight(const Sample *sample, Sniffer *sniffer, bool weighted) {
    const Dialect *dialect = sniffer->dialect;
    const Columns *columns = &dialect->columns;
    if (weighted) describe_column(sample, sniffer, ", weight in column", columns->weight);
    if (dialect->reverse_weight)
        describe_column(sample, sniffer, " or, if that is negative or greater, in column",
                        dialect->reverse_weight);
    if (!weighted) describe(sniffer, ", no weights");
    if (weighted && dialect->point == ',') describe(sniffer, ", with decimal commas");
    if (sniffer->options->columns) return;
    if (weighted && dialect->weights.meaning == WEIGHTS_UNSTATED &&
        quantity_named(column_name(sample, columns->weight)) != QUANTITY_COST)
        describe(sniffer, " (assumed; see --columns)");
    if (usual_width(sample, sample->body) >
        2U + weighted + (columns->label != NO_COLUMN) + (dialect->reverse_weight > 0))
        describe(sniffer, ", other columns ignored (see --columns)");
}

static bool sample_attributes(const Sample *sample, uint32_t column, AttributeSample *attributes,
                              Error *error) {
    attributes->line = sample->rows.items[sample->body].line;
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        Text cell = cell_at(sample, row, column), key, value;
        for (Text rest = text_after(cell, text_opens_with(cell, "{"));
             take_attribute(&rest, &key, &value);)
            if (!attribute_sample_add(attributes, key, value, error)) return false;
        if (!attribute_sample_close(attributes, error)) return false;
    }
    return true;
}

/* networkx writes "a b {'length': 2}". --columns may name the key in place of the column. */
static bool choose_weight_key(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text names[COLUMN_ROLES];
    bool is_named = sniffer->options->columns &&
                    split_columns_option(sniffer->options->columns, names) && !is_count(names[2]) &&
                    column_named(sample, names[2]) == NO_COLUMN;
    AttributeSample attributes = {0};
    AttributeKeys keys = {0};
    bool ok = sample_attributes(sample, dialect->columns.weight, &attributes, sniffer->error) &&
              choose_attributes(&attributes, sniffer, is_named ? names : NULL, &keys);
    attribute_sample_free(&attributes);
    memcpy(dialect->weight_key, keys.weight, KEY_NAME_SIZE);
    return ok;
}

static bool choose_weights(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Columns *columns = &dialect->columns;
    if (dialect->weights.meaning == WEIGHTS_NONE) columns->weight = NO_COLUMN;
    if (dialect->weights.meaning == WEIGHTS_NONE && holds_attributes(sample, 2))
        columns->limit = NO_COLUMN;
    if (holds_attributes(sample, columns->weight)) return choose_weight_key(sample, sniffer);
    bool weighted = count_filled(sample, sample->body, columns->weight) > 0;
    if (!weighted && body_rows(sample) > 0 && weights_are_converted(&dialect->weights))
        columns->weight = NO_COLUMN;
    if (!sniffer->options->columns)
        dialect->reverse_weight = find_way_back(sample, columns->weight);
    if (weighted && dialect->weights.meaning == WEIGHTS_UNSTATED &&
        column_named(sample, text_of("text_unit_ids")) != NO_COLUMN)
        warn(sniffer, "this looks like a table of GraphRAG, whose weights are strengths; they are "
                      "minimised as costs, unless you add --weights strength");
    choose_point(sample, sniffer, columns->weight);
    describe_weight(sample, sniffer, weighted);
    return true;
}

static Text first_named_column(const char *option) {
    Text names[COLUMN_ROLES];
    if (option && split_columns_option(option, names))
        for (size_t role = 0; role < COLUMN_ROLES; role++)
            if (names[role].length > 0 && !parse_count(names[role], &(uint64_t){0}))
                return names[role];
    return text_of("");
}

static bool choose_dialect(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    if (!apply_conventions(sample, sniffer) && !choose_columns(sample, sniffer)) return false;
    choose_end_names(sample, sniffer);
    dialect->width = usual_width(sample, sample->body);
    list_columns(sample, dialect->column_list);
    /* Tools that write a header do not write comments below it, nor quote "#tag". */
    if (sample->body > 0 && sample->header.width > 0 &&
        is_one_of(dialect->punctuation.delimiter, ",;\t") &&
        !is_numeric_column(sample, sample->body, 0) && sample->comment.line == 0)
        dialect->punctuation.marks_open_names = true;
    describe_layout(sample, sniffer);
    return choose_weights(sample, sniffer);
}

bool sniff_table(Sniffer *sniffer) {
    Sample sample = {0};
    sniffer->dialect->format = FORMAT_TABLE;
    bool ok = sample_take(&sample, sniffer, detect_delimiter);
    if (ok) find_heading(&sample, sniffer, first_named_column(sniffer->options->columns));
    ok = ok && take_count_lines(&sample, sniffer) && choose_dialect(&sample, sniffer);
    sample_free(&sample);
    return ok;
}

bool looks_like_tntp(const Sniffer *sniffer) {
    Text rest = sniffer->head, line;
    return take_content(&rest, "~", &line, &(uint64_t){0}) && starts_with_word(line, "<number of ");
}

bool sniff_tntp(Sniffer *sniffer) {
    Sample sample = {0};
    sniffer->dialect->format = FORMAT_TABLE;
    bool ok = sample_tntp(&sample, sniffer) && choose_dialect(&sample, sniffer);
    sniffer->dialect->columns.limit = NO_COLUMN;
    sample_free(&sample);
    return ok;
}
