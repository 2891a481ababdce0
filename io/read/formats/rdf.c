#include "io/read/formats/rdf.h"

#include <stdio.h>
#include <utf8proc.h>

enum { SUBJECT, PREDICATE, OBJECT, DATATYPE };

static Text text_of_node(const SerdNode *node) {
    return (Text){(const char *)node->buf, node->n_bytes};
}

static bool append(Rdf *rdf, Buffer *buffer, Text text) {
    return buffer_append(buffer, text.bytes, text.length, rdf->reading->error);
}

/* Moves the reading to the line of the statement that holds `text`. */
static void point_at(Rdf *rdf, Text text) {
    Text statement = text_in(&rdf->statement);
    const char *found = memmem(statement.bytes, statement.length, text.bytes, text.length);
    if (found)
        rdf->reading->line = rdf->first_line + count_lines(text_between(statement.bytes, found));
}

/* serd numbers the nodes that have no label b1, b2, and so on. */
static bool name_blank(Rdf *rdf, Text label, Buffer *name) {
    char digits[NUMBER_DIGITS];
    uint64_t number;
    if (text_opens_with(label, "b") && parse_count(text_after(label, 1), &number)) {
        number += rdf->anonymous_before;
        if (number > rdf->anonymous) rdf->anonymous = number;
        return name_blank_node(rdf->reading, text_of_number(number, digits), true, name);
    }
    if (label.length > 1 && label.bytes[0] == LABEL_GUARD) label = text_after(label, 1);
    return name_blank_node(rdf->reading, label, false, name);
}

static bool expand_prefixed(Rdf *rdf, Text name, Buffer *iri) {
    Text start, rest;
    if (prefixes_expand(&rdf->prefixes, name, &start, &rest))
        return append(rdf, iri, start) && append(rdf, iri, rest);
    point_at(rdf, name);
    if (!text_find(name, ':'))
        return BAD_LINE(rdf->reading, "'%s' is no IRI, prefixed name or literal; correct it",
                        EXCERPT(name));
    return BAD_LINE(rdf->reading, "the prefix of '%s' is not declared; add its @prefix line",
                    EXCERPT(name));
}

/* The surrogate that serd has written at `at` as if it were a character; 0 if there is none. */
static int32_t surrogate_at(Text text, size_t at) {
    if (at + 3 > text.length) return 0;
    const unsigned char *bytes = (const unsigned char *)text.bytes + at;
    return bytes[0] == 0xED && bytes[1] >= 0xA0
               ? 0xD000 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F)
               : 0;
}

/* Java tools escape a character past U+FFFF as two surrogates. `text` may be `scratch` itself. */
static bool join_surrogates(Rdf *rdf, Buffer *scratch, Text *text) {
    enum { HIGH = 0xD800, LOW = 0xDC00 };
    if (!text_find(*text, '\xED')) return true;
    if (!VECTOR_RESERVE(scratch, text->length, rdf->reading->error)) return false;
    scratch->count = 0;
    for (size_t at = 0; at < text->length;) {
        int32_t high = surrogate_at(*text, at), low = high ? surrogate_at(*text, at + 3) : 0;
        if (!high) {
            scratch->items[scratch->count++] = (unsigned char)text->bytes[at++];
            continue;
        }
        if (high >= LOW || low < LOW)
            return BAD_LINE(rdf->reading,
                            "an escape gives a lone surrogate, which is no character; "
                            "correct it");
        scratch->count += (size_t)utf8proc_encode_char(0x10000 + ((high - HIGH) << 10) + low - LOW,
                                                       scratch->items + scratch->count);
        at += 6;
    }
    *text = text_in(scratch);
    return true;
}

static bool resolve(Rdf *rdf, const SerdNode *node, Buffer *scratch, Text *name) {
    *name = text_of_node(node);
    bool as_written = node->type == SERD_LITERAL ||
                      (node->type == SERD_URI && (rdf->base.count == 0 || iri_has_scheme(*name)));
    if (!as_written) {
        scratch->count = 0;
        bool ok = node->type == SERD_BLANK ? name_blank(rdf, *name, scratch)
                  : node->type == SERD_CURIE
                      ? expand_prefixed(rdf, *name, scratch)
                      : iri_resolve(text_in(&rdf->base), *name, scratch, rdf->reading->error);
        if (!ok) return false;
        *name = text_in(scratch);
    }
    return join_surrogates(rdf, scratch, name) &&
           (node->type == SERD_LITERAL || check_name_length(rdf->reading, *name));
}

static bool resolve_term(Rdf *rdf, const SerdNode *node, size_t place, Text *name) {
    if (!resolve(rdf, node, &rdf->terms[place], name)) return false;
    if (name->length == 0 && node->type != SERD_LITERAL) *name = document_name(rdf->reading);
    return true;
}

/* serd carries on after some failures, so the callbacks do nothing once one has failed. */
static SerdStatus record_outcome(Rdf *rdf, bool ok) {
    rdf->failed = !ok;
    return ok ? SERD_SUCCESS : SERD_ERR_BAD_ARG;
}

static SerdStatus on_statement(void *handle, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language) {
    (void)flags, (void)graph;
    Rdf *rdf = handle;
    if (rdf->failed) return SERD_ERR_BAD_ARG;
    if (!subject || !predicate || !object)
        return record_outcome(rdf,
                              BAD_LINE(rdf->reading, "the statement lacks a term; complete it"));
    const SerdNode *nodes[] = {subject, predicate, object, datatype};
    Text terms[DATATYPE + 1];
    for (size_t place = SUBJECT; place <= DATATYPE; place++)
        if (nodes[place] && !resolve_term(rdf, nodes[place], place, &terms[place]))
            return record_outcome(rdf, false);
    Statement statement = {terms[SUBJECT], terms[PREDICATE], terms[OBJECT],
                           object->type == SERD_LITERAL,
                           language ? text_of_node(language) : text_of("")};
    return record_outcome(rdf, rdf->only_checking ||
                                   emit_statement(rdf->reading, &rdf->prefixes, &statement));
}

