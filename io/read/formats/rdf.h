/* Parses RDF statements with serd and passes them to the sink. The N-Triples and Turtle parsers cut
 * the text into single statements first. That bounds serd's recursion and memory by one statement,
 * and lets a bad statement be skipped whole, which serd's own lax mode does not. */
#ifndef STEIN_READ_RDF_H
#define STEIN_READ_RDF_H

#include "io/read/reading.h"

#include <serd/serd.h>

/* serd renames the blank node b1 to B1, which may be another's label. A parser prevents that by
 * putting LABEL_GUARD before every label for which this is true; it is removed again here. */
enum { LABEL_GUARD = 'x' };
static inline bool label_needs_guard(char first) {
    return first == 'b' || first == 'B' || first == LABEL_GUARD;
}

/* Ready when zeroed. */
typedef struct {
    Buffer statement; /* the parser fills it */
    Reading *reading;
    SerdReader *reader;
    Prefixes prefixes;
    Buffer base, terms[4];
    uint64_t first_line;
    uint64_t anonymous, anonymous_before; /* nodes made by all readers, and by earlier ones */
    size_t statements;                    /* that this reader has parsed */
    /* Where bad Turtle is skipped, a statement is first parsed without effect, since a false triple
     * can come out before its fault is seen. */
    bool checks_first, only_checking;
    bool started, failed;
} Rdf;

/* Appends text to a statement, with zero bytes escaped, since they would end it for serd. */
bool rdf_append_text(Buffer *statement, Text text, Error *error);

/* Parses and empties `statement`, which begins on the reading's line. */
bool rdf_parse_statement(Rdf *rdf, Reading *reading);
void rdf_free(Rdf *rdf);

#endif
