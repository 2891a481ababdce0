#include "io/read/reading.h"

#include "io/read/language.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { UNUSED_VERTEX_LIMIT = 100000000 };

void reading_fault(Reading *reading, ErrorKind kind, bool skippable, const char *format, ...) {
    char cause[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): a known false alarm of clang-tidy 14 */
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    reading->skippable = skippable;
    const Dialect *dialect = reading->dialect;
    bool offers = skippable && !dialect->offers_no_skipping;
    const char *list = skippable && !offers ? dialect->column_list : "";
    error_set(reading->error, kind, "%s:%" PRIu64 ": %s%s%s", reading->name, reading->line, cause,
              offers  ? ", or pass --skip-bad-lines"
              : *list ? "; "
                      : "",
              list);
}

bool reading_recover(Reading *reading) {
    if (!reading->skippable || !reading->options->skip_bad_lines) return false;
    reading->skippable = false;
    reading->error->kind = ERROR_NONE;
    if (reading->tally.counts[COUNT_SKIPPED]++ == 0) reading->tally.first_skipped = reading->line;
    return true;
}

bool check_line_length(Reading *reading, size_t length) {
    return length <= LINE_LIMIT ||
           PAST_LIMIT(reading,
                      "the line is longer than the limit of %d MiB; check that the file "
                      "is a graph, with an edge or a statement a line",
                      LINE_LIMIT >> 20);
}

bool check_name_length(Reading *reading, Text name) {
    if (name.length <= NAME_LIMIT) return true;
    reading_fault(reading, ERROR_LIMIT, true,
                  "the name '%s' is longer than the limit of %d bytes; shorten it", EXCERPT(name),
                  NAME_LIMIT);
    return false;
}

bool parse_lines(Reading *reading, const Chunk *chunk, bool (*parse)(Reading *, Text line)) {
    for (Text rest = chunk->text, line; take_line(&rest, &line);) {
        if (++reading->line < reading->dialect->first_line) continue;
        if (!check_line_length(reading, line.length)) return false;
        if (!parse(reading, line) && !reading_recover(reading)) return false;
    }
    return true;
}

bool parse_record(Reading *reading, Text *rest, bool (*parse_row)(Reading *, Text)) {
    Record record;
    take_record(rest, reading->dialect->punctuation, &record);
    bool ok = true;
    if (++reading->line >= reading->dialect->first_line) {
        if (record.text.length == reading->dialect->header_length &&
            opens_with_header(reading->dialect, record.text)) {
            reading->tally.counts[COUNT_HEADERS]++;
            record.kind = RECORD_BLANK;
        }
        reading->tally.counts[COUNT_COMMENTS] += record.kind == RECORD_COMMENT;
        ok = check_line_length(reading, record.text.length) &&
             (record.kind != RECORD_BAD_QUOTE ||
              BAD_LINE(reading, "a quote in '%s' is not closed at the end of its field; close it",
                       EXCERPT(record.text))) &&
             (record.kind != RECORD_DATA || parse_row(reading, record.text));
    }
    ok = ok || reading_recover(reading);
    reading->line += record.lines - 1;
    return ok;
}

DecimalStatus parse_number(const Dialect *dialect, Text text, Decimal *value) {
    DecimalStatus status = (dialect->grouped_digits ? decimal_parse_grouped
                                                    : decimal_parse)(text, dialect->point, value);
    if (status != DECIMAL_MALFORMED) return status;
    char point = decimal_evident_point(text);
    if (!point || (dialect->point_is_final && point != dialect->point)) return status;
    return without_minus(text).length < text.length ? DECIMAL_NEGATIVE
                                                    : decimal_parse_grouped(text, point, value);
}

/* The line is an edge whatever its weight, so the advice is to leave out the weights, and not the
 * line.
 * --skip-bad-lines skips it all the same. */
static bool fail_weight(Reading *reading, const char *cause) {
    const Dialect *dialect = reading->dialect;
    bool by_columns = dialect->format == FORMAT_MATRIX || dialect->format == FORMAT_DIMACS;
    reading_fault(reading, ERROR_INPUT, false,
                  "%s; %s%scorrect it, or leave the weights out; run again with %s", cause,
                  dialect->column_list, *dialect->column_list ? "; " : "",
                  by_columns && !reading->options->weights ? "--columns 1,2" : "--weights none");
    reading->skippable = true;
    return false;
}

static bool fail_number(Reading *reading, Text text, DecimalStatus status) {
    char cause[2 * EXCERPT_SIZE] = "the weight is missing";
    if (text.length > 0)
        snprintf(cause, sizeof cause, "the weight '%s' %s", EXCERPT(text), decimal_fault(status));
    if (status == DECIMAL_MALFORMED && reading->dialect->format == FORMAT_TABLE &&
        (decimal_parse_grouped(text, ',', &(Decimal){0}) == DECIMAL_OK ||
         decimal_parse_grouped(text, '.', &(Decimal){0}) == DECIMAL_OK)) {
        reading_fault(reading, ERROR_INPUT, false,
                      "%s; name the decimal sign with --decimal point or --decimal comma", cause);
        reading->skippable = true;
        return false;
    }
    bool is_damage = status == DECIMAL_MALFORMED && text.length > 0 &&
                     !is_placeholder(text, true) && !reading->dialect->offers_no_skipping;
    return is_damage ? BAD_LINE(reading, "%s; correct it", cause) : fail_weight(reading, cause);
}

