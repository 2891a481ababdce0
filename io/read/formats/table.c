/* Edge lists, CSV and TSV, head-relation-tail files, and label tables. */
#include "io/read/formats/formats.h"

#include <endian.h>

typedef struct {
    Text source, target, weight, label;
    Text surplus; /* the first field past the last column */

    bool empty;
} Row;

/* The weight in the attributes that networkx writes, as in {'weight': 2, 'colour': 'red'}. */
static bool find_weight_attribute(Text attributes, Text *weight) {
    static const char *const keys[] = {"'weight':", "\"weight\":"};
    for (size_t at = 0; at < sizeof keys / sizeof *keys; at++) {
        const char *key = memmem(attributes.bytes, attributes.length, keys[at], strlen(keys[at]));
        if (!key) continue;
        const char *start = key + strlen(keys[at]), *end = start;
        for (; end < text_end(attributes) && !is_one_of(*end, ",})"); end++)
            if (*end == '(') start = end + 1; /* np.float64(2.5) */
        *weight = text_trim(text_between(start, end));
        return true;
    }
    return false;
}

/* Cytoscape names an edge "a (relation) b". Any other name leaves the row without ends. */
static void split_edge_name(Row *row) {
    Text name = row->source, relation = row->label;
    row->source = row->target = text_of("");
    for (size_t at = 0; at + relation.length + 4 < name.length; at++) {
        Text inside = text_after(name, at + 2), after = text_after(inside, relation.length);
        if (!text_starts_with(text_after(name, at), text_of(" (")) ||
            !text_starts_with(inside, relation) || !text_starts_with(after, text_of(") ")))
            continue;
        row->source = (Text){name.bytes, at};
        row->target = text_after(after, 2);
        return;
    }
}

static Row split_row(const Dialect *dialect, Text record) {
    const Columns *columns = &dialect->columns;
    Text none = text_of("");
    Row row = {none, none, none, none, none, .empty = true};
    Fields fields = fields_of(record, dialect->punctuation.delimiter);
    Field field;
    for (uint32_t column = 0; take_field(&fields, &field); column++) {
        if (fields.delimiter == ' ' && column > columns->source && column > columns->target &&
            !field.quoted && text_opens_with(field.text, "#") && column != columns->label)
            break;
        row.empty &= field.text.length == 0;
        if (column == columns->weight && text_opens_with(field.text, "{") &&
            text_closes_with(text_trim(record), "}\"") && column > columns->target) {
            Text attributes = text_between(field.text.bytes, text_end(record));
            if (!find_weight_attribute(attributes, &row.weight)) row.weight = text_of("1");

            break;
        }
        if (column == columns->source) {
            row.source = field_unquote(field);
        } else if (column == columns->target) {
            row.target = field_unquote(field);
        }
        if (column == columns->label) row.label = field_unquote(field);
        if (column == columns->weight) row.weight = text_trim(field.text);

        if (column >= columns->limit && row.surplus.length == 0) row.surplus = field.text;
    }
    if (columns->source == columns->target) split_edge_name(&row);
    return row;
}

static bool check_row(Reading *reading, const Row *row, Text record) {
    const Columns *columns = &reading->dialect->columns;
    if (row->source.length == 0 && columns->source == columns->target)
        return BAD_LINE(reading, "the edge in '%s' is not named as 'a (interaction) b'; correct it",
                        EXCERPT(record));
    if (row->source.length == 0 || row->target.length == 0)
        return BAD_LINE(reading,
                        "an edge needs two vertices, but '%s' has none in column %u; "
                        "complete it, set --delimiter or --columns",
                        EXCERPT(record),
                        1 + (row->source.length ? columns->target : columns->source));
    if (is_spreadsheet_error(row->source) || is_spreadsheet_error(row->target))
        return BAD_LINE(reading, "a vertex in '%s' is a spreadsheet's error value; correct it",
                        EXCERPT(record));
    if (row->surplus.length > 0)
        return BAD_LINE(reading,
                        "'%s' lies past the table's %u columns; quote fields that hold the "
                        "delimiter, choose columns with --columns U,V[,W]",
                        EXCERPT(row->surplus), columns->limit);
    return check_name_length(reading, row->source) && check_name_length(reading, row->target) &&
           check_name_length(reading, row->label);
}

static bool parse_edge_row(Reading *reading, Text record) {
    const Dialect *dialect = reading->dialect;
    uint64_t *counts = reading->tally.counts;
    Row row = split_row(dialect, record);
    if (row.empty) return true;
    /* A database exports its nodes and its relationships in one table. */
    if (row.source.length == 0 && row.target.length == 0 && dialect->columns.source > 0 &&
        dialect->columns.target > 0 && dialect->columns.source != dialect->columns.target &&
        row.weight.length == 0) {
        counts[COUNT_WITHOUT_ENDS]++;
        return true;
    }
    if (!check_row(reading, &row, record)) return false;
    Decimal weight = DECIMAL_ONE;
    if (dialect->columns.weight != NO_COLUMN) {
        if (row.weight.length == 0 && dialect->optional_weight) {
            counts[COUNT_UNWEIGHTED]++;
        } else if (!parse_weight(reading, row.weight, &weight)) {
            return false;
        }
    }
    counts[COUNT_RECORDS]++;
    return emit_related(reading, row.source, row.label, row.target, weight);
}

/* A plain row is two names of at most PLAIN_NAME bytes, and perhaps a weight, with one delimiter
 * between them and no blank, quote or comment. */
