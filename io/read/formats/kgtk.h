/* The texts of KGTK's tables, which are written 'like this'@en, with a bar between several. */
#ifndef STEIN_READ_KGTK_H
#define STEIN_READ_KGTK_H

#include "io/read/reading.h"

bool is_kgtk_literal(Text cell);

/* Passes each text of the cell to `take`, as a label if `relation` says so. A cell that is no such
 * literal is one text. Overwrites the cell. */
bool emit_kgtk_texts(Reading *reading, Text vertex, Text relation, Text cell,
                     bool (*take)(void *context, Text vertex, Text text, TextRole role,
                                  Error *error));

#endif
