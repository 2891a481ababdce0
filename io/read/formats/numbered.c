/* Parses DIMACS, PACE and Matrix Market files, which have an edge a line between numbered vertices.
 */
#include "io/read/formats/formats.h"

static uint64_t least_vertex(const Dialect *dialect) {
    return dialect->format == FORMAT_MATRIX;
}

static uint64_t last_vertex(const Dialect *dialect) {
    return dialect->declared ? dialect->vertices : UINT64_MAX;
}

static bool parse_edge(Reading *reading, Text source, Text rest) {
    const Dialect *dialect = reading->dialect;
    Text target = take_word(&rest), value = take_word(&rest), surplus = take_word(&rest);
    uint64_t least = least_vertex(dialect), most = last_vertex(dialect), number;
    if (!parse_vertex_number(reading, &source, least, most, &number) ||
        !parse_vertex_number(reading, &target, least, most, &number))
        return false;
    Decimal weight = DECIMAL_ONE;
    if (dialect->columns.weight != NO_COLUMN) {
        if ((value.length > 0 || !may_lack_weight(dialect)) &&
            !parse_weight(reading, value, &weight))
            return false;
        if (surplus.length > 0)
            return BAD_LINE(reading,
                            "'%s' follows the weight; remove it, read the file with "
                            "--input-format edges and --columns",
                            EXCERPT(surplus));
    }
    reading->tally.counts[COUNT_RECORDS]++;
    return emit_edge(reading, source, target, weight, text_of(""));
}

static bool parse_line(Reading *reading, Text line) {
    Text first = take_word(&line);
    if (first.length == 0) return true;
    if (text_opens_with(first, "%#`") || is_word(first, "c")) return true;
    if (reading->dialect->format == FORMAT_DIMACS) {
        /* Lines on vertices hold their weights or coordinates, or the ends of a flow. */
        if (place_among(first, "n v")) return true;
        if (is_word(first, "p"))
            return BAD_FILE(reading, "a 'p' line must come once, before the edges; give each "
                                     "graph a file of its own");
        if (place_among(first, "a e")) first = take_word(&line);
    }
    return parse_edge(reading, first, line);
}

/* Where the vertex number at `at` ends; NULL unless it is plain and from 1 to `most`. */
static inline const char *scan_vertex(const char *at, uint64_t most) {
    const char *start = at;
    uint64_t number = 0;
    for (; is_digit(*at); at++)
        number = number * 10 + (uint64_t)(*at - '0');
    return at > start && *start != '0' && at - start <= 18 && number <= most ? at : NULL;
}

/* Parses lines for as long as they are edges with single spaces and nothing unusual. */
static bool parse_plain_lines(Reading *reading, Text *rest) {
    const Dialect *dialect = reading->dialect;
    const uint64_t most = last_vertex(dialect);
    const bool lettered = dialect->format == FORMAT_DIMACS;
    const bool weighted = dialect->columns.weight != NO_COLUMN;
    const char *line = rest->bytes, *end = text_end(*rest);
    uint64_t lines = 0;
    bool ok = true;
    while (ok && line < end) {
        const char *source = line;
        if (lettered && (*line == 'a' || *line == 'e') && line[1] == ' ') source += 2;
        const char *gap = scan_vertex(source, most);
        const char *after = gap && *gap == ' ' ? scan_vertex(gap + 1, most) : NULL, *at = after;
        Decimal weight = DECIMAL_ONE;
        if (at && weighted && (*at != '\n' || !dialect->optional_weight))
            at = *at == ' ' ? decimal_scan(at + 1, '.', &weight) : NULL;
        if (!at || *at != '\n') break;
        ok = emit_edge(reading, text_between(source, gap), text_between(gap + 1, after), weight,
                       (Text){"", 0});
        lines++;
        line = at + 1;
    }
    reading->line += lines;
    reading->tally.counts[COUNT_RECORDS] += lines;
    *rest = text_between(line, end);
    return ok;
}

static bool parse_numbered(Reading *reading, const Chunk *chunk) {
    for (Text rest = chunk->text, line; take_line(&rest, &line);) {
        if (!parse_lines(reading, &(Chunk){.text = {line.bytes, line.length + 1}}, parse_line))
            return false;
        if (reading->line >= reading->dialect->first_line &&
            !weights_are_converted(&reading->dialect->weights) &&
            !parse_plain_lines(reading, &rest))
            return false;
    }
    return true;
}

const Parser *numbered_parser(void) {
    static const Parser parser = {.parse = parse_numbered};
    return &parser;
}