enum { PLAIN_NAME = 248, PLAIN_ROW = 2 * (PLAIN_NAME + 1 + sizeof(uint64_t)) };

/* The length of the name at `at`, found eight bytes at a time; 0 if it is not plain. */
static inline size_t plain_name(const char *at, uint64_t delimiters) {
    const uint64_t ones = 0x0101010101010101U, tops = 0x80 * ones;
    if (*at == '/' || *at == '`' || *at == *BYTE_ORDER_MARK) return 0;
    for (size_t length = 0; length < PLAIN_NAME; length += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, at + length, sizeof word);
        word = le64toh(word);
        uint64_t others = word ^ delimiters;
        /* The lowest top bit marks the first byte that is the delimiter or at most '%'. */
        uint64_t stops = (((word - ('%' + 1) * ones) & ~word) | ((others - ones) & ~others)) & tops;
        if (stops) return length + (size_t)__builtin_ctzll(stops) / 8;
    }
    return 0;
}

/* Parses rows for as long as they are plain. */
static bool parse_plain_rows(Reading *reading, Text *rest) {
    const Dialect *dialect = reading->dialect;
    const char delimiter = dialect->punctuation.delimiter,
               point = dialect->point == ',' ? ',' : '.';
    const char other = (char)(delimiter == ' ' ? '\t' : delimiter);
    const uint64_t delimiters = 0x0101010101010101U * (unsigned char)delimiter;
    const bool weighted = dialect->columns.weight != NO_COLUMN;
    const bool may_lack_weight = !weighted || dialect->optional_weight;
    const char *row = rest->bytes, *end = text_end(*rest);
    uint64_t rows = 0, unweighted = 0;
    bool ok = true;
    while (ok && end - row >= PLAIN_ROW && !opens_with_header(dialect, text_between(row, end))) {
        Text source = {row, plain_name(row, delimiters)};
        const char *at = text_end(source);
        if (source.length == 0 || (*at != delimiter && *at != other)) break;
        Text target = {at + 1, plain_name(at + 1, delimiters)};
        at = text_end(target);
        if (target.length == 0) break;
        Decimal weight = DECIMAL_ONE;
        if (*at == '\n' && may_lack_weight) {
            unweighted += weighted;
        } else {
            if (!weighted || (*at != delimiter && *at != other)) break;
            at = decimal_scan(at + 1, point, &weight);
            if (!at || *at != '\n') break;
        }
        ok = emit_edge(reading, source, target, weight, (Text){"", 0});
        rows++;
        row = at + 1;
    }
    reading->line += rows;
    reading->tally.counts[COUNT_RECORDS] += rows;
    reading->tally.counts[COUNT_UNWEIGHTED] += unweighted;
    *rest = text_between(row, end);
    return ok;
}

static bool may_have_plain_rows(const Dialect *dialect) {
    const Columns *columns = &dialect->columns;
    return columns->source == 0 && columns->target == 1 && columns->label == NO_COLUMN &&
           (columns->weight == 2 || columns->weight == NO_COLUMN) &&
           is_one_of(dialect->punctuation.delimiter, " \t,;|") &&
           dialect->punctuation.delimiter != dialect->point;
}

static bool parse_edge_table(Reading *reading, const Chunk *chunk) {
    bool plain = may_have_plain_rows(reading->dialect);
    for (Text rest = chunk->text; rest.length > 0;) {
        if (!parse_record(reading, &rest, parse_edge_row)) return false;
        if (plain && reading->line >= reading->dialect->first_line &&
            !parse_plain_rows(reading, &rest))
            return false;
    }
    return true;
}

static bool annotate(Reading *reading, Text vertex, Text text, TextRole role) {
    if (text.length == 0) return true;
    reading->tally.counts[COUNT_TEXTS]++;
    return reading->sink->annotation(reading->sink->context, vertex, text, role, reading->error);
}

static bool parse_label_row(Reading *reading, Text record) {
    const Columns *columns = &reading->dialect->columns;
    Fields fields = fields_of(record, reading->dialect->punctuation.delimiter);
    Field field = {0};
    uint32_t column = 0;
    for (; column <= columns->source; column++)
        if (!take_field(&fields, &field)) return true;
    Text vertex = field_unquote(field);
    if (reading->rdf) vertex = iri_without_brackets(vertex);
    if (!check_name_length(reading, vertex)) return false;
    reading->tally.counts[COUNT_RECORDS] += vertex.length > 0;
    /* Without a delimiter, the rest of the line is one text. */
    if (fields.delimiter == ' ') fields.delimiter = '\n';
    for (; take_field(&fields, &field); column++) {
        if (vertex.length == 0 && field.text.length > 0)
            return BAD_LINE(reading, "the row names no vertex; complete it");
        if (!annotate(reading, vertex, field_unquote(field),
                      column == columns->label ? TEXT_LABEL : TEXT_PLAIN))
            return false;
    }
    return true;
}

static bool parse_label_table(Reading *reading, const Chunk *chunk) {
    for (Text rest = chunk->text; rest.length > 0;)
        if (!parse_record(reading, &rest, parse_label_row)) return false;
    return true;
}

const Parser *table_parser(void) {
    static const Parser parser = {.parse = parse_edge_table};
    return &parser;
}

const Parser *labels_parser(void) {
    static const Parser parser = {.parse = parse_label_table};
    return &parser;
}
