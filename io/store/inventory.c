#include "io/store/inventory.h"

#include "io/store/manifest.h"
#include "src/base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { BUILD_DIGITS = 16, MANIFEST_HEAD_BYTES = 64 };

void shard_file_name(uint64_t build, uint32_t shard, char name[FILE_NAME_SIZE]) {
    snprintf(name, FILE_NAME_SIZE, "shard-%016" PRIx64 "-%04" PRIu32 ".h5", build, shard);
}

bool work_path(Path *path, const char *directory, uint64_t build, Error *error) {
    return path_format(path, error, "%s/work-%016" PRIx64, directory, build);
}

/* The build that follows `prefix`, or 0. */
static uint64_t build_after(const char *prefix, const char *name, char **rest) {
    if (!string_starts_with(name, prefix)) return 0;
    name += strlen(prefix);
    return strspn(name, "0123456789abcdef") == BUILD_DIGITS ? strtoull(name, rest, 16) : 0;
}

uint64_t build_of_shard_file(const char *name) {
    char *rest, expected[FILE_NAME_SIZE];
    uint64_t build = build_after("shard-", name, &rest);
    if (!build || *rest != '-') return 0;
    shard_file_name(build, (uint32_t)strtoul(rest + 1, NULL, 10), expected);
    return strcmp(name, expected) == 0 ? build : 0;
}

static uint64_t build_of_work_directory(const char *name) {
    char *rest;
    uint64_t build = build_after("work-", name, &rest);
    return build && *rest == '\0' ? build : 0;
}

static bool note_entry(void *context, const char *name, Error *error) {
    Inventory *inventory = context;
    uint64_t build = build_of_shard_file(name);
    inventory->has_shards |= build != 0;
    if (!build) build = build_of_work_directory(name);
    if (!build) {
        bool is_manifest = strcmp(name, MANIFEST_FILE) == 0;
        inventory->has_manifest |= is_manifest;
        inventory->has_others |= !is_manifest && strcmp(name, "lost+found") != 0;
        return true;
    }
    for (size_t at = 0; at < inventory->builds.count; at++)
        if (inventory->builds.items[at] == build) return true;
    return VECTOR_PUSH(&inventory->builds, error, build);
}

bool inventory_take(const char *directory, Inventory *inventory, Error *error) {
    *inventory = (Inventory){0};
    return directory_visit(directory, note_entry, inventory, error);
}

bool inventory_owns_manifest(const Inventory *inventory, const char *directory) {
    static const char mark[] = "\"" MANIFEST_FORMAT "\"";
    if (inventory->has_shards) return true;
    Path path;
    Buffer head = {0};
    Error ignored;
    bool ours = path_join(&path, directory, MANIFEST_FILE, &ignored) &&
                file_load(path.text, MANIFEST_HEAD_BYTES, &head, &ignored) &&
                memmem(head.items, head.count, mark, strlen(mark));
    deallocate(head.items);
    return ours;
}

static void explain_absence(const char *directory, const char *path, Error *error) {
    Inventory inventory;
    bool listed = inventory_take(directory, &inventory, error);
    if (!listed && errno == ENOENT) {
        error_set(error, ERROR_INPUT, "%s: no such index; make it with `stein build`", directory);
    } else if (listed && inventory.builds.count) {
        error_set(error, ERROR_DAMAGED,
                  "%s: is missing, so the index is unfinished or damaged; wait for its build, or "
                  "run that again with --resume",
                  path);
    } else if (listed || errno == ENOTDIR) {
        error_set(error, ERROR_INPUT,
                  "%s: is not an index; name a directory that `stein build` has made", directory);
    }
    VECTOR_FREE(&inventory.builds);
}

bool load_manifest_text(const char *directory, const char *name, Buffer *text, Error *error) {
    Path path;
    if (!path_join(&path, directory, name, error)) return false;
    if (file_load(path.text, MANIFEST_BYTE_LIMIT, text, error)) return true;
    if (error->kind == ERROR_SYSTEM && (errno == ENOENT || errno == ENOTDIR))
        explain_absence(directory, path.text, error);
    return false;
}
