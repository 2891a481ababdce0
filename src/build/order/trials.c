#include "src/build/order/trials.h"

#include "src/build/order/excerpt.h"

enum { TRIAL_LIMIT = 3 };

typedef struct {
    uint32_t first, end;
} Workers;

static Workers workers_of(const Ordering *ordering, uint32_t region) {
    if (!region_splits(ordering, region)) return (Workers){0};
    uint32_t first = hierarchy_first_worker(ordering->hierarchy, region);
    uint32_t end = hierarchy_last_shard(ordering->hierarchy, region) + 1;
    return (Workers){first, end - first < TRIAL_LIMIT ? end : first + TRIAL_LIMIT};
}

bool trials_fit(Ordering *ordering, uint32_t level, bool *fit, Error *error) {
    uint32_t regions = 1U << level;
    uint64_t *arcs;
    if (!ALLOCATE_ZEROED(arcs, regions, error)) return false;
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graph[local].count; vertex++) {
            uint32_t region = ordering->homes[local].region[vertex];
            if (region_splits(ordering, region))
                arcs[region - regions] += ordering->graph[local].rows[vertex].degree;
        }
    bool ok = team_sum(ordering->team, arcs, regions, error);
    *fit = true;
    for (uint32_t at = 0; at < regions; at++)
        *fit &= arcs[at] <= ordering->gather_limit;
    deallocate(arcs);
    return ok;
}

bool trials_post(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t value,
                 Error *error) {
    Workers workers = workers_of(ordering, ordering->homes[local].region[vertex]);
    for (uint32_t shard = workers.first; shard < workers.end; shard++)
        if (!excerpt_post(&ordering->mail, shard, &ordering->graph[local], vertex, value, error))
            return false;
    return true;
}

static bool try_separator(Ordering *ordering, uint32_t local, Separate separate, Excerpt *excerpt,
                          uint64_t *scores, Error *error) {
    uint32_t shard = ordering->shards.first + local;
    return excerpt_read(&ordering->mail, local, false, excerpt, error) &&
           separate(&excerpt->outline, excerpt->value, shard + 1, excerpt->verdict, &scores[shard],
                    error);
}

static bool reply_with_best(Ordering *ordering, uint32_t level, const Excerpt *excerpts,
                            const uint64_t *scores, const uint64_t *to_beat, Error *error) {
    for (uint32_t at = 0; at < 1U << level; at++) {
        Workers workers = workers_of(ordering, (1U << level) + at);
        uint32_t best = workers.first;
        for (uint32_t shard = workers.first; shard < workers.end; shard++)
            if (scores[shard] < scores[best]) best = shard;
        if (best < workers.end && range_has_shard(ordering->shards, best) &&
            (!to_beat || scores[best] < to_beat[at]) &&
            !excerpt_reply(&ordering->mail, &excerpts[best - ordering->shards.first], error))
            return false;
    }
    return true;
}

bool trials_run(Ordering *ordering, uint32_t level, Separate separate, const uint64_t *to_beat,
                Error *error) {
    ShardRange shards = ordering->shards;
    Excerpt *excerpts = NULL;
    uint64_t *scores = NULL;
    bool ok = ALLOCATE_ZEROED(excerpts, shards.count, error) &&
              ALLOCATE_ZEROED(scores, shards.total, error) && mail_deliver(&ordering->mail, error);
    mail_release_spares(&ordering->mail);
    for (uint32_t local = 0; ok && local < shards.count; local++)
        ok = try_separator(ordering, local, separate, &excerpts[local], scores, error);
    ok = ok && team_sum(ordering->team, scores, shards.total, error) &&
         reply_with_best(ordering, level, excerpts, scores, to_beat, error) &&
         mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; excerpts && local < shards.count; local++)
        excerpt_free(&excerpts[local]);
    deallocate(excerpts);
    deallocate(scores);
    return ok;
}

void take_side(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t side) {
    Hierarchy hierarchy = ordering->hierarchy;
    uint32_t *region = &ordering->homes[local].region[vertex];
    if (side != SIDE_SEPARATOR) {
        *region = 2 * *region + (side == SIDE_RIGHT);
        return;
    }
    ordering_place(ordering, local, vertex,
                   place_in_stage(hierarchy_separator_stage(hierarchy, *region), 0,
                                  hierarchy_separator_shard(hierarchy, *region)));
}
