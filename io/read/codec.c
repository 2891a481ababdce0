#include "io/read/codec.h"

#include <bzlib.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

static void advance(CodecBuffers *buffers, size_t in_left, size_t out_left) {
    buffers->in += buffers->in_left - in_left;
    buffers->out += buffers->out_left - out_left;
    buffers->in_left = in_left;
    buffers->out_left = out_left;
}

static CodecStatus status_of(bool ended, bool going, bool no_memory) {
    if (ended) return CODEC_MEMBER_END;
    if (going) return CODEC_MORE;
    return no_memory ? CODEC_NO_MEMORY : CODEC_CORRUPT;
}

typedef struct {
    z_stream stream;
    gz_header header;
    unsigned char extra[2]; /* "BC" in a block of bgzip */
} Gzip;

static void *gzip_open(void) {
    enum { GZIP_WRAPPER = 16 };
    Gzip *gzip = calloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK) {
        free(gzip);
        return NULL;
    }
    gzip->header = (gz_header){.extra = gzip->extra, .extra_max = sizeof gzip->extra};
    inflateGetHeader(&gzip->stream, &gzip->header);
    return gzip;
}

static CodecStatus gzip_step(void *state, CodecBuffers *buffers) {
    Gzip *gzip = state;
    z_stream *stream = &gzip->stream;
    stream->next_in = buffers->in;
    stream->avail_in = (uInt)buffers->in_left;
    stream->next_out = buffers->out;
    stream->avail_out = (uInt)buffers->out_left;
    int code = inflate(stream, Z_NO_FLUSH);
    advance(buffers, stream->avail_in, stream->avail_out);
    if (code == Z_STREAM_END && stream->total_out > 0 && memcmp(gzip->extra, "BC", 2) == 0)
        return CODEC_BLOCK_END;
    return status_of(code == Z_STREAM_END, code == Z_OK || code == Z_BUF_ERROR,
                     code == Z_MEM_ERROR);
}

static void gzip_close(void *state) {
    inflateEnd(&((Gzip *)state)->stream);
    free(state);
}

static void *bzip2_open(void) {
    bz_stream *stream = calloc(1, sizeof *stream);
    if (stream && BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK) return stream;
    free(stream);
    return NULL;
}

static CodecStatus bzip2_step(void *state, CodecBuffers *buffers) {
    bz_stream *stream = state;
    stream->next_in = (char *)buffers->in;
    stream->avail_in = (unsigned)buffers->in_left;
    stream->next_out = (char *)buffers->out;
    stream->avail_out = (unsigned)buffers->out_left;
    int code = BZ2_bzDecompress(stream);
    advance(buffers, stream->avail_in, stream->avail_out);
    return status_of(code == BZ_STREAM_END, code == BZ_OK, code == BZ_MEM_ERROR);
}

static void bzip2_close(void *state) {
    BZ2_bzDecompressEnd(state);
    free(state);
}

static void *xz_open(void) {
    lzma_stream *stream = calloc(1, sizeof *stream);
    if (stream && lzma_stream_decoder(stream, UINT64_MAX, 0) == LZMA_OK) return stream;
    free(stream);
    return NULL;
}

static CodecStatus xz_step(void *state, CodecBuffers *buffers) {
    lzma_stream *stream = state;
    stream->next_in = buffers->in;
    stream->avail_in = buffers->in_left;
    stream->next_out = buffers->out;
    stream->avail_out = buffers->out_left;
    lzma_ret code = lzma_code(stream, LZMA_RUN);
    advance(buffers, stream->avail_in, stream->avail_out);
    return status_of(code == LZMA_STREAM_END, code == LZMA_OK || code == LZMA_BUF_ERROR,
                     code == LZMA_MEM_ERROR);
}

static void xz_close(void *state) {
    lzma_end(state);
    free(state);
}

static void *zstd_open(void) {
    ZSTD_DCtx *context = ZSTD_createDCtx();
    /* Large dumps are often packed with --long, whose window the default refuses. */
    if (context)
        ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return context;
}

static CodecStatus zstd_step(void *state, CodecBuffers *buffers) {
    ZSTD_inBuffer in = {buffers->in, buffers->in_left, 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_left, 0};
    size_t code = ZSTD_decompressStream(state, &out, &in);
    advance(buffers, in.size - in.pos, out.size - out.pos);
    return status_of(code == 0, !ZSTD_isError(code),
                     ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation);
}

static void zstd_close(void *state) {
    ZSTD_freeDCtx(state);
}

static bool holds(const unsigned char *bytes, size_t count, size_t at, const char *magic) {
    return count >= at + strlen(magic) && memcmp(bytes + at, magic, strlen(magic)) == 0;
}

const Codec *codec_detect(const unsigned char *bytes, size_t count) {
    static const Codec gzip = {"gzip", gzip_open, gzip_step, gzip_close},
                       bzip2 = {"bzip2", bzip2_open, bzip2_step, bzip2_close},
                       xz = {"xz", xz_open, xz_step, xz_close},
                       zstd = {"zstd", zstd_open, zstd_step, zstd_close};
    if (holds(bytes, count, 0, "\x1F\x8B")) return &gzip;
    if (holds(bytes, count, 0, "\3757zXZ")) return &xz;
    /* "BZh" could begin a name, so the mark of the first block, or of the end, must follow. */
    if (holds(bytes, count, 0, "BZh") &&
        (holds(bytes, count, 4, "1AY&SY") || holds(bytes, count, 4, "\x17rE8P\x90")))
        return &bzip2;
    bool skippable_frame = holds(bytes, count, 1, "*M\x18") && (bytes[0] & 0xF0) == 0x50;
    return skippable_frame || holds(bytes, count, 0, "\x28\xB5\x2F\xFD") ? &zstd : NULL;
}
