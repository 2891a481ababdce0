#include "mpi/store/store.h"

#include "io/store/inventory.h"
#include "io/store/manifest.h"
#include "io/store/shard_map.h"

#include <string.h>

struct Store {
    StoreSummary summary;
    Index index;
    MappedShard *files; /* [index.range.count] */
};

/* One rank reads, which spares the filesystem and gives all ranks the same build. */
static bool share_manifest(const char *path, const char *name, Team *team, Buffer *text,
                           Error *error) {
    return TEAM_ATTEMPT(team, error,
                        (team->rank != 0 || load_manifest_text(path, name, text, error)) &&
                            team_broadcast(team, 0, text, error));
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

/* A rebuild may remove the shards just after their manifest was read. Then there is a new one. */
static bool manifest_has_changed(const char *path, const char *name, Team *team, Buffer *text) {
    Buffer old = *text;
    Error ignored;
    *text = (Buffer){0};
    bool changed = share_manifest(path, name, team, text, &ignored) && text->count > 0 &&
                   (text->count != old.count || memcmp(text->items, old.items, old.count) != 0);
    deallocate(old.items);
    return changed;
}

static Store *open_store(const char *path, const char *name, Team *team, const Team *servers,
                         Error *error) {
    Buffer text = {0};
    Store *store = NULL;
    for (bool untried = share_manifest(path, name, team, &text, error); untried;
         untried = manifest_has_changed(path, name, team, &text)) {
        store = map_shards(path, name, &text, servers, error);
        if (TEAM_ATTEMPT(team, error, store != NULL)) break;
        store_close(store);
        store = NULL;
    }
    deallocate(text.items);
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
