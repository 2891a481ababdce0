/* The files that a directory or an archive holds. Each gets a path of its own, as in
 * data.zip/edges.csv, by which it can be opened, also by the user. A rank that opens the members of
 * an archive in their order passes over it once. */
#ifndef STEIN_READ_PARTS_H
#define STEIN_READ_PARTS_H

#include "io/read/container.h"

enum { PART_LIMIT = 100000, FOLDER_DEPTH_LIMIT = 16 };

/* Appends, each with a zero byte at its end, the paths of the parts: those of a directory and its
 * folders by name, and those of an archive in its order. For any other path, that is the path
 * itself. `left_out` gets those that are not taken for data, without that byte. */
bool list_parts(const char *path, TextList *parts, TextList *left_out, Error *error);

/* The same, but an archive stays one file. */
bool list_files_below(const char *path, TextList *files, Error *error);

/* The length of the start of `path` that names an archive; 0 if the path is of no member. */
size_t archive_path_length(const char *path);

/* Opens a file, a member, or the only member of an archive, and reads its first
 * CONTAINER_MAGIC_BYTES.
 * `*container` is NULL, or one that was left open before. Afterwards it is the one that `source`
 * reads from, if it needs any. Close both after a failure too. */
bool open_part(const char *path, Source *source, Buffer *start, Container **container,
               Error *error);

#endif
