#include "src/build/order/trials.h"

#include "src/build/order/subgraph.h"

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
        for (uint32_t vertex = 0; vertex < ordering->graphs[local].count; vertex++) {
            uint32_t region = ordering->homes[local].region[vertex];
            if (region_splits(ordering, region))
                arcs[region - regions] += ordering->graphs[local].rows[vertex].degree;
        }
    bool ok = team_sum(ordering->team, arcs, regions, error);
    *fit = true;
    for (uint32_t at = 0; at < regions; at++)
        *fit &= arcs[at] <= ordering->region_limit;
    deallocate(arcs);
    return ok;
}

bool trials_post(Ordering *ordering, uint32_t local, uint32_t vertex, uint32_t value,
                 Error *error) {
    Workers workers = workers_of(ordering, ordering->homes[local].region[vertex]);
    for (uint32_t shard = workers.first; shard < workers.end; shard++)
        if (!subgraph_post(&ordering->mail, shard, &ordering->graphs[local], vertex, value, error))
            return false;
    return true;
}

static bool try_separator(Ordering *ordering, uint32_t local, Separate separate, Subgraph *subgraph,
                          uint64_t *scores, Error *error) {
    uint32_t shard = ordering->shards.first + local;
    return subgraph_read(&ordering->mail, local, false, subgraph, error) &&
           separate(&subgraph->csr, subgraph->value, shard + 1, subgraph->result, &scores[shard],
                    error);
}

static bool reply_with_best(Ordering *ordering, uint32_t level, const Subgraph *subgraphs,
                            const uint64_t *scores, const uint64_t *to_beat, Error *error) {
    for (uint32_t at = 0; at < 1U << level; at++) {
        Workers workers = workers_of(ordering, (1U << level) + at);
        uint32_t best = workers.first;
        for (uint32_t shard = workers.first; shard < workers.end; shard++)
            if (scores[shard] < scores[best]) best = shard;
        if (best < workers.end && range_has_shard(ordering->shards, best) &&
            (!to_beat || scores[best] < to_beat[at]) &&
            !subgraph_reply(&ordering->mail, &subgraphs[best - ordering->shards.first], error))
            return false;
    }
    return true;
}

bool trials_run(Ordering *ordering, uint32_t level, Separate separate, const uint64_t *to_beat,
                Error *error) {
    ShardRange shards = ordering->shards;
    Subgraph *subgraphs = NULL;
    uint64_t *scores = NULL;
    bool ok = ALLOCATE_ZEROED(subgraphs, shards.count, error) &&
              ALLOCATE_ZEROED(scores, shards.total, error) && mail_deliver(&ordering->mail, error);
    mail_release_spares(&ordering->mail);
    for (uint32_t local = 0; ok && local < shards.count; local++)
        ok = try_separator(ordering, local, separate, &subgraphs[local], scores, error);
    ok = ok && team_sum(ordering->team, scores, shards.total, error) &&
         reply_with_best(ordering, level, subgraphs, scores, to_beat, error) &&
         mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; subgraphs && local < shards.count; local++)
        subgraph_free(&subgraphs[local]);
    deallocate(subgraphs);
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
