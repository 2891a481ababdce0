#include "io/store/staging.h"

#include "io/store/build_lock.h"
#include "io/store/inventory.h"
#include "io/store/manifest.h"
#include "src/base/random.h"
#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* The ranks of a killed job outlive their launcher by a moment, so --resume waits for the lock. */
enum { LOCK_PAUSE_NANOSECONDS = 50000000, LOCK_PAUSES = 60, REMOVAL_ATTEMPTS = 8 };

static void remove_file(const char *directory, const char *name) {
    Path path;
    Error ignored;
    if (path_join(&path, directory, name, &ignored)) unlink(path.text);
}

static bool has_file(const char *directory, const char *name) {
    Path path;
    Error ignored;
    return path_join(&path, directory, name, &ignored) && path_exists(path.text);
}

/* Which files to take out of a directory. */
typedef struct {
    const char *directory;
    const char *prefix; /* of those to go */
    const char *spared; /* unless NULL, the prefix of some that stay all the same */
    uint64_t build;     /* unless 0, only its shards go */
    const char *heir;   /* unless NULL, where the finished ones go */
} Removal;

static bool remove_entry(void *context, const char *name, Error *error) {
    const Removal *removal = context;
    if (!string_starts_with(name, removal->prefix) ||
        (removal->spared && string_starts_with(name, removal->spared)) ||
        (removal->build && build_of_shard_file(name) != removal->build))
        return true;
    if (!removal->heir || strstr(name, PARTIAL_SUFFIX)) {
        remove_file(removal->directory, name);
        return true;
    }
    Path from, to;
    if (path_join(&from, removal->directory, name, error) &&
        path_join(&to, removal->heir, name, error))
        (void)rename(from.text, to.text);
    return true;
}

static void remove_files(Removal removal) {
    Error ignored;
    directory_visit(removal.directory, remove_entry, &removal, &ignored);
}

/* True once it is gone. Its build may be alive, and adding files. */
static bool remove_work_directory(const char *work, const char *heir) {
    for (int attempt = 0; attempt < REMOVAL_ATTEMPTS; attempt++) {
        remove_file(work, LOCK_FILE);
        remove_files((Removal){.directory = work, .prefix = "", .heir = heir});
        if (rmdir(work) == 0 || errno == ENOENT) return true;
    }
    return false;
}

/* For a build that can no longer publish. A manifest that cannot be read may be its own. */
static void remove_unpublished_shards(const char *directory, uint64_t build) {
    Path path;
    Buffer text = {0};
    Manifest manifest = {0};
    Error error;
    if (!path_join(&path, directory, MANIFEST_FILE, &error)) return;
    bool unpublished =
        file_load(path.text, MANIFEST_BYTE_LIMIT, &text, &error)
            ? manifest_decode(&text, path.text, &manifest, &error) && manifest.build != build
            : error.kind == ERROR_SYSTEM && errno == ENOENT;
    if (unpublished) remove_files((Removal){.directory = directory, .prefix = "", .build = build});
    manifest_free(&manifest);
    deallocate(text.items);
}

static bool is_alive(const char *directory, uint64_t build, LockHolder *holder) {
    Path work;
    Error ignored;
    return work_path(&work, directory, build, &ignored) && build_lock_is_held(work.text, holder);
}

static void remove_builds(const char *directory, const Inventory *inventory, const char *heir) {
    for (size_t at = 0; at < inventory->builds.count; at++) {
        uint64_t build = inventory->builds.items[at];
        Path work;
        Error ignored;
        LockHolder holder;
        if (!is_alive(directory, build, &holder) && work_path(&work, directory, build, &ignored) &&
            remove_work_directory(work.text, heir))
            remove_unpublished_shards(directory, build);
    }
}

void staging_tidy(const char *directory) {
    Inventory inventory;
    Error ignored;
    if (inventory_take(directory, &inventory, &ignored)) remove_builds(directory, &inventory, NULL);
    VECTOR_FREE(&inventory.builds);
}

static bool make_directory(Staging *staging, Error *error) {
    struct stat status;
    staging->made_directory = mkdir(staging->directory, 0777) == 0;
    if (staging->made_directory) return true;
    int cause = errno;
    if (path_exists(staging->directory) && stat(staging->directory, &status) == 0)
        return S_ISDIR(status.st_mode) ||
               FAIL(error, ERROR_INPUT,
                    "%s: is a file, and an index is a directory; choose another path",
                    staging->directory);
    errno = cause;
    if (cause == ENOENT || cause == ENOTDIR)
        return FAIL(error, ERROR_INPUT,
                    "%s: its parent directory does not exist; create that first",
                    staging->directory);
    return FAIL_ON_FILE(error, staging->directory, "create");
}

