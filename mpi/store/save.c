#include "mpi/store/save.h"

#include "io/store/inventory.h"
#include "io/store/manifest.h"
#include "io/store/shard_write.h"

#include <stdio.h>
#include <string.h>

#define SHARD_PREFIX "shard-"

enum { PREFIX_SIZE = 32 };

/* Passes `ok` on. A lost work directory is the cause of whatever file could not be found. */
static bool note_loss(const Saver *saver, bool ok, Error *error) {
    if (!ok && !saver->team->failed && error->kind == ERROR_SYSTEM &&
        staging_is_lost(&saver->staging))
        error_set(error, ERROR_SYSTEM,
                  "%s: is gone: another build has taken this index over, or it is not on a "
                  "filesystem that all ranks share",
                  saver->staging.work.text);
    return ok;
}

#define ATTEMPT_STEP(saver, error, step)                                                           \
    TEAM_ATTEMPT((saver)->team, (error), note_loss((saver), (step), (error)))

/* Another node has just made it. */
static bool find_work_directory(const Saver *saver, Error *error) {
    return path_exists(saver->staging.work.text) ||
           note_loss(saver, FAIL_ON_FILE(error, saver->staging.work.text, "open"), error);
}

bool saver_begin(Saver *saver, Error *error) {
    Staging *staging = &saver->staging;
    return TEAM_ATTEMPT(saver->team, error,
                        (saver->team->rank != 0 || staging_claim(staging, error)) &&
                            team_max(saver->team, &staging->build, 1, error) &&
                            work_path(&staging->work, staging->directory, staging->build, error) &&
                            find_work_directory(saver, error));
}

/* A file in the work directory has no build in its name, so that a later build can take it over. */
static bool locate(const Saver *saver, const char *prefix, uint32_t shard,
                   char name[FILE_NAME_SIZE], Path *path, Error *error) {
    snprintf(name, FILE_NAME_SIZE, "%s%04u.h5", prefix, shard);
    return path_join(path, saver->staging.work.text, name, error);
}

static bool write_own_shards(Saver *saver, const Index *index, const char *prefix,
                             ShardRecord *records, Error *error) {
    saver->bytes = saver->reused_shards = 0;
    for (uint32_t local = 0; local < index->range.count; local++) {
        const Shard *shard = &index->shards[local];
        ShardRecord *record = &records[local];
        Path path;
        bool reused;
        if (!locate(saver, prefix, shard->id, record->file, &path, error) ||
            !shard_write(shard, saver->staging.build, path.text, record, &reused, error))
            return false;
        if (strcmp(prefix, SHARD_PREFIX) == 0)
            shard_file_name(saver->staging.build, shard->id, record->file);
        saver->bytes += record->bytes;
        saver->reused_shards += reused;
    }
    return true;
}

static bool write_shards(Saver *saver, const Index *index, const char *prefix, Error *error) {
    Team *team = saver->team;
    ShardRecord *own = NULL;
    Buffer all = {0};
    bool ok = ALLOCATE_ZEROED(own, index->range.count, error) &&
              write_own_shards(saver, index, prefix, own, error) &&
              team_gather(team, own, index->range.count * sizeof *own, &all, error);
    if (ok && team->rank == 0) {
        Manifest manifest = {
            .build = saver->staging.build,
            .fingerprint = saver->fingerprint,
            .shards = {.items = (ShardRecord *)all.items, .count = index->range.total},
            .facts = index->facts};
        ok = manifest_encode(&manifest, &saver->manifest, error);
        if (ok) saver->bytes += saver->manifest.count;
    }
    deallocate(own);
    deallocate(all.items);
    saver->range = index->range;
    return ok && team_sum(team, &saver->bytes, 1, error) &&
           team_sum(team, &saver->reused_shards, 1, error);
}

bool saver_checkpoint(Saver *saver, const Index *index, const char *name, Error *error) {
    char prefix[PREFIX_SIZE];
    snprintf(prefix, sizeof prefix, CHECKPOINT_PREFIX "-%s-", name);
    bool leads = saver->team->rank == 0;
    if (!ATTEMPT_STEP(saver, error, write_shards(saver, index, prefix, error))) {
        if (leads) staging_remove(&saver->staging, prefix);
        return false;
    }
    bool ok = !leads || staging_commit_checkpoint(&saver->staging, &saver->manifest, prefix, error);
    return ATTEMPT_STEP(saver, error, ok);
}

bool saver_write(Saver *saver, const Index *index, Error *error) {
    return ATTEMPT_STEP(saver, error, write_shards(saver, index, SHARD_PREFIX, error));
}

static bool move_shards_up(const Saver *saver, Error *error) {
    for (uint32_t local = 0; local < saver->range.count; local++) {
        uint32_t shard = saver->range.first + local;
        char name[FILE_NAME_SIZE];
        Path from, to;
        if (!locate(saver, SHARD_PREFIX, shard, name, &from, error)) return false;
        shard_file_name(saver->staging.build, shard, name);
        if (!path_join(&to, saver->staging.directory, name, error) ||
            !file_rename(from.text, to.text, error))
            return false;
    }
    return true;
}

bool saver_publish(Saver *saver, Error *error) {
    if (!ATTEMPT_STEP(saver, error, move_shards_up(saver, error))) return false;
    bool ok = saver->team->rank != 0 || staging_publish(&saver->staging, &saver->manifest, error);
    saver->published = ATTEMPT_STEP(saver, error, ok);
    return saver->published;
}

void saver_end(Saver *saver) {
    staging_release(&saver->staging, saver->published);
    VECTOR_FREE(&saver->manifest);
}
