/* SteinLib's STP format, with the prizes and vertex weights of the 11th DIMACS Challenge and the
 * tree decomposition of PACE 2018. Whatever poses a problem that stein does not solve is refused by
 * name, even where bad lines are skipped, since leaving it out would give the optimum of another
 * problem. */
#include "io/read/formats/formats.h"
#include "io/read/formats/given_order.h"

#include <inttypes.h>

typedef enum {
    SECTION_NONE,
    SECTION_GRAPH,
    SECTION_TERMINALS,
    SECTION_VERTEX_WEIGHTS,
    SECTION_DECOMPOSITION,
    SECTION_PRESOLVE,
    SECTION_REMARKS, /* has no bearing on the problem */
    SECTION_UNSERVED,
} Section;

/* The lines that give vertices values. A file may have one kind. */
typedef enum { VALUES_NONE, VALUES_PRIZES, VALUES_COSTS, VALUES_WEIGHTS } Values;

typedef struct {
    Section section;
    char title[EXCERPT_SIZE]; /* of the section */
    bool has_graph, has_terminals, has_root, ended;
    uint64_t vertices;                   /* as declared; UINT64_MAX if not */
    uint64_t declared, found;            /* the lines of this section that it counts */
    uint64_t costly_edge, costless_edge; /* the first line with a positive cost, and with none */
    uint64_t imbalance;                  /* 0 if every arc has its reverse at the same cost */
    Values values;
    IdMap valued; /* for each vertex that has a value, the line that gave it */
    GivenDecomposition given;
} Stp;

static bool fail_unserved(Reading *reading, const char *kind, const char *name) {
    return BAD_FILE(reading,
                    "the %s '%s' poses a problem that stein does not solve; remove it to get "
                    "the best tree without that condition",
                    kind, name);
}

static bool is_unserved_keyword(Text key) {
    return place_among(key, "hoplimit hoplimits hops budget fixed md maximumdegrees obstacles "
                            "groups tg tr tf tl tb nw tp rootp");
}

/* A word followed by a number is taken for a keyword of some variant, and anything else for damage.
 */
static bool fail_unknown(Reading *reading, Text key, Text rest) {
    const Stp *stp = reading->state;
    bool is_keyword = key.length > 1 && text_opens_with(take_word(&rest), "0123456789");
    for (size_t at = 0; at < key.length; at++)
        is_keyword &= is_letter(key.bytes[at]);
    if (is_keyword || is_unserved_keyword(key))
        return fail_unserved(reading, "keyword", EXCERPT(key));
    return BAD_LINE(reading, "'%s' has no meaning in the %s section; correct the line",
                    EXCERPT(key), stp->title);
}

static bool take_count(Reading *reading, Text *rest, uint64_t *count) {
    Text word = take_word(rest);
    return parse_count(word, count) ||
           BAD_LINE(reading, "'%s' is not a whole number; correct it", EXCERPT(word));
}

static bool take_vertex(Reading *reading, Text *rest, Text *name, uint64_t *number) {
    const Stp *stp = reading->state;
    *name = take_word(rest);
    return parse_vertex_number(reading, name, 0, stp->vertices, number);
}

/* The next word, unless it opens a comment. */
static Text take_value(Text *rest) {
    Text word = take_word(rest);
    return text_opens_with(word, "#%") ? text_of("") : word;
}

static bool parse_graph_line(Reading *reading, Text key, Text rest) {
    Stp *stp = reading->state;
    if (is_word(key, "nodes")) return take_count(reading, &rest, &stp->vertices);
    if (place_among(key, "edges arcs")) return take_count(reading, &rest, &stp->declared);
    if (!place_among(key, "e a aa")) return fail_unknown(reading, key, rest);
    stp->found++;
    Text source, target;
    uint64_t from, to;
    if (!take_vertex(reading, &rest, &source, &from) || !take_vertex(reading, &rest, &target, &to))
        return false;
    Text value = take_value(&rest);
    Decimal weight = {0}, back;
    if (value.length == 0 && reading->dialect->optional_weight) {
        if (!stp->costless_edge) stp->costless_edge = reading->line;
    } else if (!parse_weight(reading, value, &weight)) {
        return false;
    }
    if (weight.digits > 0 && value.length > 0 && !stp->costly_edge)
        stp->costly_edge = reading->line;
    if (!is_word(key, "e")) {
        reading->tally.counts[COUNT_DIRECTED]++;
        stp->imbalance += edge_imbalance(from, to, weight);
        if (decimal_parse(take_value(&rest), '.', &back) == DECIMAL_OK)
            stp->imbalance += edge_imbalance(to, from, back);
    }
    return emit_edge(reading, source, target, weight, text_of(""));
}

