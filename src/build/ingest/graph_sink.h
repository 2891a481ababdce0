/* Where a reader puts what it finds. Texts are UTF-8 where the input allows, and borrowed. */
#ifndef STEIN_INGEST_GRAPH_SINK_H
#define STEIN_INGEST_GRAPH_SINK_H

#include "src/base/error.h"
#include "src/base/types.h"

/* digits * 10^exponent, with no trailing zero in `digits`; zero is {0, 0}. */
typedef struct {
    uint64_t digits; /* below 10^19 */
    int32_t exponent;
    bool rounded; /* the input had more digits */
} Decimal;

typedef enum {
    TEXT_LABEL, /* searchable, and fit to show in place of the vertex's name */
    TEXT_PLAIN, /* searchable */
} TextRole;

enum { NAME_LIMIT = 1 << 16 }; /* bytes of a name or an edge's label; no name is empty */

/* Each function returns false to stop the reading with its Error. A vertex exists once any of
 * `vertex`, `edge` or `text` has named it. IRIs come absolute where a base is known and without
 * angle brackets; blank nodes come as "_:name", made distinct from those of other files. */
typedef struct {
    void *context;
    /* Called on every rank before all else, if a file is RDF: names are then IRIs or blank nodes,
     * and only an IRI's local name is searchable. */
    void (*names_are_iris)(void *context);
    bool (*vertex)(void *context, Text name, Error *error);
    /* Loops and repeats are passed on. `label` is the predicate or relation, or empty. */
    bool (*edge)(void *context, Text from, Text to, Decimal weight, Text label, Error *error);
    bool (*text)(void *context, Text vertex, Text text, TextRole role, Error *error);
    /* Text from a label table. It makes no vertex, and is dropped if the graph has no such one. */
    bool (*annotation)(void *context, Text vertex, Text text, TextRole role, Error *error);
    /* A prefix that the input declared, without its colon. Only the rank that read it is told. */
    bool (*prefix)(void *context, Text prefix, Text iri, Error *error);
    /* A terminal that the file lists. */
    bool (*terminal)(void *context, Text name, Error *error);
    /* The next vertex of an elimination order, derived from a decomposition in the file. */
    bool (*eliminate)(void *context, Text name, Error *error);
    /* Collective: all ranks call it equally often, each after a few megabytes of input at most. */
    bool (*synchronize)(void *context, Error *error);
} GraphSink;

#endif
