#include "io/read/parse.h"

#include "io/read/encoding.h"
#include "io/read/formats/formats.h"

#include <inttypes.h>

static const Parser *parser_of(const Reading *reading) {
    static const Parser *(*const parsers[])(void) = {
        [FORMAT_TABLE] = table_parser,       [FORMAT_LABELS] = labels_parser,
        [FORMAT_LISTS] = lists_parser,       [FORMAT_DIMACS] = numbered_parser,
        [FORMAT_MATRIX] = numbered_parser,   [FORMAT_METIS] = metis_parser,
        [FORMAT_STP] = stp_parser,           [FORMAT_NTRIPLES] = ntriples_parser,
        [FORMAT_NQUADS] = ntriples_parser,   [FORMAT_TURTLE] = turtle_parser,
        [FORMAT_TRIG] = turtle_parser,       [FORMAT_RDF_XML] = rdf_xml_parser,
        [FORMAT_GRAPHML] = xml_graph_parser, [FORMAT_GEXF] = xml_graph_parser,
        [FORMAT_GML] = gml_parser,           [FORMAT_PAJEK] = pajek_parser,
        [FORMAT_JSON] = json_parser};
    return parsers[reading->dialect->format]();
}

Extent extent_of(const Dialect *dialect, const Buffer *chunk) {
    Text text = text_in(chunk);
    return (Extent){count_lines(text),
                    dialect->format == FORMAT_METIS ? metis_count_comments(text) : 0};
}

bool parse_begin(Reading *reading) {
    predicates_forget(reading->predicates);
    reading->state = allocate_zeroed(1, parser_of(reading)->state_size + 1, reading->error);
    return reading->state != NULL;
}

bool parse_chunk(Reading *reading, Buffer *chunk, Extent before) {
    if (chunk->count == 0) return true;
    if (!reading->options->encoding &&
        !repair_utf8(chunk, &reading->tally.counts[COUNT_REPAIRED], reading->error))
        return false;
    reading->line = before.lines;
    return parser_of(reading)->parse(reading, &(Chunk){text_in(chunk), before.comments});
}

static bool check_count(const Reading *reading, const char *what, uint64_t declared,
                        uint64_t found) {
    return found >= declared ||
           FAIL(reading->error, ERROR_INPUT,
                "%s: the header declares %" PRIu64 " %s, but the file "
                "ends after %" PRIu64 ", so it is truncated; fetch or write it again, correct the "
                "header, or name another format with --input-format",
                reading->name, declared, what, found);
}

static bool check_metis(const Reading *reading, uint64_t lines) {
    const Dialect *dialect = reading->dialect;
    const uint64_t *counts = reading->tally.counts;
    if (!check_count(reading, "vertices", dialect->vertices, lines)) return false;
    if (counts[COUNT_SKIPPED] > 0) return true;
    if (counts[COUNT_IMBALANCE] != 0)
        return FAIL(reading->error, ERROR_INPUT,
                    "%s: an edge of this METIS graph is missing at one "
                    "of its ends, or has two weights; correct the file, or name another format "
                    "with --input-format",
                    reading->name);
    return check_count(reading, "edges", dialect->edges,
                       counts[COUNT_EDGES] + counts[COUNT_ABSENT]);
}

static bool check_something_is_left(const Reading *reading) {
    const uint64_t *counts = reading->tally.counts;
    return counts[COUNT_SKIPPED] == 0 ||
           counts[COUNT_EDGES] + counts[COUNT_TEXTS] + counts[COUNT_RECORDS] > 0 ||
           FAIL(reading->error, ERROR_INPUT,
                "%s:%" PRIu64
                ": every line is bad from here on, so nothing is left; the file was taken for %s; "
                "leave out --skip-bad-lines to see the cause",
                reading->name, reading->tally.first_skipped, reading->dialect->description);
}

bool parse_finish(Reading *reading) {
    const Dialect *dialect = reading->dialect;
    const Parser *parser = parser_of(reading);
    if ((parser->finish && !parser->finish(reading)) || !check_something_is_left(reading))
        return false;
    if (!dialect->declared) return true;
    const uint64_t *counts = reading->tally.counts;
    uint64_t lines = counts[COUNT_RECORDS] + counts[COUNT_SKIPPED] + counts[COUNT_PLACEHOLDERS];
    if (dialect->format == FORMAT_METIS) return check_metis(reading, lines);
    return check_count(reading, "edges", dialect->edges, lines);
}

bool parse_flush(Reading *reading, bool *more) {
    const Parser *parser = parser_of(reading);
    *more = false;
    return !parser->flush || parser->flush(reading, more);
}

void parse_end(Reading *reading) {
    if (reading->state && parser_of(reading)->release) parser_of(reading)->release(reading->state);
    deallocate(reading->state);
    reading->state = NULL;
}

void tally_add(Tally *sum, const Tally *part) {
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        sum->counts[kind] += part->counts[kind];
    if (part->first_skipped && (!sum->first_skipped || part->first_skipped < sum->first_skipped))
        sum->first_skipped = part->first_skipped;
}

static void discard_iris(void *context) {
    (void)context;
}

static bool discard_name(void *context, Text name, Error *error) {
    (void)context, (void)name, (void)error;
    return true;
}

static bool discard_edge(void *context, Text from, Text to, Decimal weight, Text label,
                         Error *error) {
    (void)context, (void)from, (void)to, (void)weight, (void)label, (void)error;
    return true;
}

static bool discard_text(void *context, Text vertex, Text text, TextRole role, Error *error) {
    (void)context, (void)vertex, (void)text, (void)role, (void)error;
    return true;
}

static bool discard_prefix(void *context, Text prefix, Text iri, Error *error) {
    (void)context, (void)prefix, (void)iri, (void)error;
    return true;
}

static bool discard_prize(void *context, Text name, Prize prize, bool maximum_weight,
                          Error *error) {
    (void)context, (void)name, (void)prize, (void)maximum_weight, (void)error;
    return true;
}

static bool discard_round(void *context, Error *error) {
    (void)context, (void)error;
    return true;
}

const GraphSink *discarding_sink(void) {
    static const GraphSink sink = {.names_are_iris = discard_iris,
                                   .vertex = discard_name,
                                   .edge = discard_edge,
                                   .text = discard_text,
                                   .annotation = discard_text,
                                   .prefix = discard_prefix,
                                   .terminal = discard_name,
                                   .prize = discard_prize,
                                   .eliminate = discard_name,
                                   .synchronize = discard_round};
    return &sink;
}