bool parse_weight(Reading *reading, Text text, Decimal *weight) {
    const Dialect *dialect = reading->dialect;
    *weight = DECIMAL_ONE;
    if (dialect->weights.meaning == WEIGHTS_NONE) return true;
    DecimalStatus status = parse_number(dialect, text, weight);
    if (status != DECIMAL_OK) return fail_number(reading, text, status);
    Conversion conversion = weight_to_cost(&dialect->weights, weight);
    if (conversion == CONVERSION_NO_EDGE) *weight = NO_EDGE;
    if (conversion == CONVERSION_ABOVE_MOST)
        return BAD_FILE(reading,
                        "the confidence '%s' is above the greatest possible one; name that, as in "
                        "--weights confidence:1000, or if there is none, use --weights strength",
                        EXCERPT(text));
    return conversion != CONVERSION_TOO_WEAK ||
           BAD_FILE(reading,
                    "the strength '%s' would cost 1e13 or more; scale the strengths up, or write 0 "
                    "for no edge",
                    EXCERPT(text));
}

bool parse_vertex_number(Reading *reading, Text *name, uint64_t least, uint64_t most,
                         uint64_t *number) {
    if (name->length == 0) return BAD_LINE(reading, "a vertex is missing; complete the line");
    if (!parse_count(*name, number))
        return BAD_LINE(reading, "'%s' is not the number of a vertex; correct it", EXCERPT(*name));
    if (*number < least || *number > most)
        return BAD_LINE(reading,
                        "vertex %" PRIu64 " is not among the %" PRIu64 " that the header "
                        "declares; correct one of them",
                        *number, most);
    while (name->length > 1 && name->bytes[0] == '0')
        *name = text_after(*name, 1);
    return true;
}

bool check_vertex_claim(const char *name, uint64_t vertices, uint64_t edges, Error *error) {
    return vertices <= UNUSED_VERTEX_LIMIT || (vertices - UNUSED_VERTEX_LIMIT) / 2 <= edges ||
           FAIL(error, ERROR_INPUT,
                "%s: the header declares %" PRIu64 " vertices for %" PRIu64
                " edges, past the limit of %d vertices without an edge; correct the header",
                name, vertices, edges, UNUSED_VERTEX_LIMIT);
}

bool emit_ends(Reading *reading, Text from, Text to) {
    const GraphSink *sink = reading->sink;
    reading->tally.counts[COUNT_ABSENT]++;
    return sink->vertex(sink->context, from, reading->error) &&
           sink->vertex(sink->context, to, reading->error);
}

bool emit_text(Reading *reading, Text vertex, Text text, TextRole role) {
    const GraphSink *sink = reading->sink;
    if (text.length == 0) return sink->vertex(sink->context, vertex, reading->error);
    reading->tally.counts[COUNT_TEXTS]++;
    return sink->text(sink->context, vertex, text, role, reading->error);
}

/* A triple between two resources gives an edge, the name of a class, both or neither. */
static bool emit_triple(Reading *reading, Text subject, Text predicate, Text object,
                        Meaning meaning) {
    bool gives_class = meaning.is_type && !meaning.excluded;
    Text class_name = starts_with_word(object, "_:") ? (Text){0} : iri_local_name(object);
    if (gives_class && !emit_text(reading, subject, class_name, TEXT_PLAIN)) return false;
    reading->tally.counts[COUNT_WIKIDATA] += meaning.suggests_wikidata;
    reading->tally.counts[COUNT_OWN_TYPES] += meaning.gives_edges && meaning.may_be_type;
    if (meaning.gives_edges) return emit_edge(reading, subject, object, meaning.weight, predicate);
    reading->tally.counts[gives_class ? COUNT_TYPES : COUNT_LEFT_OUT]++;
    return true;
}

bool name_blank_node(Reading *reading, Text label, bool is_anonymous, Buffer *name) {
    char start[64] = "_:";
    if (reading->scope > 0) snprintf(start, sizeof start, "_:f%zu_", reading->scope);
    bool clashes =
        !format_is_divisible(reading->dialect->format) && text_starts_with(label, text_of("anon"));
    const char *mark = is_anonymous ? "anon" : clashes ? "anon_" : "";
    return buffer_append(name, start, strlen(start), reading->error) &&
           buffer_append(name, mark, strlen(mark), reading->error) &&
           buffer_append(name, label.bytes, label.length, reading->error);
}

Text document_name(const Reading *reading) {
    const char *slash = strrchr(reading->name, '/');
    return text_of(slash ? slash + 1 : reading->name);
}

bool emit_statement(Reading *reading, const Prefixes *declared, const Statement *statement) {
    reading->tally.counts[COUNT_RECORDS]++;
    if (!predicates_keep_subject(reading->predicates, statement->subject)) {
        reading->tally.counts[COUNT_LEFT_OUT]++;
        return true;
    }
    Meaning meaning = predicate_meaning(reading->predicates, declared, statement->predicate);
    if (!statement->is_literal || meaning.excluded)
        return emit_triple(reading, statement->subject, statement->predicate, statement->object,
                           meaning);
    TextRole role =
        meaning.is_label ? label_role(reading->options->language, statement->language) : TEXT_PLAIN;
    return emit_text(reading, statement->subject, statement->object, role);
}

bool emit_related(Reading *reading, Text source, Text relation, Text target, Decimal weight) {
    if (relation.length == 0) return emit_edge(reading, source, target, weight, text_of(""));
    Meaning meaning = predicate_meaning(reading->predicates, NULL, relation);
    if (meaning.named_label && !meaning.excluded)
        return emit_text(reading, source, target, TEXT_LABEL);
    if (!meaning.weighed || is_no_edge(weight)) meaning.weight = weight;
    return emit_triple(reading, source, relation, target, meaning);
}
