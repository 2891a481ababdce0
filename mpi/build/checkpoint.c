#include "mpi/build/checkpoint.h"

#include "io/store/shard_map.h"
#include "src/base/clock.h"
#include "src/base/ledger.h"
#include "src/index/names/layout.h"

#include <math.h>
#include <string.h>

#define FACT_PHASE "checkpoint_phase"

/* Unasked, a checkpoint is taken after this much work, and if that is several times its cost. The
 * ranks of a node share its way to the disk, which is taken to be as fast as two of them. */
static const double LEAST_SECONDS = 3, BYTES_PER_SECOND_OF_WORK = 32e6, RANKS_THAT_FILL_A_LINK = 2;

const char *phase_name(Phase phase) {
    static const char *const names[] = {"read", "order", "decompose", "sets"};
    return names[phase];
}

static bool open_checkpoint(const Checkpoints *checkpoints, Store **store, Error *error) {
    const Saver *saver = checkpoints->saver;
    *store = store_open_named(saver->staging.work.text, CHECKPOINT_FILE, saver->team, error);
    return *store != NULL;
}

static void *copy_in_passing(const Array *array, Error *error) {
    size_t bytes = array_bytes(array);
    char *copy = allocate(bytes, 1, error);
    for (size_t done = 0; copy && done < bytes; done += PASSING_BYTES) {
        const char *piece = (const char *)array->data + done;
        size_t size = count_min(bytes - done, PASSING_BYTES);
        memcpy(copy + done, piece, size);
        drop_mapped_pages(piece, size);
    }
    return copy;
}

/* Later phases free and change the other arrays, so those are copied. */
static bool restore_shard(const Shard *saved, Shard *shard, Error *error) {
    for (size_t at = 0; at < saved->arrays.count; at++) {
        const Array *array = &saved->arrays.items[at];
        if (array_is_for_names(array)) {
            if (!VECTOR_PUSH(&shard->arrays, error, *array)) return false;
            continue;
        }
        void *copy = copy_in_passing(array, error);
        if (!copy || !shard_adopt(shard, array->name, array->width, array->columns, array->rows,
                                  copy, error))
            return false;
    }
    return true;
}

