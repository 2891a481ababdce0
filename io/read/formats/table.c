/* Parses edge lists, CSV and TSV, and files of head, relation and tail. Plain rows of two names and
 * a weight take a fast path, which finds the delimiters eight bytes at a time. */
#include "io/read/formats/formats.h"
#include "io/read/formats/kgtk.h"

#include <endian.h>

typedef struct {
    Text source, target, weight, reverse_weight, label;
    Text surplus;   /* the first field past the last column */
    bool quoted[2]; /* the ends */
    bool empty;
    bool has_attributes; /* the weight, if any, came from a dictionary */
} Row;

/* The names of the ends where their spaces are kept apart. */
typedef struct {
    Buffer names[2];
} Table;

/* The weight in the attributes that networkx writes, as in {'weight': 2, 'colour': 'red'}. */
static Text find_weight_attribute(const Dialect *dialect, Text dictionary) {
    Text wanted = text_of(*dialect->weight_key ? dialect->weight_key : "weight"), key, value;
    for (Text rest = text_after(dictionary, 1); take_attribute(&rest, &key, &value);)
        if (text_equal(key, wanted)) return value;
    return text_of("");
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
    Row row = {none, none, none, none, none, none, .empty = true};
    Fields fields = fields_of_row(record, dialect->punctuation);
    Field field;
    for (uint32_t column = 0; take_field(&fields, &field); column++) {
        if (fields.delimiter == ' ' && column > columns->source && column > columns->target &&
            !field.quoted && text_opens_with(field.text, "#") && column != columns->label)
            break;
        row.empty &= field.text.length == 0;
        if (column == columns->weight && text_opens_with(field.text, "{") &&
            text_closes_with(text_trim(record), "}\"") && column > columns->target) {
            row.has_attributes = true;
            row.weight = find_weight_attribute(
                dialect, field.quoted ? field_unquote(field)
                                      : text_between(field.text.bytes, text_end(record)));
            break;
        }
        if (column == columns->source) {
            row.source = field_unquote(field);
            row.quoted[0] = field.quoted;
        } else if (column == columns->target) {
            row.target = field_unquote(field);
            row.quoted[1] = field.quoted;
        }
        if (column == columns->label) row.label = field_unquote(field);
        if (column == columns->weight) row.weight = text_trim(field.text);
        if (column > 0 && column == dialect->reverse_weight)
            row.reverse_weight = text_trim(field.text);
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
                        "complete it",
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

/* Quotes around one end alone make it a name. */
static bool is_missing_end(const Dialect *dialect, const Row *row, size_t end) {
    Text name = end ? row->target : row->source;
    return is_placeholder(name, dialect->placeholder_words) &&
           !(dialect->marks_are_names && text_opens_with(name, "-")) &&
           (!row->quoted[end] || (row->quoted[1 - end] && is_placeholder(name, false)));
}

static bool qualify(Reading *reading, size_t end, Text *name) {
    const IdSpaces *spaces = &reading->dialect->spaces;
    if (!spaces->apart) return true;
    Buffer *full = &((Table *)reading->state)->names[end];
    full->count = 0;
    if (!buffer_append(full, spaces->names[end], strlen(spaces->names[end]), reading->error) ||
        !buffer_append(full, ":", 1, reading->error) ||
        !buffer_append(full, name->bytes, name->length, reading->error))
        return false;
    *name = text_in(full);
    return check_name_length(reading, *name);
}

/* The cheaper of the two directions that are open. */
static Text choose_direction(const Dialect *dialect, Text there, Text back) {
    Decimal forward, backward;
    DecimalStatus status = parse_number(dialect, there, &forward),
                  reverse = parse_number(dialect, back, &backward);
    if (status == DECIMAL_NEGATIVE) return back;
    return status == DECIMAL_OK && reverse == DECIMAL_OK && decimal_is_less(backward, forward)
               ? back
               : there;
}

static bool parse_row_weight(Reading *reading, const Row *row, Decimal *weight) {
    const Dialect *dialect = reading->dialect;
    Text value = dialect->reverse_weight
                     ? choose_direction(dialect, row->weight, row->reverse_weight)
                     : row->weight;
    *weight = DECIMAL_ONE;
    if (dialect->columns.weight == NO_COLUMN) return true;
    if (value.length == 0 && (may_lack_weight(dialect) ||
                              (row->has_attributes && !weights_are_converted(&dialect->weights)))) {
        reading->tally.counts[COUNT_UNWEIGHTED]++;
        return true;
    }
    if (!dialect->reverse_weight || parse_number(dialect, value, weight) != DECIMAL_NEGATIVE)
        return parse_weight(reading, value, weight);
    *weight = NO_EDGE;
    return true;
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
    if (dialect->kgtk && is_kgtk_literal(row.target)) {
        counts[COUNT_RECORDS]++;
        return emit_kgtk_texts(reading, row.source, row.label, row.target, reading->sink->text);
    }
    bool lacks_source = is_missing_end(dialect, &row, 0),
         lacks_target = is_missing_end(dialect, &row, 1);
    if (!qualify(reading, 0, &row.source) || !qualify(reading, 1, &row.target)) return false;
    if (lacks_source || lacks_target) {
        counts[COUNT_PLACEHOLDERS]++;
        return (lacks_source && lacks_target) ||
               emit_text(reading, lacks_source ? row.target : row.source, text_of(""), TEXT_PLAIN);
    }
    Decimal weight;
    if (!parse_row_weight(reading, &row, &weight)) return false;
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

/* A cheap test that every placeholder passes, so that its row takes the slow path. */
static inline bool may_be_placeholder(Text name) {
    char first = *name.bytes;
    return !is_digit(first) && name.length <= 4 && (!is_letter(first) || lower_case(first) == 'n');
}

/* Parses rows for as long as they are plain. */
static bool parse_plain_rows(Reading *reading, Text *rest) {
    const Dialect *dialect = reading->dialect;
    const char delimiter = dialect->punctuation.delimiter,
               point = dialect->point == ',' ? ',' : '.';
    const char other = (char)(delimiter == ' ' ? '\t' : delimiter);
    const uint64_t delimiters = 0x0101010101010101U * (unsigned char)delimiter;
    const bool weighted = dialect->columns.weight != NO_COLUMN;
    const bool may_end_early = !weighted || dialect->optional_weight;
    const char *row = rest->bytes, *end = text_end(*rest);
    uint64_t rows = 0, unweighted = 0;
    bool ok = true;
    while (ok && end - row >= PLAIN_ROW && !opens_with_header(dialect, text_between(row, end))) {
        Text source = {row, plain_name(row, delimiters)};
        const char *at = text_end(source);
        if (source.length == 0 || (*at != delimiter && *at != other)) break;
        Text target = {at + 1, plain_name(at + 1, delimiters)};
        at = text_end(target);
        if (target.length == 0 || may_be_placeholder(source) || may_be_placeholder(target)) break;
        Decimal weight = DECIMAL_ONE;
        if (*at == '\n' && may_end_early) {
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
    if (weights_are_converted(&dialect->weights) || dialect->spaces.apart ||
        dialect->reverse_weight || dialect->punctuation.tuples || dialect->punctuation.tntp)
        return false;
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

static void release_table(void *state) {
    Table *table = state;
    VECTOR_FREE(&table->names[0]);
    VECTOR_FREE(&table->names[1]);
}

const Parser *table_parser(void) {
    static const Parser parser = {
        .state_size = sizeof(Table), .parse = parse_edge_table, .release = release_table};
    return &parser;
}
