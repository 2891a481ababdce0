/* gzip, bzip2, xz and zstd behind one streaming interface. Memory is the window that the file was
 * compressed with. */
#ifndef STEIN_READ_CODEC_H
#define STEIN_READ_CODEC_H

#include <stdbool.h>
#include <stddef.h>

/* A step advances both pointers and lowers both counts, which stay below 2^31. */
typedef struct {
    const unsigned char *in;
    unsigned char *out;
    size_t in_left, out_left;
} CodecBuffers;

typedef enum {
    CODEC_MORE,
    CODEC_MEMBER_END,
    CODEC_BLOCK_END, /* of a member that cannot be the last: bgzip ends a file with an empty one */
    CODEC_CORRUPT,
    CODEC_NO_MEMORY
} CodecStatus;

/* A state decodes one member. A compressed file may be several members, end to end. */
typedef struct {
    const char *name;
    void *(*open)(void); /* NULL without memory */
    CodecStatus (*step)(void *state, CodecBuffers *buffers);
    void (*close)(void *state);
} Codec;

enum { CODEC_MAGIC_BYTES = 10 };

/* The codec whose magic number opens these bytes, or NULL. */
const Codec *codec_detect(const unsigned char *bytes, size_t count);

#endif