static bool restore_index(const Index *saved, const Team *team, Index *index, Error *error) {
    bool ok = index_create(index, team, saved->range.total, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = restore_shard(&saved->shards[local], &index->shards[local], error);
    for (size_t at = 0; ok && at < saved->facts.count; at++) {
        const Fact *fact = &saved->facts.items[at];
        if (strcmp(fact->name, FACT_PHASE) == 0) continue;
        ok = fact->text ? facts_set_text(&index->facts, fact->name, fact->text, error)
                        : facts_set_number(&index->facts, fact->name, fact->number, error);
    }
    return ok;
}

/* Makes `held` a new, unread mapping of the checkpoint, and points the index's arrays into it. */
static bool hold_checkpoint(Checkpoints *checkpoints, Index *index, Error *error) {
    Store *store;
    if (!open_checkpoint(checkpoints, &store, error)) return false;
    for (uint32_t local = 0; local < index->range.count; local++) {
        Shard *shard = &index->shards[local];
        for (size_t at = 0; at < shard->arrays.count; at++) {
            Array *array = &shard->arrays.items[at];
            const Array *saved = shard_find(&store_index(store)->shards[local], array->name);
            if (!saved || !array_is_for_names(array)) continue;
            if (array->owned) deallocate((void *)array->data);
            *array = *saved;
        }
    }
    store_close(checkpoints->held);
    checkpoints->held = store;
    checkpoints->since = clock_seconds();
    return true;
}

/* Makes `*flag` true everywhere if it is true anywhere. */
static bool spread_flag(Team *team, bool *flag, Error *error) {
    uint64_t any = *flag;
    bool ok = team_max(team, &any, 1, error);
    *flag = any;
    return ok;
}

/* ERROR_DAMAGED for any checkpoint that is of no use. */
static bool load_checkpoint(Checkpoints *checkpoints, uint64_t *phase, Error *error) {
    if (!open_checkpoint(checkpoints, &checkpoints->held, error)) return false;
    const StoreSummary *summary = store_summary(checkpoints->held);
    uint32_t shards = checkpoints->options->shards;
    *phase = facts_number(&store_index(checkpoints->held)->facts, FACT_PHASE);
    if (summary->fingerprint != checkpoints->saver->fingerprint || *phase >= PHASE_COUNT ||
        (shards && shards != summary->shards))
        return FAIL(error, ERROR_DAMAGED, "the interrupted build had other input or options");
    return store_check_in_passing(checkpoints->held, error);
}

bool checkpoint_restore(Checkpoints *checkpoints, Index *index, Phase *next, Error *error) {
    const Reporter *reporter = checkpoints->options->reporter;
    Team *team = checkpoints->saver->team;
    bool found = team->rank == 0 && staging_has_checkpoint(&checkpoints->saver->staging);
    if (!spread_flag(team, &found, error)) return false;
    if (!found) return true;
    uint64_t phase = 0;
    if (!TEAM_ATTEMPT(team, error, load_checkpoint(checkpoints, &phase, error))) {
        if (error->kind != ERROR_DAMAGED) return false;
        report(reporter, REPORT_WARNING, "starting afresh: %s", error->message);
        store_close(checkpoints->held);
        checkpoints->held = NULL;
        return true;
    }
    report(reporter, REPORT_NOTE, "resuming after the %s phase, with the same input and options",
           phase_name((Phase)phase));
    *next = (Phase)(phase + 1);
    bool ok = restore_index(store_index(checkpoints->held), team, index, error);
    return team_check(team, ok, error) && hold_checkpoint(checkpoints, index, error);
}

/* Later phases take up to four times what the reading leaves, and a checkpoint frees the names. */
static bool needs_room(const Checkpoints *checkpoints, const Index *index) {
    uint64_t limit = checkpoints->options->memory_limit, names = 0;
    for (const Shard *shard = index->shards; shard < index->shards + index->range.count; shard++)
        for (size_t at = 0; at < shard->arrays.count; at++) {
            const Array *array = &shard->arrays.items[at];
            if (array->owned && array_is_for_names(array)) names += array_bytes(array);
        }
    return limit && 4 * ledger_held() > memory_allowance(limit) && 64 * names > limit;
}

static bool is_worth_saving(const Checkpoints *checkpoints, const Index *index, bool *worth,
                            Error *error) {
    uint64_t most[] = {0, (uint64_t)((clock_seconds() - checkpoints->since) * 1000),
                       needs_room(checkpoints, index)};
    for (uint32_t local = 0; local < index->range.count; local++)
        most[0] += shard_bytes(&index->shards[local]);
    double crowding = fmax(1, checkpoints->options->ranks_on_node / RANKS_THAT_FILL_A_LINK);
    most[0] = (uint64_t)((double)most[0] * crowding);
    Team *team = checkpoints->saver->team;
    if (!team_max(team, most, 3, error)) return false;
    double bytes = (double)most[0], seconds = (double)most[1] / 1000;
    *worth = checkpoints->options->resume || most[2] ||
             (seconds >= LEAST_SECONDS && bytes <= seconds * BYTES_PER_SECOND_OF_WORK);
    return true;
}

static bool save_with_phase(Saver *saver, Index *index, Phase phase, Error *error) {
    if (!VECTOR_PUSH(&index->facts, error, (Fact){.name = FACT_PHASE, .number = phase}))
        return false;
    bool ok = saver_checkpoint(saver, index, phase_name(phase), error);
    index->facts.count--;
    return ok;
}

bool checkpoint_offer(Checkpoints *checkpoints, Index *index, Phase phase, Error *error) {
    const Reporter *reporter = checkpoints->options->reporter;
    Saver *saver = checkpoints->saver;
    if (checkpoints->given_up || saver->fingerprint == 0) return true;
    bool worth;
    if (!is_worth_saving(checkpoints, index, &worth, error)) return false;
    if (!worth) return true;
    report(reporter, REPORT_PHASE, "checkpoint");
    if (!checkpoint_check_held(checkpoints, error)) return false;
    if (save_with_phase(saver, index, phase, error))
        return hold_checkpoint(checkpoints, index, error);
    if (error->kind != ERROR_SYSTEM) return false;
    bool lost = staging_is_lost(&saver->staging);
    if (!spread_flag(saver->team, &lost, error) || lost) return false;
    report(reporter, REPORT_WARNING, "going on without checkpoints: %s", error->message);
    checkpoints->given_up = true;
    return true;
}

static bool check_mapped_arrays(const Index *saved, Error *error) {
    for (uint32_t local = 0; local < saved->range.count; local++) {
        const Shard *shard = &saved->shards[local];
        for (size_t at = 0; at < shard->arrays.count; at++) {
            const Array *array = &shard->arrays.items[at];
            if (array_is_for_names(array) &&
                !check_in_passing(shard->guard, array->data, array_bytes(array), error))
                return false;
        }
    }
    return true;
}

bool checkpoint_check_held(const Checkpoints *checkpoints, Error *error) {
    bool ok = !checkpoints->held || check_mapped_arrays(store_index(checkpoints->held), error);
    return team_check(checkpoints->saver->team, ok, error);
}
