/* System calls on files, with errors that name the file, the cause and the remedy. */
#ifndef STEIN_STORE_FILES_H
#define STEIN_STORE_FILES_H

#include "src/base/memory.h"

#include <limits.h>

/* A file gets its own name only once it is whole and synced. Until then it ends so. */
#define PARTIAL_SUFFIX ".part"

typedef struct {
    char text[PATH_MAX];
} Path;

bool path_format(Path *path, Error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool path_join(Path *path, const char *directory, const char *name, Error *error) {
    return path_format(path, error, "%s/%s", directory, name);
}

/* Says "PATH: cannot ACTION: " and what errno holds, which it keeps. */
void file_error(Error *error, const char *path, const char *action);
#define FAIL_ON_FILE(error, path, action) (file_error((error), (path), (action)), false)

/* Returns how many bytes there were; if too few, errno is 0 at the end of the file. */
size_t file_read_at(int descriptor, void *bytes, size_t count, uint64_t offset);
bool file_write_at(int descriptor, const char *path, const void *bytes, size_t count,
                   uint64_t offset, Error *error);
/* Closes the descriptor, after syncing it if `ok`. True if all is well. */
bool file_finish(int descriptor, const char *path, bool ok, Error *error);
bool file_rename(const char *from, const char *to, Error *error);

/* Whether the path exists. NFS remembers for up to a minute that a name was missing. So where a
 * fresh listing of a directory on the way has a name that cannot be found, this makes the node look
 * again, and waits if it must. A name that is really missing costs one listing. If false, errno
 * says why. */
bool path_exists(const char *path);
/* As open() without O_CREAT, but with that care. */
int file_open_existing(const char *path, int flags);

/* Creates the file, and syncs it. */
bool file_save(const char *path, const Buffer *contents, Error *error);
/* Replaces `contents` by at most `limit` bytes. After a failure errno has the cause. */
bool file_load(const char *path, size_t limit, Buffer *contents, Error *error);

bool directory_sync(const char *path, Error *error);

/* Calls `visit` with the name of each entry, which it may remove. */
typedef bool (*EntryVisitor)(void *context, const char *name, Error *error);
bool directory_visit(const char *path, EntryVisitor visit, void *context, Error *error);

#endif
