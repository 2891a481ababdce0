/* Decodes a file to UTF-8 and hands it out in chunks of whole records, each ended by a line feed:
 * in order, or by byte range so that ranks can share a plain file. Memory is about two chunks. */
#ifndef STEIN_READ_INPUT_H
#define STEIN_READ_INPUT_H

#include "io/read/container.h"
#include "io/read/dialect.h"
#include "io/read/encoding.h"

#include <iconv.h>

/* Closed when zeroed. */
typedef struct {
    Source source;
    Container *container;              /* that the source reads from, or NULL */
    char encoding[ENCODING_NAME_SIZE]; /* empty where the bytes are taken as they are */
    iconv_t decoder;
    size_t mark_bytes; /* of the byte-order mark */
    Buffer undecoded;
    Buffer text; /* handed out up to `taken`; line ends are unified up to `unified` */
    size_t taken, unified;
    bool after_return, has_begun;
} Input;

/* Borrows its strings; `encoding` may be NULL. Close the input after a failure too. */
bool input_open(Input *input, const char *path, const char *encoding, Error *error);
void input_close(Input *input);

/* The same, for one member of an archive after another: `*kept` holds the archive open between
 * them. It is NULL at first, and the caller closes it in the end. */
bool input_open_next(Input *input, const char *path, const char *encoding, Container **kept,
                     Error *error);
void input_close_keeping(Input *input, Container **kept);

/* Reads until `text` holds `count` bytes that are not yet taken, or all that the file has. */
bool input_fill(Input *input, size_t count, Error *error);

/* Replaces `chunk` by about `count` bytes, or by none at the end. A line past LINE_LIMIT comes cut
 * short but still too long, for the parser to refuse. */
bool input_take(Input *input, const Dialect *dialect, size_t count, Buffer *chunk, Error *error);

/* The lines that begin in a range of bytes of a seekable file. */
typedef struct {
    uint64_t start; /* of the first of them; UINT64_MAX if there is none */
    bool whole;     /* false if the last is very long or ends inside quotes: use input_take */
} Slice;

bool input_slice(Input *input, const Dialect *dialect, uint64_t offset, size_t count, Buffer *chunk,
                 Slice *slice, Error *error);
/* Makes input_take go on from the start of a slice. */
bool input_seek(Input *input, uint64_t offset, Error *error);

#endif