static bool give_value(Reading *reading, Values kind, uint64_t vertex, Text value) {
    static const char *const lines[] = {"", "TP", "NW", "T VERTEX WEIGHT"};
    Stp *stp = reading->state;
    const GraphSink *sink = reading->sink;
    if (stp->values != VALUES_NONE && stp->values != kind)
        return BAD_FILE(
            reading,
            "'%s' lines beside '%s' lines pose a problem that stein does not solve; keep one kind",
            lines[kind], lines[stp->values]);
    stp->values = kind;
    Prize prize;
    if (!prize_parse(value, &prize))
        return BAD_LINE(reading, "'%s' is not a finite number; correct it", EXCERPT(value));
    if (kind == VALUES_COSTS && prize.negative)
        return BAD_FILE(reading, "the vertex weight '%s' is negative; correct it", EXCERPT(value));
    if (kind == VALUES_COSTS) prize.negative = prize.size.digits > 0;
    uint32_t *first = id_map_entry(&stp->valued, vertex, reading->error);
    if (!first) return false;
    if (*first != NO_INDEX)
        return BAD_FILE(reading,
                        "vertex %" PRIu64 " has a value already, from line %" PRIu32
                        "; keep one of them",
                        vertex, *first);
    *first = (uint32_t)count_min(reading->line, NO_INDEX - 1);
    char digits[NUMBER_DIGITS];
    Text name = text_of_number(vertex, digits);
    reading->tally.counts[COUNT_PRIZES]++;
    return sink->vertex(sink->context, name, reading->error) &&
           sink->prize(sink->context, name, prize, kind == VALUES_WEIGHTS, reading->error);
}

static bool parse_terminal_line(Reading *reading, Text key, Text rest) {
    Stp *stp = reading->state;
    const GraphSink *sink = reading->sink;
    if (is_word(key, "terminals")) return take_count(reading, &rest, &stp->declared);
    if (!place_among(key, "t tp root rootp")) return fail_unknown(reading, key, rest);
    stp->found += !is_word(key, "root");
    stp->has_root |= starts_with_word(key, "root");
    Text name;
    uint64_t vertex;
    if (!take_vertex(reading, &rest, &name, &vertex)) return false;
    Text value = take_value(&rest);
    if (is_word(key, "tp")) return give_value(reading, VALUES_PRIZES, vertex, value);
    if (is_word(key, "t") &&
        (text_opens_with(value, "0123456789+-.") || place_among(value, "inf infinity nan")))
        return give_value(reading, VALUES_WEIGHTS, vertex, value);
    reading->tally.counts[COUNT_TERMINALS]++;
    return sink->vertex(sink->context, name, reading->error) &&
           sink->terminal(sink->context, name, reading->error);
}

/* "NW WEIGHT" for each vertex in turn, or "NW VERTEX WEIGHT" for some. */
static bool parse_vertex_weight_line(Reading *reading, Text key, Text rest) {
    Stp *stp = reading->state;
    if (!is_word(key, "nw")) return fail_unknown(reading, key, rest);
    char digits[NUMBER_DIGITS];
    Text name = take_value(&rest), value = take_value(&rest);
    if (value.length == 0) {
        value = name;
        name = text_of_number(++stp->found, digits);
        if (stp->vertices != UINT64_MAX) stp->declared = stp->vertices;
    }
    uint64_t vertex;
    return parse_vertex_number(reading, &name, 0, stp->vertices, &vertex) &&
           give_value(reading, VALUES_COSTS, vertex, value);
}

/* A reduced instance records its origin and bounds here. Only a fixed cost changes the optimum. */
static bool parse_presolve_line(Reading *reading, Text key, Text rest) {
    Prize fixed;
    return !is_word(key, "fixed") ||
           (prize_parse(take_word(&rest), &fixed) && fixed.size.digits == 0) ||
           fail_unserved(reading, "keyword", EXCERPT(key));
}

static bool parse_decomposition_line(Reading *reading, Text key, Text rest) {
    Stp *stp = reading->state;
    uint64_t bag, other;
    if (place_among(key, "s c")) return true;
    if (parse_count(key, &bag))
        return take_count(reading, &rest, &other) &&
               given_add_link(&stp->given, bag, other, reading->error);
    if (!is_word(key, "b"))
        return BAD_LINE(reading, "'%s' has no meaning in a tree decomposition; correct the line",
                        EXCERPT(key));
    if (!take_count(reading, &rest, &bag)) return false;
    for (Text name = take_word(&rest); name.length > 0; name = take_word(&rest))
        if (!parse_vertex_number(reading, &name, 0, stp->vertices, &other) ||
            !given_add_member(&stp->given, bag, other, reading->error))
            return false;
    return true;
}

static Section section_titled(Text title) {
    static const char remarks[] =
        "comment comments coordinates coordinate drawing names labels info "
        "remark remarks description run solution solutions finalsolution optimum";
    static const char *const titles[] = {[SECTION_GRAPH] = "graph",
                                         [SECTION_TERMINALS] = "terminals",
                                         [SECTION_VERTEX_WEIGHTS] = "nodeweights",
                                         [SECTION_DECOMPOSITION] = "tree",
                                         [SECTION_PRESOLVE] = "presolve",
                                         [SECTION_REMARKS] = remarks};
    Section section = SECTION_GRAPH;
    while (section < SECTION_UNSERVED && !place_among(title, titles[section]))
        section++;
    return section;
}

