/* The formats whose vertices are numbers: Matrix Market, DIMACS and PACE, STP, and METIS. */
#include "io/read/formats/formats.h"
#include "io/read/sniff/families.h"

#include <inttypes.h>

enum { MOST_COUNTS = 4 };

/* The number of words in a line of nothing but whole numbers; 0 for any other line. */
static size_t parse_counts(Text line, uint64_t counts[MOST_COUNTS]) {
    size_t found = 0;
    for (Text word = take_word(&line); word.length > 0; word = take_word(&line))
        if (found == MOST_COUNTS || !parse_count(word, &counts[found++])) return 0;
    return found;
}

static bool fail_header(Sniffer *sniffer, uint64_t line, const char *expected) {
    return FAIL(sniffer->error, ERROR_INPUT,
                "%s:%" PRIu64 ": expected %s; correct the line, or "
                "name another format with --input-format",
                sniffer->name, line ? line : 1, expected);
}

static bool declare(Sniffer *sniffer, uint64_t line, uint64_t vertices, uint64_t edges) {
    Dialect *dialect = sniffer->dialect;
    dialect->declared = true;
    dialect->vertices = vertices;
    dialect->edges = edges;
    dialect->first_line = line + 1;
    describe(sniffer, ", declaring %" PRIu64 " vertices and %" PRIu64 " %s", vertices, edges,
             dialect->format == FORMAT_METIS ? "edges" : "lines of edges");
    return check_vertex_claim(sniffer->name, vertices, edges, sniffer->error);
}

static bool fail_columns(Sniffer *sniffer, const char *allowed) {
    return FAIL(sniffer->error, ERROR_INPUT,
                "%s: this is %s, so %s; to read it as a table, add "
                "--input-format edges",
                sniffer->name, sniffer->dialect->description, allowed);
}

static bool refuse_columns(Sniffer *sniffer) {
    return !sniffer->options->columns || fail_columns(sniffer, "--columns does not apply");
}

/* Here --columns can only say whether the weights count. */
static bool choose_weights(Sniffer *sniffer) {
    const char *columns = sniffer->options->columns;
    bool weighted = !columns || strcmp(columns, "1,2,3") == 0;
    if (!weighted && strcmp(columns, "1,2") != 0)
        return fail_columns(sniffer, "--columns can only be 1,2");
    weighted &= sniffer->dialect->weights.meaning != WEIGHTS_NONE;
    sniffer->dialect->columns.weight = weighted ? 2 : NO_COLUMN;
    if (weighted) return true;
    describe(sniffer, " without its weights");
    return true;
}

static bool take_banner(Text *rest, Text *banner, uint64_t *number) {
    if (!take_content(rest, "", banner, number)) return false;
    Text mark = take_word(banner);
    return starts_with_word(mark, "%%matrixmarket") || starts_with_word(mark, "%matrixmarket");
}

bool looks_like_matrix(const Sniffer *sniffer) {
    Text rest = sniffer->head, banner;
    return take_banner(&rest, &banner, &(uint64_t){0});
}

bool sniff_matrix(Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text rest = sniffer->head, banner, line;
    uint64_t number = 0, sizes[MOST_COUNTS];
    dialect->format = FORMAT_MATRIX;
    if (!take_banner(&rest, &banner, &number)) {
        banner = text_of("matrix coordinate pattern");
        rest = sniffer->head;
        number = 0;
    }
    if (!is_word(take_word(&banner), "matrix") || !is_word(take_word(&banner), "coordinate"))
        return fail_header(sniffer, number, "a sparse matrix, as 'matrix coordinate' declares");
    Text field = take_word(&banner);
    describe(sniffer, "a Matrix Market file");
    if (!choose_weights(sniffer)) return false;
    if (is_word(field, "complex") && dialect->columns.weight != NO_COLUMN)
        return FAIL(sniffer->error, ERROR_INPUT,
                    "%s:%" PRIu64 ": complex entries cannot be weights; "
                    "leave them out with --columns 1,2",
                    sniffer->name, number);
    dialect->optional_weight = is_word(field, "pattern");
    if (!take_content(&rest, "%#", &line, &number) || parse_counts(line, sizes) != 3)
        return fail_header(sniffer, number, "the numbers of rows, columns and entries");
    if (sizes[0] != sizes[1])
        return fail_header(sniffer, number, "a square matrix, as that of a graph is");
    return declare(sniffer, number, sizes[0], sizes[2]);
}