/* A directive takes effect in the first pass over its statement. */
static bool heeds_directives(const Rdf *rdf) {
    return !rdf->failed && rdf->only_checking == rdf->checks_first;
}

static SerdStatus on_base(void *handle, const SerdNode *node) {
    Rdf *rdf = handle;
    Text iri;
    if (!heeds_directives(rdf)) return SERD_SUCCESS;
    if (!resolve(rdf, node, &rdf->terms[SUBJECT], &iri)) return record_outcome(rdf, false);
    rdf->base.count = 0;
    return record_outcome(rdf, append(rdf, &rdf->base, iri));
}

static SerdStatus on_prefix(void *handle, const SerdNode *name_node, const SerdNode *iri_node) {
    Rdf *rdf = handle;
    Reading *reading = rdf->reading;
    Text name = text_of_node(name_node), iri;
    if (!heeds_directives(rdf)) return SERD_SUCCESS;
    if (reading->predicates->rules.count > 0) predicates_forget(reading->predicates);
    return record_outcome(
        rdf, check_name_length(reading, name) &&
                 resolve(rdf, iri_node, &rdf->terms[SUBJECT], &iri) &&
                 prefixes_declare(&rdf->prefixes, name, iri, reading->error) &&
                 reading->sink->prefix(reading->sink->context, name, iri, reading->error));
}

static bool fail_syntax(Rdf *rdf, Text cause) {
    return BAD_LINE(rdf->reading, "bad RDF: %s; correct the statement", EXCERPT(cause));
}

static SerdStatus on_error(void *handle, const SerdError *fault) {
    Rdf *rdf = handle;
    if (rdf->failed) return SERD_SUCCESS;
    char cause[EXCERPT_SIZE] = "";
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): serd has started the list */
    vsnprintf(cause, sizeof cause, fault->fmt, *fault->args);
#pragma GCC diagnostic pop
    /* It may quote one byte of a character, or the end of the text as a byte. */
    for (char *at = cause; *at; at++)
        if ((unsigned char)*at >= 0x80) *at = '?';
    Text text = text_of(cause);
    text.length -= text_closes_with(text, "\n");
    rdf->reading->line = rdf->first_line + (fault->line > 0 ? fault->line - 1 : 0);
    return record_outcome(rdf, fail_syntax(rdf, text));
}

static bool start(Rdf *rdf) {
    const char *base = rdf->reading->options->base;
    rdf->started = true;
    rdf->checks_first = rdf->reading->options->skip_bad_lines &&
                        format_keeps_returns(rdf->reading->dialect->format);
    return !base || append(rdf, &rdf->base, iri_without_brackets(text_of(base)));
}

/* N-Triples and N-Quads go through the TriG reader, since serd's own refuse relative IRIs. */
static bool open_reader(Rdf *rdf) {
    SerdSyntax syntax = rdf->reading->dialect->format == FORMAT_TURTLE ? SERD_TURTLE : SERD_TRIG;
    rdf->reader = serd_reader_new(syntax, rdf, NULL, on_base, on_prefix, on_statement, NULL);
    if (!rdf->reader) return FAIL(rdf->reading->error, ERROR_MEMORY, "out of memory for serd");
    serd_reader_set_strict(rdf->reader, true);
    serd_reader_set_error_sink(rdf->reader, on_error, rdf);
    rdf->anonymous_before = rdf->anonymous;
    rdf->statements = 0;
    return true;
}

static bool run_reader(Rdf *rdf, bool only_checking) {
    /* A reader keeps some memory of each statement, and counts its blank nodes in 32 bits. */
    enum { STATEMENTS_A_READER = 4096 };
    if (!rdf->reader && !open_reader(rdf)) return false;
    rdf->only_checking = only_checking;
    rdf->failed = false;
    SerdStatus status = serd_reader_read_string(rdf->reader, rdf->statement.items);
    if (status > SERD_FAILURE && !rdf->failed)
        record_outcome(rdf, fail_syntax(rdf, text_of("a term is missing or out of place")));
    if (rdf->failed || ++rdf->statements == STATEMENTS_A_READER) {
        serd_reader_free(rdf->reader);
        rdf->reader = NULL;
    }
    return !rdf->failed;
}

bool rdf_append_text(Buffer *statement, Text text, Error *error) {
    for (const char *zero; (zero = text_find(text, '\0'));) {
        if (!buffer_append(statement, text.bytes, (size_t)(zero - text.bytes), error) ||
            !buffer_append(statement, "\\u0000", 6, error))
            return false;
        text = text_between(zero + 1, text_end(text));
    }
    return buffer_append(statement, text.bytes, text.length, error);
}

bool rdf_parse_statement(Rdf *rdf, Reading *reading) {
    rdf->reading = reading;
    rdf->first_line = reading->line;
    bool ok = (rdf->started || start(rdf)) && append(rdf, &rdf->statement, (Text){"", 1}) &&
              (!rdf->checks_first || run_reader(rdf, true)) && run_reader(rdf, false);
    rdf->statement.count = 0;
    return ok;
}

void rdf_free(Rdf *rdf) {
    if (rdf->reader) serd_reader_free(rdf->reader);
    prefixes_free(&rdf->prefixes);
    deallocate(rdf->statement.items);
    deallocate(rdf->base.items);
    for (size_t place = SUBJECT; place <= DATATYPE; place++)
        deallocate(rdf->terms[place].items);
}
