/* Reads the bytes of a file or pipe in order, and decompresses them where they are compressed. It
 * holds 64 KiB and the state of the codec. */
#ifndef STEIN_READ_SOURCE_H
#define STEIN_READ_SOURCE_H

#include "io/read/codec.h"
#include "src/base/memory.h"

/* Bytes that come from somewhere else than a descriptor. `read` is as source_read. */
typedef struct {
    void *context;
    bool (*read)(void *context, size_t count, Buffer *bytes, Error *error);
} Supplier;

/* Closed when zeroed. */
typedef struct {
    const char *name; /* for messages */
    int descriptor;
    bool is_open;
    Supplier supplier;  /* in place of the descriptor, if it has `read` */
    uint64_t size;      /* on disk; 0 for a pipe */
    uint64_t fetched;   /* bytes read from the descriptor */
    const Codec *codec; /* NULL for plain bytes */
    void *member;       /* the codec's state; NULL between members */
    Buffer ahead;       /* fetched, and unused from `used` on */
    size_t used;
    bool needs_member; /* the file may not end here */
    bool drained, ended, failed;
} Source;

/* "standard input" for "-". */
const char *source_name(const char *path);
/* Whether the path can be read only once, or only by this process. */
bool source_is_stream(const char *path);

/* Borrows `path`. Close the source after a failure too. */
bool source_open(Source *source, const char *path, Error *error);
bool source_open_supplied(Source *source, const char *name, uint64_t size, Supplier supplier,
                          Error *error);
void source_close(Source *source);

/* Appends `count` bytes, or fewer at the end. A truncated or corrupt archive is an error. */
bool source_read(Source *source, size_t count, Buffer *bytes, Error *error);

/* For a plain file only. The first reads like source_read, but leaves the position alone. */
bool source_read_at(Source *source, uint64_t offset, size_t count, Buffer *bytes, Error *error);
bool source_seek(Source *source, uint64_t offset, Error *error);

/* Damage to an archive shows as bad text before its checksum is reached. This reads some way on;
 * if it finds such damage, it replaces `error` and returns true. */
bool source_find_damage(Source *source, Error *error);

#endif
