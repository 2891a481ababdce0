#include "mpi/store/store.h"

#include "io/store/inventory.h"
#include "io/store/manifest.h"
#include "io/store/shard_map.h"
#include "src/base/text.h"

#include <stdio.h>
#include <string.h>

struct Store {
    StoreSummary summary;
    Index index;
    MappedShard *files; /* [index.range.count] */
    Path directory;     /* in which this rank has found them, without symbolic links */
};

static void resolve(const char *path, Path *resolved) {
    if (!realpath(path, resolved->text))
        snprintf(resolved->text, sizeof resolved->text, "%s", path);
}

/* What rank 0 has found at the path of an index. */
typedef struct {
    Buffer manifest;
    Buffer directory; /* a string: the path without symbolic links */
} Sighting;

static bool look_at_index(const char *path, const char *name, Sighting *sighting, Error *error) {
    Path resolved;
    if (!load_manifest_text(path, name, &sighting->manifest, error)) return false;
    resolve(path, &resolved);
    return buffer_append(&sighting->directory, resolved.text, strlen(resolved.text) + 1, error);
}

/* One rank reads, which spares the filesystem and gives all ranks the same build. */
static bool share_sighting(const char *path, const char *name, Team *team, Sighting *sighting,
                           Error *error) {
    return TEAM_ATTEMPT(team, error,
                        (team->rank != 0 || look_at_index(path, name, sighting, error)) &&
                            team_broadcast(team, 0, &sighting->manifest, error) &&
                            team_broadcast(team, 0, &sighting->directory, error));
}

static void sighting_free(Sighting *sighting) {
    VECTOR_FREE(&sighting->manifest);
    VECTOR_FREE(&sighting->directory);
}

static bool decode(const char *path, const char *name, const Buffer *text, Manifest *manifest,
                   StoreSummary *summary, Error *error) {
    Path file;
    if (!path_join(&file, path, name, error) || !manifest_decode(text, file.text, manifest, error))
        return false;
    *summary = (StoreSummary){.format_version = manifest->format_version,
                              .shards = (uint32_t)manifest->shards.count,
                              .bytes = text->count,
                              .build = manifest->build,
                              .fingerprint = manifest->fingerprint};
    for (size_t at = 0; at < manifest->shards.count; at++)
        summary->bytes += manifest->shards.items[at].bytes;
    return true;
}

/* Local. */
static Store *map_shards(const char *path, const char *name, const Buffer *text,
                         const Team *servers, Error *error) {
    Store *store;
    if (!ALLOCATE_ZEROED(store, 1, error)) return NULL;
    resolve(path, &store->directory);
    Index *index = &store->index;
    Manifest manifest = {0};
    bool ok = decode(path, name, text, &manifest, &store->summary, error) &&
              index_create(index, servers, store->summary.shards, error) &&
              ALLOCATE_ZEROED(store->files, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = shard_map(&store->files[local], path, &manifest.shards.items[index->shards[local].id],
                       manifest.build, &index->shards[local], error);
    index->facts = manifest.facts;
    VECTOR_FREE(&manifest.shards);
    if (!ok) store_close(store);
    return ok ? store : NULL;
}

/* Local. After a symbolic link is switched, this node and rank 0 may see different targets. The
 * path as given comes first, since nodes may mount a filesystem in different places. */
static Store *find_shards(const char *path, const char *name, const Sighting *sighting,
                          const Team *servers, Error *error) {
    const char *directory = (const char *)sighting->directory.items;
    Error second;
    Store *store = map_shards(path, name, &sighting->manifest, servers, error);
    if (store || error_is_of_memory(error)) return store;
    return map_shards(directory, name, &sighting->manifest, servers, &second);
}

/* A rebuild may remove the shards just after their manifest was read. Then there is a new one. */
static bool manifest_has_changed(const char *path, const char *name, Team *team,
                                 Sighting *sighting) {
    Sighting old = *sighting;
    Error ignored;
    *sighting = (Sighting){0};
    bool changed = share_sighting(path, name, team, sighting, &ignored) &&
                   sighting->manifest.count > 0 &&
                   !text_equal(text_in(&sighting->manifest), text_in(&old.manifest));
    sighting_free(&old);
    return changed;
}

static Store *open_store(const char *path, const char *name, Team *team, const Team *servers,
                         Error *error) {
    Sighting sighting = {0};
    Store *store = NULL;
    for (bool untried = share_sighting(path, name, team, &sighting, error); untried;
         untried = manifest_has_changed(path, name, team, &sighting)) {
        store = find_shards(path, name, &sighting, servers, error);
        if (TEAM_ATTEMPT(team, error, store != NULL)) break;
        store_close(store);
        store = NULL;
    }
    sighting_free(&sighting);
    return store;
}

Store *store_open(const char *path, Team *team, StoreLayout layout, Error *error) {
    const Team alone = team_alone();
    return open_store(path, MANIFEST_FILE, team, layout == STORE_WHOLE ? &alone : team, error);
}

Store *store_open_named(const char *path, const char *manifest, Team *team, Error *error) {
    return open_store(path, manifest, team, team, error);
}

void store_close(Store *store) {
    if (!store) return;
    for (uint32_t local = 0; store->files && local < store->index.range.count; local++)
        shard_unmap(&store->files[local]);
    index_free(&store->index);
    deallocate(store->files);
    deallocate(store);
}

const char *store_directory(const Store *store) {
    return store->directory.text;
}

const Index *store_index(const Store *store) {
    return &store->index;
}

const StoreSummary *store_summary(const Store *store) {
    return &store->summary;
}

static bool check_files(Store *store, bool stay, Error *error) {
    for (uint32_t local = 0; local < store->index.range.count; local++)
        if (!shard_check_file(&store->files[local], stay, error)) return false;
    return true;
}

bool store_check_all(Store *store, Error *error) {
    return check_files(store, true, error);
}

bool store_check_in_passing(Store *store, Error *error) {
    return check_files(store, false, error);
}
