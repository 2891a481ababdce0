#include "io/store/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* NFS keeps the attributes of a directory for 60 seconds, unless it is told otherwise. */
enum { PAUSE_NANOSECONDS = 100000000, MOST_PAUSES = 700, MOST_LINKS = 40 };

bool path_format(Path *path, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): a known false alarm of clang-tidy 14 */
    int length = vsnprintf(path->text, sizeof path->text, format, arguments);
    va_end(arguments);
    return (size_t)length < sizeof path->text ||
           FAIL(error, ERROR_INPUT, "%.200s...: the path is too long", path->text);
}

static const char *remedy_for(int code) {
    switch (code) {
    case ENOSPC:
    case EDQUOT:
        return "; free some space, or choose another filesystem";
    case EFBIG:
        return "; raise `ulimit -f`, or use more shards";
    case EACCES:
    case EPERM:
    case EROFS:
        return "; check the permissions";
    case ENOMEM:
        return "; raise `ulimit -v`, or use more ranks";
    default:
        return "";
    }
}

void file_error(Error *error, const char *path, const char *action) {
    int code = errno;
    char cause[128];
    error_set(error, code == ENOMEM ? ERROR_MEMORY : ERROR_SYSTEM, "%s: cannot %s: %s%s", path,
              action, strerror_r(code, cause, sizeof cause), remedy_for(code));
    errno = code;
}

size_t file_read_at(int descriptor, void *bytes, size_t count, uint64_t offset) {
    size_t done = 0;
    while (done < count) {
        errno = 0;
        ssize_t got = pread(descriptor, (char *)bytes + done, count - done, (off_t)(offset + done));
        if (got > 0) done += (size_t)got;
        if (got <= 0 && errno != EINTR) break;
    }
    return done;
}

bool file_write_at(int descriptor, const char *path, const void *bytes, size_t count,
                   uint64_t offset, Error *error) {
    for (size_t done = 0; done < count;) {
        errno = EIO;
        ssize_t put =
            pwrite(descriptor, (const char *)bytes + done, count - done, (off_t)(offset + done));
        if (put > 0) done += (size_t)put;
        if (put <= 0 && errno != EINTR) return FAIL_ON_FILE(error, path, "write");
    }
    return true;
}

bool file_finish(int descriptor, const char *path, bool ok, Error *error) {
    /* EINVAL: the filesystem has no such call, as some lack it for directories. */
    if (ok && fsync(descriptor) != 0 && errno != EINVAL) ok = FAIL_ON_FILE(error, path, "sync");
    if (close(descriptor) != 0 && ok) ok = FAIL_ON_FILE(error, path, "write");
    return ok;
}

bool file_rename(const char *from, const char *to, Error *error) {
    return rename(from, to) == 0 || FAIL_ON_FILE(error, from, "rename");
}

static bool is_missing(int code) {
    return code == ENOENT || code == ESTALE;
}

/* Opening a directory also makes NFS check what it remembers of it. */
static bool is_listed(const char *directory, const char *name) {
    DIR *listing = opendir(directory);
    const struct dirent *entry = NULL;
    while (listing && (entry = readdir(listing)) && strcmp(entry->d_name, name) != 0)
        continue;
    if (listing) closedir(listing);
    return entry != NULL;
}

/* `name` is the end of `path`, and `directory` the rest. */
static bool await_entry(const char *path, const char *directory, const char *name,
                        struct stat *status) {
    for (int attempt = 0; lstat(path, status) != 0; attempt++) {
        if (!is_missing(errno) || attempt > MOST_PAUSES || !is_listed(directory, name))
            return false;
        /* No link to a directory is ever made, but the name is looked up afresh for it. */
        (void)!linkat(AT_FDCWD, "/", AT_FDCWD, path, 0);
        if (attempt > 0) nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return true;
}

/* Goes along the path name by name, and replaces each symbolic link by its target. */
static void refresh_path(const char *path) {
    Path whole, directory, prefix, target;
    Error ignored;
    if (!path_format(&whole, &ignored, "%s%s", *path == '/' ? "" : "./", path)) return;
    for (size_t end = strcspn(whole.text, "/"), links = 0; whole.text[end] && links < MOST_LINKS;) {
        size_t start = end + 1;
        end = start + strcspn(whole.text + start, "/");
        struct stat status;
        if (!path_format(&directory, &ignored, "%.*s", (int)start, whole.text) ||
            !path_format(&prefix, &ignored, "%.*s", (int)end, whole.text) ||
            !await_entry(prefix.text, directory.text, prefix.text + start, &status))
            return;
        ssize_t length = S_ISLNK(status.st_mode) ? readlink(prefix.text, target.text, PATH_MAX) : 0;
        if (length <= 0) continue;
        if (!path_format(&prefix, &ignored, "%s%.*s%s", *target.text == '/' ? "" : directory.text,
                         (int)length, target.text, whole.text + end))
            return;
        whole = prefix;
        end = strcspn(whole.text, "/");
        links++;
    }
}

bool path_exists(const char *path) {
    if (access(path, F_OK) == 0) return true;
    if (!is_missing(errno)) return false;
    refresh_path(path);
    return access(path, F_OK) == 0;
}

int file_open_existing(const char *path, int flags) {
    int descriptor = open(path, flags | O_CLOEXEC);
    return descriptor < 0 && is_missing(errno) && path_exists(path) ? open(path, flags | O_CLOEXEC)
                                                                    : descriptor;
}

bool file_save(const char *path, const Buffer *contents, Error *error) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) return FAIL_ON_FILE(error, path, "create");
    bool ok = file_write_at(descriptor, path, contents->items, contents->count, 0, error);
    return file_finish(descriptor, path, ok, error);
}

bool file_load(const char *path, size_t limit, Buffer *contents, Error *error) {
    int descriptor = file_open_existing(path, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0) return FAIL_ON_FILE(error, path, "open");
    struct stat status = {0};
    bool ok = fstat(descriptor, &status) == 0 || FAIL_ON_FILE(error, path, "read");
    size_t size = (size_t)status.st_size < limit ? (size_t)status.st_size : limit;
    ok = ok && VECTOR_RESERVE(contents, size, error);
    contents->count = ok ? file_read_at(descriptor, contents->items, size, 0) : 0;
    if (ok && contents->count < size && errno) ok = FAIL_ON_FILE(error, path, "read");
    close(descriptor);
    return ok;
}

bool directory_sync(const char *path, Error *error) {
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return FAIL_ON_FILE(error, path, "open");
    return file_finish(descriptor, path, true, error);
}

bool directory_visit(const char *path, EntryVisitor visit, void *context, Error *error) {
    DIR *directory = opendir(path);
    if (!directory) return FAIL_ON_FILE(error, path, "list");
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(directory));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            ok = visit(context, entry->d_name, error);
    closedir(directory);
    return ok;
}
