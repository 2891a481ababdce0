/* Passes on the vertices and edges of a format that gives them named attributes. The first thousand
 * edges wait until sniff/attributes.h has chosen the weight and the relation from them; later ones
 * go straight to the sink. */
#ifndef STEIN_READ_ATTRIBUTED_H
#define STEIN_READ_ATTRIBUTED_H

#include "io/read/reading.h"
#include "io/read/sniff/attributes.h"

/* Empty when zeroed. */
typedef struct {
    TextList attributes; /* of the next edge: keys and values in turn */
    AttributeSample sample;
    TextList ends;          /* of the sampled edges, two each */
    VECTOR(uint64_t) lines; /* [sampled edges] */
    bool decided;
    AttributeKeys keys;
    Dialect dialect; /* the reading's, once the decimal sign is known */
} AttributedEdges;

/* An attribute of the next edge. Of two with one key, the later counts. */
bool edges_add_attribute(AttributedEdges *edges, Reading *reading, Text key, Text value);
bool edges_add(AttributedEdges *edges, Reading *reading, Text source, Text target);
/* Passes on the edges that still wait. */
bool edges_finish(AttributedEdges *edges, Reading *reading);
void edges_free(AttributedEdges *edges);

/* Fails if the name is empty or too long. */
bool emit_vertex(Reading *reading, Text name);
/* A label, name or title becomes a label, and other words become searchable text. */
bool emit_vertex_attribute(Reading *reading, Text vertex, Text key, Text value);

#endif
