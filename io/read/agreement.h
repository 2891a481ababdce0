/* What the files of one graph must agree on. A directory or an archive often holds a table of
 * vertices beside that of the edges, and reading it as edges would give a wrong graph without any
 * error. */
#ifndef STEIN_READ_AGREEMENT_H
#define STEIN_READ_AGREEMENT_H

#include "io/read/dialect.h"

/* Refuses parts among which one is named as a table of vertices. The paths end in a zero byte. */
bool check_part_names(const char *whole, const TextList *parts, size_t first, Error *error);

/* Whether the file has edges, so that other parts can be compared with it. */
bool shows_layout(const Dialect *dialect);

/* Refuses two parts if one is a table whose header does not name its ends, and the other is laid
 * out otherwise. */
bool check_parts_agree(const char *name, const Dialect *dialect, const char *other_name,
                       const Dialect *other, Error *error);

/* What the files so far say of their spaces of ids. Empty when zeroed. */
typedef struct {
    char first[KEY_NAME_SIZE];
    bool are_several;
} KnownSpaces;

/* Once a graph has several spaces, every file that names its own must keep them apart, so that
 * Person:2 is one vertex in all. Call the first for every file, and then the second. */
void note_id_spaces(KnownSpaces *known, const IdSpaces *spaces);
void align_id_spaces(const KnownSpaces *known, IdSpaces *spaces);

#endif