static bool open_section(Reading *reading, Text title) {
    Stp *stp = reading->state;
    stp->section = section_titled(title);
    excerpt(title, stp->title);
    stp->declared = stp->found = 0;
    stp->has_terminals |= stp->section == SECTION_TERMINALS;
    if (!stp->has_graph) stp->vertices = UINT64_MAX;
    if (stp->section != SECTION_GRAPH) return true;
    if (stp->has_graph)
        return BAD_FILE(reading, "a second Graph section; give each graph a file of its own");
    stp->has_graph = true;
    return true;
}

static bool close_section(Reading *reading) {
    Stp *stp = reading->state;
    bool graph = stp->section == SECTION_GRAPH;
    const char *items = graph                               ? "edges"
                        : stp->section == SECTION_TERMINALS ? "terminals"
                                                            : "vertices";
    stp->section = SECTION_NONE;
    if (stp->found < stp->declared)
        return BAD_FILE(reading,
                        "the section declares %" PRIu64 " %s, but holds only %" PRIu64
                        "; restore the missing lines, or correct the count",
                        stp->declared, items, stp->found);
    return !graph || stp->vertices == UINT64_MAX ||
           check_vertex_claim(reading->name, stp->vertices, stp->found, reading->error);
}

static bool parse_line(Reading *reading, Text line) {
    Stp *stp = reading->state;
    Text key = take_word(&line);
    if (key.length == 0 || text_opens_with(key, "#%")) return true;
    if (stp->section != SECTION_NONE && is_word(key, "end")) return close_section(reading);
    if (is_word(key, "section"))
        return stp->section == SECTION_NONE
                   ? open_section(reading, take_word(&line))
                   : BAD_FILE(reading, "a section begins inside another; add the missing END");
    switch (stp->section) {
    case SECTION_GRAPH:
        return parse_graph_line(reading, key, line);
    case SECTION_TERMINALS:
        return parse_terminal_line(reading, key, line);
    case SECTION_DECOMPOSITION:
        return parse_decomposition_line(reading, key, line);
    case SECTION_VERTEX_WEIGHTS:
        return parse_vertex_weight_line(reading, key, line);
    case SECTION_PRESOLVE:
        return parse_presolve_line(reading, key, line);
    case SECTION_UNSERVED:
        return fail_unserved(reading, "section", stp->title);
    case SECTION_NONE:
        stp->ended |= is_word(key, "eof");
        if (is_unserved_keyword(key)) return fail_unserved(reading, "keyword", EXCERPT(key));
        return !place_among(key, "e t") ||
               BAD_LINE(reading, "the line stands outside its section; move it there");
    default:
        return true;
    }
}

static bool parse_stp(Reading *reading, const Chunk *chunk) {
    return parse_lines(reading, chunk, parse_line);
}

/* What only the whole file shows. */
static bool check_problem(Reading *reading) {
    const Stp *stp = reading->state;
    bool maximum_weight = stp->values == VALUES_WEIGHTS;
    if (stp->has_root && stp->imbalance != 0)
        return BAD_FILE(reading,
                        "'Arcs' with a 'Root' pose a directed problem, which stein does not solve; "
                        "remove the root to read the arcs as undirected edges");
    reading->line = maximum_weight ? stp->costly_edge : stp->costless_edge;
    if (reading->line == 0) return true;
    if (!maximum_weight) return BAD_FILE(reading, "the weight is missing; give every edge one");
    return BAD_FILE(
        reading, "the edge has a cost, but 'T VERTEX WEIGHT' lines pose a maximum-weight problem, "
                 "whose edges have none; remove the costs, or give prizes on 'TP' lines");
}

static bool finish_stp(Reading *reading) {
    Stp *stp = reading->state;
    if (stp->section != SECTION_NONE || (stp->has_graph && !stp->has_terminals && !stp->ended))
        return BAD_FILE(reading,
                        "the file is truncated: it ends before %s; fetch or write it again",
                        stp->section != SECTION_NONE ? "the END of its section" : "EOF");
    if (!stp->has_graph)
        return BAD_FILE(reading, "the file has no Graph section; name its format with "
                                 "--input-format");
    return check_problem(reading) && given_emit_order(&stp->given, reading->sink, reading->error);
}

static void release_stp(void *state) {
    Stp *stp = state;
    id_map_free(&stp->valued);
    given_free(&stp->given);
}

const Parser *stp_parser(void) {
    static const Parser parser = {.state_size = sizeof(Stp),
                                  .parse = parse_stp,
                                  .finish = finish_stp,
                                  .release = release_stp};
    return &parser;
}
