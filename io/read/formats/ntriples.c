/* N-Triples and N-Quads. The shape of a line is checked here, and its terms by serd. */
#include "io/read/formats/formats.h"
#include "io/read/formats/rdf.h"

enum { MOST_TERMS = 4 };

typedef struct {
    Text terms[MOST_TERMS];
    size_t count;
    const char *fault; /* NULL for a statement, or for a line with none */
    Text rest;         /* from the fault on */
} Shape;

/* These return where the term ends, or NULL. */
static const char *skip_iri(Text rest) {
    const char *close = text_opens_with(rest, "<") ? text_find(rest, '>') : NULL;
    return close ? close + 1 : NULL;
}

static const char *skip_blank_node(Text rest) {
    if (!starts_with_word(rest, "_:")) return NULL;
    const char *start = rest.bytes + 2, *at = start;
    while (at < text_end(rest) &&
           (is_letter(*at) || is_digit(*at) || (unsigned char)*at >= 0x80 || is_one_of(*at, "_-.")))
        at++;
    while (at > start && at[-1] == '.')
        at--;
    return at > start ? at : NULL;
}

static const char *skip_literal(Text rest) {
    const char *at = rest.bytes + 1, *end = text_end(rest);
    while (at < end && *at != '"')
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    if (at++ == end) return NULL;
    if (starts_with_word(text_between(at, end), "^^")) return skip_iri(text_between(at + 2, end));
    if (at < end && *at == '@')
        for (at++; at < end && (is_letter(*at) || is_digit(*at) || *at == '-');)
            at++;
    return at;
}

static const char *skip_term(Text rest, size_t place) {
    if (text_opens_with(rest, "<")) return skip_iri(rest);
    if (place == 2 && text_opens_with(rest, "\"")) return skip_literal(rest);
    return place == 1 ? NULL : skip_blank_node(rest);
}

static bool is_empty_or_comment(Text rest) {
    return rest.length == 0 || rest.bytes[0] == '#';
}

static Shape shape_of(Text line, size_t most_terms) {
    static const char *const expected[] = {"an IRI or a blank node", "an IRI as the predicate",
                                           "an IRI, a blank node or a closed literal"};
    Shape shape = {.rest = text_trim(without_byte_order_mark(line))};
    if (is_empty_or_comment(shape.rest)) return shape;
    for (; shape.count < most_terms; shape.count++) {
        const char *end = skip_term(shape.rest, shape.count);
        if (!end) break;
        shape.terms[shape.count] = text_between(shape.rest.bytes, end);
        shape.rest = text_trim(text_between(end, text_end(shape.rest)));
    }
    if (shape.count < 3) {
        shape.fault = expected[shape.count];
    } else if (!text_opens_with(shape.rest, ".")) {
        shape.fault = "a full stop";
    } else {
        shape.rest = text_trim(text_after(shape.rest, 1));
        if (!is_empty_or_comment(shape.rest)) shape.fault = "the end of the line";
    }
    return shape;
}

size_t ntriples_count_terms(Text line) {
    Shape shape = shape_of(line, MOST_TERMS);
    return shape.fault ? 0 : shape.count;
}

/* Appends a term as serd must see it, and then `after`. */
static bool write_term(Buffer *statement, Text term, char after, Error *error) {
    if (term.bytes[0] == '_' && label_needs_guard(term.bytes[2])) {
        if (!buffer_append(statement, (char[]){'_', ':', LABEL_GUARD}, 3, error)) return false;
        term = text_after(term, 2);
    }
    return rdf_append_text(statement, term, error) && buffer_append(statement, &after, 1, error);
}

static bool parse_line(Reading *reading, Text line) {
    Rdf *rdf = reading->state;
    Shape shape = shape_of(line, reading->dialect->format == FORMAT_NQUADS ? MOST_TERMS : 3);
    if (shape.fault && shape.rest.length == 0)
        return BAD_LINE(reading, "the line ends where %s should be; complete it", shape.fault);
    if (shape.fault)
        return BAD_LINE(reading,
                        "expected %s at '%s'; correct it, name another syntax with "
                        "--input-format",
                        shape.fault, EXCERPT(shape.rest));
    if (shape.count == 0) return true;
    Buffer *statement = &rdf->statement;
    Error *error = reading->error;
    bool quad = shape.count == MOST_TERMS;
    return (!quad || write_term(statement, shape.terms[3], '{', error)) &&
           write_term(statement, shape.terms[0], ' ', error) &&
           write_term(statement, shape.terms[1], ' ', error) &&
           write_term(statement, shape.terms[2], ' ', error) &&
           buffer_append(statement, quad ? "}" : ".", 1, error) &&
           rdf_parse_statement(rdf, reading);
}

static bool parse_ntriples(Reading *reading, const Chunk *chunk) {
    return parse_lines(reading, chunk, parse_line);
}

static void release_ntriples(void *state) {
    rdf_free(state);
}

const Parser *ntriples_parser(void) {
    static const Parser parser = {
        .state_size = sizeof(Rdf), .parse = parse_ntriples, .release = release_ntriples};
    return &parser;
}
