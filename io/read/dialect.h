/* How a file is to be parsed: its format, delimiter, columns and declared sizes, as detected from
 * its first lines. It holds no pointers, so that the rank that detected it can send it to the
 * others. */
#ifndef STEIN_READ_DIALECT_H
#define STEIN_READ_DIALECT_H

#include "io/read/fields.h"
#include "io/read/weight_kind.h"

typedef enum {
    FORMAT_TABLE, /* edge lists, CSV, TSV, and head, relation, tail */
    FORMAT_LABELS,
    FORMAT_NAMES, /* a terminal list or a prize table */
    FORMAT_LISTS, /* adjacency lists and SIF */
    FORMAT_DIMACS,
    FORMAT_MATRIX,
    FORMAT_METIS,
    FORMAT_STP,
    FORMAT_GRAPHML,
    FORMAT_GEXF,
    FORMAT_GML,
    FORMAT_PAJEK,
    FORMAT_JSON,
    FORMAT_NTRIPLES,
    FORMAT_NQUADS,
    FORMAT_TURTLE,
    FORMAT_TRIG,
    FORMAT_RDF_XML,
} Format;

enum {
    LINE_LIMIT = 32 << 20, /* bytes of a line, a quoted record, a statement or an element */
    NESTING_LIMIT = 256,   /* of brackets or elements */
    NO_COLUMN = UINT16_MAX,
    DESCRIPTION_SIZE = 640,
    HEADER_SIZE = 1024,
    KEY_NAME_SIZE = 64,
    COLUMN_LIST_SIZE = 560,
};

/* Columns count from 0. In a label table `source` names the vertex and `label` is shown for it; if
 * it has a `target` too, that is the text, and `label` says what kind of text. Where `source` is
 * `target`, that column holds both ends, as "a (label) b". */
typedef struct {
    uint32_t source, target, weight, label;
    uint32_t limit; /* a row with anything in this column or after it is bad */
} Columns;

/* The kinds of thing whose ids the two ends are, as a header such as Person.id|Tag.id gives them.
 */
typedef struct {
    char names[2][KEY_NAME_SIZE]; /* empty if the header gives none */
    bool declared;                /* the header leaves no doubt of them */
    bool apart;                   /* vertices are named Person:2 and Tag:2 */
    bool share_ids;               /* some number is known to be an id in both */
} IdSpaces;

typedef struct {
    Format format;
    Punctuation punctuation;
    Columns columns;
    uint32_t width;      /* of a table's sampled rows; 0 if it has none */
    bool ends_are_named; /* by the header */
    /* pgRouting's cost of the way back, or 0 for none. Either cost is negative where its direction
     * is closed. */
    uint32_t reverse_weight;
    char weight_key[KEY_NAME_SIZE]; /* where the weight's column holds dictionaries; empty for
                                       "weight" */
    IdSpaces spaces;
    bool placeholder_words; /* as for is_placeholder */
    bool marks_are_names;   /* some vertices are punctuation marks, so "-" is one too */
    bool kgtk;              /* 'text'@en in place of the second end is a text of the first */
    char point;             /* as for decimal_parse */
    bool grouped_digits;    /* weights may have marks between thousands */
    bool point_is_final;    /* a number whose marks show the other decimal sign is an error */
    bool optional_weight;
    WeightKind weights;
    bool offers_no_skipping; /* a bad line is more likely the fault of the dialect than its own */
    bool doubtful_header;    /* a terminal list: its first row may be a header */
    uint64_t first_line;     /* the lines before it are headers and titles */
    uint64_t opening_words;  /* a hash of a table's first row, if that could be a header; else 0 */
    /* The header row, unless it is longer. Files that were joined end to end repeat it. */
    char header[HEADER_SIZE];
    uint32_t header_length;

    /* What a header claims, where `declared`. */
    bool declared;
    uint64_t vertices, edges;
    uint64_t hinted_edges;     /* what a comment claims, or 0 */
    uint64_t vertex_numbers;   /* METIS: the sizes and weights that open a vertex's line */
    uint64_t leading_comments; /* METIS: those above the header */

    uint64_t size; /* on disk; 0 if unknown */
    bool stream;   /* it can be read only once, and by rank 0 */
    bool seekable; /* plain bytes in which a line feed ends a line */
    char description[DESCRIPTION_SIZE];
    char warning[DESCRIPTION_SIZE];
    char column_list[COLUMN_LIST_SIZE]; /* of a table, for errors */
} Dialect;

static inline bool format_is_rdf(Format format) {
    return format >= FORMAT_NTRIPLES;
}

/* Whether line ends mean nothing, so that a chunk may end after any character. */
static inline bool format_ignores_lines(Format format) {
    return format == FORMAT_GRAPHML || format == FORMAT_GEXF || format == FORMAT_JSON ||
           format == FORMAT_RDF_XML;
}

/* In Turtle a carriage return can be part of a literal. */
static inline bool format_keeps_returns(Format format) {
    return format == FORMAT_TURTLE || format == FORMAT_TRIG;
}

/* Whether any run of whole records can be parsed without those before it. */
static inline bool format_is_divisible(Format format) {
    return format < FORMAT_STP || format == FORMAT_NTRIPLES || format == FORMAT_NQUADS;
}

/* Whether nothing reaches the sink until the end, since the names of the vertices depend on all of
 * the file. */
static inline bool format_is_held(Format format) {
    return format == FORMAT_GML || format == FORMAT_PAJEK || format == FORMAT_JSON;
}

#endif