bool looks_like_stp(const Sniffer *sniffer) {
    Text rest = sniffer->head, line;
    for (uint64_t number = 0; number < 10 && take_content(&rest, "#%`", &line, &number);) {
        Text key = take_word(&line), title = take_word(&line);
        if ((is_word(key, "33d32945") && is_word(title, "stp")) ||
            (is_word(key, "section") && place_among(title, "comment comments graph terminals")))
            return true;
    }
    return false;
}

/* As in a maximum-weight instance. */
static bool most_edges_lack_costs(Text head) {
    size_t edges = 0, with_cost = 0;
    for (Text line; edges < 100 && take_line(&head, &line);) {
        if (!is_word(take_word(&line), "e")) continue;
        take_word(&line);
        take_word(&line);
        edges++;
        with_cost += take_word(&line).length > 0;
    }
    return 2 * with_cost < edges;
}

bool sniff_stp(Sniffer *sniffer) {
    sniffer->dialect->optional_weight = most_edges_lack_costs(sniffer->head);
    sniffer->dialect->format = FORMAT_STP;
    sniffer->dialect->columns.weight = 2;
    describe(sniffer, "an STP file (SteinLib, PACE 2018)");
    return refuse_columns(sniffer);
}

/* The first line after the comments, without its first word. */
static Text take_dimacs_line(Text *rest, Text *line, uint64_t *number) {
    while (take_content(rest, "#%`", line, number)) {
        Text key = take_word(line);
        if (!is_word(key, "c")) return key;
    }
    return text_of("");
}

bool looks_like_dimacs(const Sniffer *sniffer) {
    Text rest = sniffer->head, line, key;
    uint64_t number = 0, counts[MOST_COUNTS];
    key = take_dimacs_line(&rest, &line, &number);
    if (is_word(key, "p")) {
        Text problem = take_word(&line);
        size_t found = parse_counts(line, counts);
        return found >= 2 || (place_among(problem, "sp tw edge edges col") &&
                              (found != 1 || has_extension(sniffer, "gr dimacs col")));
    }
    /* Without a header only a weight sets "a 1 2 7" apart from an edge between a and 1. */
    size_t arcs = 0, others = 0;
    for (; key.length > 0 && arcs + others < 100; key = take_dimacs_line(&rest, &line, &number)) {
        bool arc = place_among(key, "a e") && parse_count(take_word(&line), counts) &&
                   parse_count(take_word(&line), counts) && take_word(&line).length > 0;
        arcs += arc;
        others += !arc;
    }
    return arcs > others;
}

bool sniff_dimacs(Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text rest = sniffer->head, line;
    uint64_t number = 0, counts[MOST_COUNTS];
    dialect->format = FORMAT_DIMACS;
    Text key = take_dimacs_line(&rest, &line, &number);
    bool headed = is_word(key, "p");
    Text problem = headed ? take_word(&line) : text_of("");
    describe(sniffer, is_word(problem, "tw") ? "a PACE .gr file" : "a DIMACS file");
    dialect->optional_weight = headed ? !is_word(problem, "sp") : !is_word(key, "a");
    if (!choose_weights(sniffer)) return false;
    if (!headed) {
        describe(sniffer, ", with no 'p' line");
        return true;
    }
    if (parse_counts(line, counts) < 2)
        return fail_header(sniffer, number, "'p', a problem, and numbers of vertices and edges");
    return declare(sniffer, number, counts[0], counts[1]);
}

/* Fills the METIS fields of a dialect from "VERTICES EDGES [FORMAT [CONSTRAINTS]]". METIS takes 0
 * constraints for 1. */