static bool check_contents(const Staging *staging, const Inventory *inventory, Error *error) {
    if (inventory->has_manifest ? !inventory_owns_manifest(inventory, staging->directory)
                                : inventory->has_others && inventory->builds.count == 0)
        return FAIL(error, ERROR_INPUT,
                    "%s: holds files that are not a stein index, and not even --force replaces "
                    "those; choose a new or empty directory",
                    staging->directory);
    if (inventory->has_manifest && !staging->force)
        return FAIL(error, ERROR_INPUT, "%s: an index exists there%s; use --force to replace it",
                    staging->directory,
                    staging->resume ? ", which is damaged or of other input or options"
                                    : " already");
    LockHolder holder;
    int pauses = staging->resume ? LOCK_PAUSES : 0;
    for (size_t at = 0; at < inventory->builds.count; at++)
        while (is_alive(staging->directory, inventory->builds.items[at], &holder)) {
            if (pauses-- == 0)
                return FAIL(error, ERROR_INPUT,
                            "%s: another build is writing this index%s; wait for it, or stop it. "
                            "If its node has died, remove %s and run this again",
                            staging->directory, holder.description, holder.file.text);
            nanosleep(&(struct timespec){.tv_nsec = LOCK_PAUSE_NANOSECONDS}, NULL);
        }
    return true;
}

static uint64_t new_build_id(void) {
    uint64_t noise = 0;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (getrandom(&noise, sizeof noise, GRND_NONBLOCK) < 0) noise = scramble((uint64_t)getpid());
    return scramble(noise + ((uint64_t)now.tv_sec << 30) + (uint64_t)now.tv_nsec) | 1;
}

static bool make_work_directory(Staging *staging, Error *error) {
    staging->build = new_build_id();
    if (!work_path(&staging->work, staging->directory, staging->build, error)) return false;
    if (mkdir(staging->work.text, 0777) != 0)
        return FAIL_ON_FILE(error, staging->directory, "write");
    staging->claimed = true;
    staging->lock = build_lock_take(staging->work.text, error);
    return staging->lock >= 0;
}

bool staging_claim(Staging *staging, Error *error) {
    /* Only builds that began before this one are removed, so no two can end each other. */
    Inventory inventory = {0};
    bool ok = make_directory(staging, error) &&
              inventory_take(staging->directory, &inventory, error) &&
              check_contents(staging, &inventory, error) && make_work_directory(staging, error);
    if (ok)
        remove_builds(staging->directory, &inventory, staging->resume ? staging->work.text : NULL);
    VECTOR_FREE(&inventory.builds);
    return ok;
}

/* As rename, but fails with EEXIST rather than replace. Filesystems differ in how they can. */
static int rename_to_new(const char *from, const char *to) {
    int result = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
    if (result != 0 && errno != EEXIST) result = link(from, to);
    if (result == 0 || errno == EEXIST) return result;
    if (!path_exists(to)) return rename(from, to);
    errno = EEXIST;
    return -1;
}

static bool place_manifest(const Staging *staging, const Buffer *manifest, const char *directory,
                           const char *name, bool replace, Error *error) {
    Path staged, target;
    if (!path_format(&staged, error, "%s/%s" PARTIAL_SUFFIX, staging->work.text, name) ||
        !path_join(&target, directory, name, error) || !file_save(staged.text, manifest, error) ||
        !directory_sync(directory, error))
        return false;
    if ((replace ? rename : rename_to_new)(staged.text, target.text) == 0)
        return directory_sync(directory, error);
    if (errno != EEXIST) return FAIL_ON_FILE(error, target.text, "write");
    return FAIL(error, ERROR_INPUT,
                "%s: another build has made this index meanwhile; use --force to replace it",
                directory);
}

bool staging_publish(const Staging *staging, const Buffer *manifest, Error *error) {
    Path parent;
    Error ignored; /* a parent may be writable without being readable */
    if (path_join(&parent, staging->directory, "..", &ignored))
        directory_sync(parent.text, &ignored);
    return place_manifest(staging, manifest, staging->directory, MANIFEST_FILE, staging->force,
                          error);
}

bool staging_commit_checkpoint(const Staging *staging, const Buffer *manifest, const char *prefix,
                               Error *error) {
    const char *work = staging->work.text;
    if (!place_manifest(staging, manifest, work, CHECKPOINT_FILE, true, error)) return false;
    remove_files((Removal){.directory = work, .prefix = CHECKPOINT_PREFIX "-", .spared = prefix});
    return true;
}

bool staging_has_checkpoint(const Staging *staging) {
    return has_file(staging->work.text, CHECKPOINT_FILE);
}

void staging_remove(const Staging *staging, const char *prefix) {
    remove_files((Removal){.directory = staging->work.text, .prefix = prefix});
}

void staging_release(Staging *staging, bool published) {
    if (staging->claimed) {
        if (staging->lock >= 0) close(staging->lock);
        if (published || !staging_has_checkpoint(staging))
            remove_work_directory(staging->work.text, NULL);
        if (published) {
            staging_tidy(staging->directory);
        } else {
            remove_unpublished_shards(staging->directory, staging->build);
        }
    }
    if (staging->made_directory && !published) rmdir(staging->directory);
    staging->claimed = staging->made_directory = false;
}

bool staging_is_lost(const Staging *staging) {
    return !has_file(staging->work.text, LOCK_FILE);
}
