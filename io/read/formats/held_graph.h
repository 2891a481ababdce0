/* Holds a graph back until its file has ended, for the formats in which the name of a vertex
 * depends on all the others: GML and Pajek name vertices by their labels only if those are
 * distinct, and JSON may give the ends by position. Until then vertices go by the parser's keys. An
 * edge takes its two keys and about 30 bytes. */
#ifndef STEIN_READ_HELD_GRAPH_H
#define STEIN_READ_HELD_GRAPH_H

#include "io/read/reading.h"
#include "src/index/names/dictionary.h"

/* Empty when zeroed. */
typedef struct {
    GraphSink recorder;
    const GraphSink *sink; /* the reading's own */
    Buffer records;
    size_t replayed;
} HeldGraph;

/* Makes the reading emit into `held`, unless it does already. */
void hold_graph(HeldGraph *held, Reading *reading);

/* Replaces a key by the name of its vertex. */
typedef bool (*KeyNamer)(Reading *reading, Text *key);

/* As a Parser's `flush`. */
bool replay_graph(HeldGraph *held, Reading *reading, KeyNamer name, bool *more);
void held_graph_free(HeldGraph *held);

/* The vertices that a file has declared, each with an id and perhaps a label. Empty when zeroed. */
typedef struct {
    Dictionary ids, labels; /* numbered alike for as long as the labels can serve as names */
    bool labels_fail;       /* one is missing, repeated or too long */
} LabelledVertices;

/* Emits the vertex, under its id. A repeated id is an error. */
bool declare_vertex(LabelledVertices *vertices, Reading *reading, Text id, Text label);
/* Says in the reading's description how the vertices are named. */
void describe_naming(const LabelledVertices *vertices, Reading *reading);
/* Replaces an id by its label, if all the labels are distinct. An id that was not declared stays,
 * unless it is another's label. */
bool name_by_label(const LabelledVertices *vertices, Reading *reading, Text *id);
void labelled_vertices_free(LabelledVertices *vertices);

#endif
