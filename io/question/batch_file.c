#include "io/question/batch_file.h"

#include "io/read/codec.h"
#include "io/read/encoding.h"
#include "src/base/interrupt.h"
#include "src/base/text_list.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { FILE_CHUNK_BYTES = 4 << 20, STREAM_CHUNK_BYTES = 1 << 20, POLL_MILLISECONDS = 250 };

static bool fail_to_read(const BatchFile *file, Error *error) {
    bool wrong_path = errno == EISDIR || errno == EACCES || errno == ENOENT;
    return FAIL(error, wrong_path ? ERROR_INPUT : ERROR_SYSTEM, "%s: cannot read the queries: %s",
                file->name, strerror(errno));
}

static bool fail_long_line(const BatchFile *file, Error *error) {
    return FAIL(error, ERROR_LIMIT, "%s: a line is longer than %d MiB; give one query a line",
                file->name, LINE_LIMIT >> 20);
}

bool batch_file_open(BatchFile *file, const char *path, Error *error) {
    *file = (BatchFile){.name = source_name(path), .is_stream = source_is_stream(path)};
    if (!file->is_stream) return input_open(&file->input, path, NULL, error);
    if (strcmp(path, "-") != 0) file->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return file->descriptor >= 0 || fail_to_read(file, error);
}

void batch_file_close(BatchFile *file) {
    if (file->descriptor > STDIN_FILENO) close(file->descriptor);
    input_close(&file->input);
    VECTOR_FREE(&file->pending);
    *file = (BatchFile){0};
}

/* Waits for more bytes, or for the end. */
static bool read_more(BatchFile *file, Error *error) {
    Buffer *pending = &file->pending;
    if (pending->count > LINE_LIMIT) return fail_long_line(file, error);
    if (!VECTOR_RESERVE(pending, pending->count + STREAM_CHUNK_BYTES, error)) return false;
    ssize_t count = -1;
    while (count < 0) {
        if (!interrupt_check(error)) return false;
        struct pollfd wanted = {.fd = file->descriptor, .events = POLLIN};
        int ready = poll(&wanted, 1, POLL_MILLISECONDS);
        if (ready > 0)
            count = read(file->descriptor, pending->items + pending->count, STREAM_CHUNK_BYTES);
        if (ready != 0 && count < 0 && errno != EAGAIN && errno != EINTR)
            return fail_to_read(file, error);
    }
    pending->count += (size_t)count;
    file->ended = count == 0;
    return !file->ended || pending->count == 0 || buffer_append(pending, "\n", 1, error);
}

/* Decoders read ahead, so they would hold back a line that waits for its answer. */
static bool check_plain(const BatchFile *file, Error *error) {
    const Buffer *start = &file->pending;
    if (file->begun || start->count < 2) return true;
    const Codec *codec = codec_detect(start->items, start->count);
    bool wide = !memcmp(start->items, "\xff\xfe", 2) || !memcmp(start->items, "\xfe\xff", 2);
    return (!codec && !wide) ||
           FAIL(error, ERROR_INPUT,
                "%s: queries from a pipe must be plain UTF-8, not %s; convert them, or name "
                "the file itself",
                file->name, codec ? codec->name : "UTF-16");
}

static bool take_from_stream(BatchFile *file, Buffer *lines, Error *error) {
    Buffer *pending = &file->pending;
    const unsigned char *feed = NULL;
    lines->count = 0;
    while (!feed && !file->ended) {
        size_t searched = pending->count;
        if (!read_more(file, error)) return false;
        feed = memrchr(pending->items + searched, '\n', pending->count - searched);
    }
    if (!feed) return true;
    if (!check_plain(file, error)) return false;
    Text whole = {(const char *)pending->items, (size_t)(feed + 1 - pending->items)};
    Text text = file->begun ? whole : without_byte_order_mark(whole);
    file->begun = true;
    if (!buffer_append(lines, text.bytes, text.length, error)) return false;
    pending->count -= whole.length;
    memmove(pending->items, feed + 1, pending->count);
    return true;
}

bool batch_file_take(BatchFile *file, Buffer *lines, Error *error) {
    const Dialect plain_lines = {.format = FORMAT_TABLE, .punctuation = {.delimiter = ' '}};
    uint64_t repaired = 0;
    bool ok = file->is_stream
                  ? take_from_stream(file, lines, error)
                  : input_take(&file->input, &plain_lines, FILE_CHUNK_BYTES, lines, error);
    if (ok && lines->count > LINE_LIMIT && !memchr(lines->items, '\n', LINE_LIMIT))
        return fail_long_line(file, error);
    return ok && repair_utf8(lines, &repaired, error);
}
