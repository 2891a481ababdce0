/* What every parser works with: its place in the file, the counts for the summary, the wording of
 * errors, and the functions that pass an edge or a text on to the sink. Each takes constant time.
 */
#ifndef STEIN_READ_READING_H
#define STEIN_READ_READING_H

#include "io/read/decimal.h"
#include "io/read/dialect.h"
#include "io/read/predicates.h"

/* Counts that add up over the ranks that share a file. */
typedef enum {
    COUNT_EDGES,
    COUNT_TEXTS,
    COUNT_TERMINALS,
    COUNT_PRIZES,
    COUNT_RECORDS, /* rows, triples, or vertex lines of METIS */
    COUNT_SKIPPED,
    COUNT_COMMENTS,     /* among the rows of a table */
    COUNT_HEADERS,      /* repeats of the header row */
    COUNT_REPAIRED,     /* bytes read as Windows-1252 */
    COUNT_UNWEIGHTED,   /* rows that lack the weight that others have */
    COUNT_WITHOUT_ENDS, /* rows that have neither end */
    COUNT_PLACEHOLDERS, /* rows with a placeholder for an end */
    COUNT_ABSENT,       /* edges that their weight declares absent */
    COUNT_TYPES,        /* type triples that gave no edge */
    COUNT_OWN_TYPES,    /* edges of a predicate that is not rdf:type, but is named so */
    COUNT_LEFT_OUT,     /* triples that an option left out */
    COUNT_WIKIDATA,     /* triples in the vocabulary of Wikidata, read without its preset */
    COUNT_DIRECTED,     /* arcs of an STP file */
    COUNT_IMBALANCE,    /* METIS: hashes of the upward entries less those of the downward ones */
    COUNT_KINDS,
} Count;

typedef struct {
    uint64_t counts[COUNT_KINDS];
    uint64_t first_skipped; /* a line, or 0 */
    /* What the parser of an undivided file has found out, beyond the dialect's own two texts. */
    char description[DESCRIPTION_SIZE], warning[DESCRIPTION_SIZE];
} Tally;

/* Whole records, each ended by a line feed. A parser may overwrite them. */
typedef struct {
    Text text;
    uint64_t comments_before; /* METIS only */
} Chunk;

typedef struct {
    const char *name;
    const Dialect *dialect;
    const ReadOptions *options;
    const GraphSink *sink;
    Predicates *predicates;
    size_t scope;  /* sets this file's blank nodes apart; 0 for the only file */
    bool rdf;      /* some file of the graph is RDF */
    void *state;   /* the parser's own */
    uint64_t line; /* the one being parsed, from 1 */
    Tally tally;
    bool skippable; /* the failure is that of one bad line */
    Error *error;
} Reading;

/* The parser of a format. All but `parse` may be NULL; only a format that is not divisible can have
 * `finish` or `flush`. */
typedef struct {
    size_t state_size; /* zeroed at first */
    bool (*parse)(Reading *reading, const Chunk *chunk);
    bool (*finish)(Reading *reading);
    void (*release)(void *state);
    /* After `finish`: passes on about a megabyte of what was held back, and says if more is left.
     */
    bool (*flush)(Reading *reading, bool *more);
} Parser;

/* Fills the Error, after the file and the line. */
void reading_fault(Reading *reading, ErrorKind kind, bool skippable, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define BAD_LINE(reading, ...) (reading_fault((reading), ERROR_INPUT, true, __VA_ARGS__), false)
#define BAD_FILE(reading, ...) (reading_fault((reading), ERROR_INPUT, false, __VA_ARGS__), false)
#define PAST_LIMIT(reading, ...) (reading_fault((reading), ERROR_LIMIT, false, __VA_ARGS__), false)

/* After a failure: true, and counted, if it was a bad line and such lines are to be skipped. */
bool reading_recover(Reading *reading);

bool check_line_length(Reading *reading, size_t length);
bool check_name_length(Reading *reading, Text name);

/* Calls `parse` for each line from the dialect's first, and recovers from bad ones. */
bool parse_lines(Reading *reading, const Chunk *chunk, bool (*parse)(Reading *, Text line));

/* Takes one record of a table from `rest`, and calls `parse_row` unless it is a comment, a title or
 * a header. Recovers from a bad one. */
bool parse_record(Reading *reading, Text *rest, bool (*parse_row)(Reading *, Text record));

/* Whether the text, which is not empty, begins with the dialect's header row. */
static inline bool opens_with_header(const Dialect *dialect, Text text) {
    return dialect->header_length > 0 && *text.bytes == *dialect->header &&
           text_starts_with(text, (Text){dialect->header, dialect->header_length});
}

/* A number as the dialect writes them. */
DecimalStatus parse_number(const Dialect *dialect, Text text, Decimal *value);
/* The cost that the number stands for under --weights, or NO_EDGE. */
bool parse_weight(Reading *reading, Text text, Decimal *weight);
#define NO_EDGE ((Decimal){.exponent = INT32_MAX})
static inline bool is_no_edge(Decimal weight) {
    return weight.exponent == INT32_MAX;
}
/* Whether an edge that lacks a weight may weigh 1. A score has no such default. */
static inline bool may_lack_weight(const Dialect *dialect) {
    return dialect->optional_weight && !weights_are_converted(&dialect->weights);
}

/* A vertex that is a number from `least` to `most`. Its name has no leading zeros. */
bool parse_vertex_number(Reading *reading, Text *name, uint64_t least, uint64_t most,
                         uint64_t *number);
/* Refuses a header that declares over 100 million vertices more than its edges can touch. */
bool check_vertex_claim(const char *name, uint64_t vertices, uint64_t edges, Error *error);

/* For an edge of weight NO_EDGE: its ends exist, but are not joined. */
bool emit_ends(Reading *reading, Text from, Text to);

static inline bool emit_edge(Reading *reading, Text from, Text to, Decimal weight, Text label) {
    if (is_no_edge(weight)) return emit_ends(reading, from, to);
    reading->tally.counts[COUNT_EDGES]++;
    return reading->sink->edge(reading->sink->context, from, to, weight, label, reading->error);
}

/* An empty text gives only the vertex. */
bool emit_text(Reading *reading, Text vertex, Text text, TextRole role);

typedef struct {
    Text subject, predicate, object;
    bool is_literal; /* the object */
    Text language;   /* of a literal; may be empty */
} Statement;

/* Appends "_:", the file's scope and the label. A node without a label is given its number, and
 * becomes
 * _:anon1, and so on; in a syntax that has such nodes, a label like that gets "anon_" before it. */
bool name_blank_node(Reading *reading, Text label, bool is_anonymous, Buffer *name);
/* Without a base, the IRI <> would be empty. It means the document, and gets the file's name. */
Text document_name(const Reading *reading);

/* A statement of RDF, as the options and the prefixes that its file has declared would have it. */
bool emit_statement(Reading *reading, const Prefixes *declared, const Statement *statement);
/* A row of a table. Its relation, if it has one, counts as a predicate. */
bool emit_related(Reading *reading, Text source, Text relation, Text target, Decimal weight);

#endif
