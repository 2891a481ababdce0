/* Detects encodings, and turns other line ends and stray bytes into line feeds and UTF-8. Each
 * function is one pass over its text. */
#ifndef STEIN_READ_ENCODING_H
#define STEIN_READ_ENCODING_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* The name, for iconv, of the encoding that a byte-order mark or a pattern of zeros shows; NULL if
 * there is no sign of one. `*mark` is the length of the mark. */
const char *encoding_detect(Text start, size_t *mark);

/* The encoding that an XML declaration names, or NULL. ASCII and UTF-16 give NULL too: a
 * declaration of the one is often wrong, and one of the other that can be read as bytes always is.
 */
enum { ENCODING_NAME_SIZE = 48 };
const char *encoding_declared(Text start, char name[ENCODING_NAME_SIZE]);

/* Turns CRLF and CR into LF, from byte `from` on. `*after_return` says whether the text before
 * ended in a CR, and is updated. */
void unify_line_ends(Buffer *text, size_t from, bool *after_return);

/* Reads every byte that is no part of a UTF-8 character as Windows-1252, and adds their number to
 * `*repaired`. Needing no context, this gives the same text however a file is cut into lines. */
bool repair_utf8(Buffer *text, uint64_t *repaired, Error *error);

#endif