static bool take_metis_header(Text *rest, Dialect *dialect, uint64_t *number) {
    uint64_t counts[MOST_COUNTS] = {0, 0, 0, 1};
    Text line;
    const char *start = rest->bytes;
    if (!take_content(rest, "%", &line, number) || parse_counts(line, counts) < 2) return false;
    uint64_t sizes = counts[2] / 100, vertex_weights = counts[2] / 10 % 10,
             weights = counts[2] % 10;
    dialect->vertices = counts[0];
    dialect->edges = counts[1];
    dialect->vertex_numbers = sizes + vertex_weights * count_max(counts[3], 1);
    dialect->columns.weight = weights ? 2 : NO_COLUMN;
    dialect->leading_comments = metis_count_comments(text_between(start, line.bytes));
    return sizes <= 1 && vertex_weights <= 1 && weights <= 1;
}

/* What the head shows, if it is read as METIS. */
typedef struct {
    uint64_t lines, entries, wide_lines, short_lines;
    uint64_t pairs, imbalance; /* of the entries whose other end is in the head too */
    bool valid;
} Adjacency;

static void add_vertex_line(Adjacency *seen, const Dialect *header, Text line, uint64_t in_head) {
    uint64_t vertex = ++seen->lines, words = 0, neighbour;
    for (Text word = take_word(&line); word.length > 0; word = take_word(&line)) {
        if (words++ < header->vertex_numbers) continue;
        Decimal weight = DECIMAL_ONE;
        if (header->columns.weight != NO_COLUMN) {
            seen->valid &= decimal_parse(take_word(&line), '.', &weight) != DECIMAL_MALFORMED;
            words++;
        }
        if (!parse_count(word, &neighbour) || neighbour == 0 || neighbour > header->vertices ||
            vertex > header->vertices) {
            seen->valid = false;
            continue;
        }
        seen->entries++;
        seen->pairs += neighbour <= in_head && neighbour != vertex;
        if (neighbour <= in_head) seen->imbalance += edge_imbalance(vertex, neighbour, weight);
    }
    seen->wide_lines += words > 3;
    seen->short_lines += words == 1;
}

/* A METIS file could be taken for a table of numbers. What tells it apart is that it lists each
 * edge at both ends, or that its lines differ in length. */
bool looks_like_metis(const Sniffer *sniffer) {
    Dialect header;
    Text rest = sniffer->head, line;
    if (!take_metis_header(&rest, &header, &(uint64_t){0})) return false;
    uint64_t in_head = count_lines(rest) - metis_count_comments(rest);
    bool named = has_extension(sniffer, "graph metis");
    Adjacency seen = {.valid = true};
    while ((seen.valid || named) && take_line(&rest, &line))
        if (!text_opens_with(line, "%")) add_vertex_line(&seen, &header, line, in_head);
    bool ragged = seen.short_lines > 0 || (seen.wide_lines > 0 && seen.wide_lines < seen.lines);
    if (named && ragged) return true;
    if (!seen.valid) return false;
    if (seen.imbalance != 0)
        return ragged && 4 * (seen.short_lines + seen.wide_lines) > seen.lines + 8;
    if (sniffer->complete && seen.lines >= header.vertices && seen.entries == 2 * header.edges)
        return seen.entries > 0 || named || header.vertices > 2;
    return named ? seen.pairs > 0 || header.vertices > 1000 * (seen.lines + 1000)
                 : seen.pairs >= 16 || (ragged && (seen.pairs > 0 || !sniffer->complete));
}

bool sniff_metis(Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text rest = sniffer->head;
    uint64_t number = 0;
    dialect->format = FORMAT_METIS;
    if (!take_metis_header(&rest, dialect, &number))
        return fail_header(sniffer, number, "the METIS header: vertices, edges, and a format code");
    describe(sniffer, "a METIS graph %s edge weights",
             dialect->columns.weight == NO_COLUMN ? "without" : "with");
    return refuse_columns(sniffer) && declare(sniffer, number, dialect->vertices, dialect->edges);
}
