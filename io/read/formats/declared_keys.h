/* The attributes that GraphML and GEXF declare at their start, and then refer to by an id. */
#ifndef STEIN_READ_DECLARED_KEYS_H
#define STEIN_READ_DECLARED_KEYS_H

#include "io/read/formats/attributed.h"

/* Empty when zeroed. */
typedef struct {
    Dictionary ids;
    TextList names;    /* [ids] */
    TextList defaults; /* names and values in turn */
} DeclaredKeys;

/* An attribute without a name goes by its id. Of two with one id, the first counts. */
bool keys_declare(DeclaredKeys *keys, Reading *reading, Text id, Text name);
/* The default of the attribute that was declared last. */
bool keys_set_default(DeclaredKeys *keys, Reading *reading, Text value);
/* The id itself, if it is not declared. */
Text keys_name(const DeclaredKeys *keys, Text id);
/* Gives the next edge all the defaults. */
bool keys_apply_defaults(const DeclaredKeys *keys, AttributedEdges *edges, Reading *reading);
void keys_free(DeclaredKeys *keys);

#endif
