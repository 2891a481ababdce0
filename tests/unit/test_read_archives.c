#include "io/read/dialect.h"
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

typedef enum { GZIP, ZSTD, BZIP2, XZ, PACKERS } Packer;
enum { ROOM = 1 << 16 };

static size_t pack_gzip(Text text, unsigned char *packed) {
    z_stream stream = {.next_in = (unsigned char *)text.bytes, .avail_in = (uInt)text.length};
    stream.next_out = packed;
    stream.avail_out = ROOM;
    REQUIRE(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    return ROOM - stream.avail_out;
}

static size_t pack_zstd(Text text, unsigned char *packed) {
    ZSTD_CCtx *context = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    size_t length = ZSTD_compress2(context, packed, ROOM, text.bytes, text.length);
    ZSTD_freeCCtx(context);
    REQUIRE(!ZSTD_isError(length));
    return length;
}

static void append_member(Buffer *archive, Packer packer, Text text) {
    unsigned char packed[ROOM];
    size_t length = 0;
    unsigned room = ROOM;
    if (packer == GZIP) length = pack_gzip(text, packed);
    if (packer == ZSTD) length = pack_zstd(text, packed);
    if (packer == BZIP2) {
        REQUIRE(BZ2_bzBuffToBuffCompress((char *)packed, &room, (char *)text.bytes,
                                         (unsigned)text.length, 1, 0, 0) == BZ_OK);
        length = room;
    }
    if (packer == XZ)
        REQUIRE(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (const uint8_t *)text.bytes,
                                        text.length, packed, &length, ROOM) == LZMA_OK);
    Error error;
    REQUIRE_OK(buffer_append(archive, packed, length, &error), &error);
}

static void members_follow_one_another(void) {
    for (Packer packer = GZIP; packer < PACKERS; packer++) {
        Buffer archive = {0};
        append_member(&archive, packer, text_of("a b\nb "));
        append_member(&archive, packer, text_of(""));
        append_member(&archive, packer, text_of("c\n"));
        const ReadCase cases[] = {
            {text_in(&archive).bytes, .length = archive.count, .items = "a|b; b|c"}};
        CHECK_READ_CASES(cases);
        deallocate(archive.items);
    }
}

static Transcript read_bytes(const Path *directory, Text contents) {
    Path path = share_file(directory, "input", contents);
    return transcribe(&(const char *){path.text}, 1, NULL);
}

static void damage_never_gives_a_smaller_graph(void) {
    enum { MAGIC = 10 };
    Path directory = scratch_create();
    for (Packer packer = GZIP; packer < PACKERS; packer++) {
        Buffer archive = {0};
        append_member(&archive, packer, text_of("a b 1\nb c 2\nc d 3\n"));
        for (size_t at = MAGIC; at < archive.count; at++) {
            Transcript cut = read_bytes(&directory, (Text){text_in(&archive).bytes, at});
            CU_ASSERT(!cut.ok && strstr(cut.error.message, "archive is truncated"));
            archive.items[at] ^= 0x10;
            Transcript flipped = read_bytes(&directory, text_in(&archive));
            archive.items[at] ^= 0x10;
            CU_ASSERT(flipped.ok ? strcmp(text_in(&flipped.sorted).bytes, "a|b; b|c|2; c|d|3") == 0
                                 : strstr(flipped.error.message, "archive is") != NULL);
            transcript_free(&cut);
            transcript_free(&flipped);
        }
        deallocate(archive.items);
    }
    scratch_remove(&directory);
}

/* Reads `before`, then `count` times `filler`, and expects the refusal of a limit. */
static void check_limit(const char *before, const char *filler, size_t count, const char *refusal) {
    Error error;
    Buffer archive = {0}, block = {0}, member = {0};
    append_member(&archive, ZSTD, text_of(before));
    for (size_t at = 0; at < ROOM; at++)
        REQUIRE_OK(buffer_append(&block, filler, strlen(filler), &error), &error);
    append_member(&member, ZSTD, text_in(&block));
    for (size_t done = 0; done <= count; done += ROOM)
        REQUIRE_OK(buffer_append(&archive, member.items, member.count, &error), &error);
    Path directory = scratch_create();
    Transcript transcript = read_bytes(&directory, text_in(&archive));
    CU_ASSERT(!transcript.ok && transcript.error.kind == ERROR_LIMIT &&
              strstr(transcript.error.message, refusal));
    transcript_free(&transcript);
    scratch_remove(&directory);
    deallocate(archive.items);
    deallocate(block.items);
    deallocate(member.items);
}

static void limits_are_refused(void) {
    check_limit("", "a", LINE_LIMIT, "input:1: the line is longer");
    check_limit("a b\nb c\n", "a", LINE_LIMIT, "input:3: the line is longer");
    check_limit("a b\nb c", "c", NAME_LIMIT, "input:2: the name");
    check_limit("@prefix : <x:> .\n:a :p\n", "[ :p ", 1,
                "input:3: blank nodes and lists are nested");
    check_limit("@prefix : <x:> .\n:a :p '''", "1234567\n", LINE_LIMIT / 8,
                "input:2: the statement");
}

static void unreadable_paths_are_named(void) {
    static const char *const paths[][2] = {{"/no/such/file", "/no/such/file: cannot open"},
                                           {"/dev/null/file", "cannot open"}};
    for (size_t at = 0; at < sizeof paths / sizeof *paths; at++) {
        Transcript transcript = transcribe(paths[at], 1, NULL);
        CU_ASSERT(!transcript.ok && transcript.error.kind == ERROR_INPUT &&
                  strstr(transcript.error.message, paths[at][1]));
        transcript_free(&transcript);
    }
}

int main(void) {
    static const Test tests[] = {TEST(members_follow_one_another),
                                 TEST(damage_never_gives_a_smaller_graph), TEST(limits_are_refused),
                                 TEST(unreadable_paths_are_named)};
    return RUN_SUITE(tests);
}
