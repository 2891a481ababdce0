/* The callbacks through which a reader hands over the vertices, edges and texts that it finds, one
 * at a time. Texts are UTF-8 where the input allows, and borrowed for the call. */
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

/* What a vertex is worth to a tree. A negative prize is the cost of using it. */
typedef struct {
    Decimal size;
    bool negative;
} Prize;

/* Every text is searchable. Any role below TEXT_PLAIN makes it a label too, and a vertex is shown
 * by its label of the least role. */
typedef uint8_t TextRole;
enum { TEXT_LABEL = 0, TEXT_PLAIN = UINT8_MAX };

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
    /* A prize that the file lists, at most one for a vertex. `maximum_weight` says that the file
     * asks for the connected set of the greatest weight, and that this is a vertex's weight. */
    bool (*prize)(void *context, Text name, Prize prize, bool maximum_weight, Error *error);
    /* The next vertex of an elimination order, derived from a decomposition in the file. */
    bool (*eliminate)(void *context, Text name, Error *error);
    /* Collective: all ranks call it equally often, each after a few megabytes of input at most. */
    bool (*synchronize)(void *context, Error *error);
} GraphSink;

#endif
