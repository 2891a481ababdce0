#include "io/read/source.h"

#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FETCH_BYTES = 1 << 16, DAMAGE_SEARCH_BYTES = 64 << 20 };

const char *source_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool source_is_stream(const char *path) {
    static const char *const private_paths[] = {"/dev/stdin", "/dev/fd/", "/proc/"};
    for (size_t at = 0; at < sizeof private_paths / sizeof *private_paths; at++)
        if (string_starts_with(path, private_paths[at])) return true;
    struct stat status;
    return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static bool fail_to_read(const Source *source, Error *error) {
    return FAIL(error, ERROR_SYSTEM, "%s: cannot read the file: %s", source->name, strerror(errno));
}

/* Reads at `offset`, or at the descriptor's position if that is negative. */
static bool read_fully(Source *source, off_t offset, size_t count, Buffer *bytes, Error *error) {
    if (!VECTOR_RESERVE(bytes, bytes->count + count, error)) return false;
    for (size_t done = 0; done < count;) {
        void *room = bytes->items + bytes->count;
        ssize_t got = offset < 0
                          ? read(source->descriptor, room, count - done)
                          : pread(source->descriptor, room, count - done, offset + (off_t)done);
        if (got == 0) break;
        if (got > 0) {
            done += (size_t)got;
            bytes->count += (size_t)got;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            return fail_to_read(source, error);
        }
    }
    return true;
}

static bool fetch(Source *source, size_t count, Buffer *bytes, Error *error) {
    size_t before = bytes->count;
    if (!source->drained &&
        !(source->supplier.read
              ? source->supplier.read(source->supplier.context, count, bytes, error)
              : read_fully(source, -1, count, bytes, error)))
        return false;
    source->fetched += bytes->count - before;
    source->drained = bytes->count - before < count;
    return true;
}

static bool detect_codec(Source *source, Error *error) {
    if (!fetch(source, CODEC_MAGIC_BYTES, &source->ahead, error)) return false;
    source->codec = codec_detect(source->ahead.items, source->ahead.count);
    return true;
}

bool source_open_supplied(Source *source, const char *name, uint64_t size, Supplier supplier,
                          Error *error) {
    *source = (Source){.name = name, .supplier = supplier, .size = size};
    return detect_codec(source, error);
}

bool source_open(Source *source, const char *path, Error *error) {
    *source = (Source){.name = source_name(path)};
    source->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                : open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0)
        return FAIL(error, ERROR_INPUT, "%s: cannot open the file: %s", source->name,
                    strerror(errno));
    source->is_open = true;
    struct stat status;
    if (fstat(source->descriptor, &status) != 0) return fail_to_read(source, error);
    if (S_ISDIR(status.st_mode))
        return FAIL(error, ERROR_INPUT, "%s: is a directory; name a file", path);
    source->size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    return detect_codec(source, error);
}

void source_close(Source *source) {
    if (source->member) source->codec->close(source->member);
    if (source->is_open) close(source->descriptor);
    deallocate(source->ahead.items);
    *source = (Source){0};
}

static bool copy_plain(Source *source, size_t count, Buffer *bytes, Error *error) {
    size_t ready = source->ahead.count - source->used;
    if (ready > count) ready = count;
    if (!buffer_append(bytes, source->ahead.items + source->used, ready, error)) return false;
    source->used += ready;
    if (ready < count && !fetch(source, count - ready, bytes, error)) return false;
    source->ended = source->drained && source->used == source->ahead.count;
    return true;
}

static bool fail_archive(const Source *source, const char *state, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s: the %s archive is %s; fetch or write the file again",
                source->name, source->codec->name, state);
}

static bool fail_memory(const Source *source, Error *error) {
    return FAIL(error, ERROR_MEMORY, "%s: out of memory while decompressing", source->name);
}

/* Zeros may pad a member, as tapes and xz leave them. */
static bool begin_member(Source *source, Error *error) {
    while (source->used < source->ahead.count && source->ahead.items[source->used] == 0)
        source->used++;
    if (source->used == source->ahead.count) {
        source->ended = source->drained;
        return !source->ended || !source->needs_member ||
               fail_archive(source, "truncated, since it lacks the last block of bgzip", error);
    }
    source->member = source->codec->open();
    return source->member || fail_memory(source, error);
}

static bool decode(Source *source, size_t room, Buffer *bytes, Error *error) {
    CodecBuffers buffers = {source->ahead.items + source->used, bytes->items + bytes->count,
                            source->ahead.count - source->used, room};
    bool starved = buffers.in_left == 0;
    CodecStatus status = source->codec->step(source->member, &buffers);
    source->used = source->ahead.count - buffers.in_left;
    bytes->count += room - buffers.out_left;
    if (status == CODEC_NO_MEMORY) return fail_memory(source, error);
    if (status == CODEC_CORRUPT) return fail_archive(source, "corrupt", error);
    if (status == CODEC_MORE)
        return !starved || buffers.out_left < room || fail_archive(source, "truncated", error);
    source->needs_member = status == CODEC_BLOCK_END;
    source->codec->close(source->member);
    source->member = NULL;
    return true;
}

static bool decompress(Source *source, size_t count, Buffer *bytes, Error *error) {
    size_t goal = bytes->count + count;
    bool ok = VECTOR_RESERVE(bytes, goal, error);
    while (ok && bytes->count < goal && !source->ended) {
        if (source->used == source->ahead.count) {
            source->used = source->ahead.count = 0;
            if (!fetch(source, FETCH_BYTES, &source->ahead, error)) return false;
        }
        ok = source->member ? decode(source, goal - bytes->count, bytes, error)
                            : begin_member(source, error);
    }
    return ok;
}

bool source_read(Source *source, size_t count, Buffer *bytes, Error *error) {
    source->failed = !(source->codec ? decompress : copy_plain)(source, count, bytes, error);
    return !source->failed;
}

bool source_read_at(Source *source, uint64_t offset, size_t count, Buffer *bytes, Error *error) {
    return read_fully(source, (off_t)offset, count, bytes, error);
}

bool source_seek(Source *source, uint64_t offset, Error *error) {
    source->used = source->ahead.count = 0;
    source->drained = source->ended = false;
    return lseek(source->descriptor, (off_t)offset, SEEK_SET) >= 0 || fail_to_read(source, error);
}

bool source_find_damage(Source *source, Error *error) {
    if (!source->codec || source->failed) return false;
    Buffer bytes = {0};
    Error found = {0};
    for (size_t done = 0; done < DAMAGE_SEARCH_BYTES && !source->ended; done += FETCH_BYTES) {
        bytes.count = 0;
        if (!source_read(source, FETCH_BYTES, &bytes, &found)) break;
    }
    if (found.kind == ERROR_INPUT) *error = found;
    deallocate(bytes.items);
    return found.kind == ERROR_INPUT;
}
