#include "mpi/order/separate.h"

#include "mpi/order/divide.h"
#include "mpi/order/excerpt.h"
#include "src/order/partitioner.h"

enum { TRIAL_LIMIT = 3 };

typedef struct {
    uint32_t first, end;
} Workers;

/* No shards for a region that does not split. */
static Workers workers_of(Hierarchy hierarchy, uint32_t region) {
    if (region == NO_REGION || !hierarchy_splits(hierarchy, region)) return (Workers){0};
    uint32_t first = hierarchy_first_worker(hierarchy, region);
    uint32_t end = hierarchy_last_shard(hierarchy, region) + 1;
    return (Workers){first, end - first < TRIAL_LIMIT ? end : first + TRIAL_LIMIT};
}

static void place_in_separator(Ordering *ordering, uint32_t local, uint32_t vertex,
                               uint32_t region) {
    Hierarchy hierarchy = ordering->hierarchy;
    ordering_place(ordering, local, vertex,
                   place_in_stage(hierarchy_separator_stage(hierarchy, region), 0,
                                  hierarchy_separator_shard(hierarchy, region)));
}

static bool post_regions(Ordering *ordering, Error *error) {
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graph[local].count; vertex++) {
            Workers workers =
                workers_of(ordering->hierarchy, ordering->homes[local].region[vertex]);
            for (uint32_t shard = workers.first; shard < workers.end; shard++)
                if (!excerpt_post(&ordering->mail, shard, &ordering->graph[local], vertex, error))
                    return false;
        }
    return true;
}

static bool try_separator(Ordering *ordering, uint32_t local, Excerpt *excerpt, uint64_t *scores,
                          Error *error) {
    uint32_t shard = ordering->shards.first + local;
    return excerpt_read(&ordering->mail, local, false, excerpt, error) &&
           partitioner_separate(&excerpt->outline, excerpt->mass, shard + 1, excerpt->verdict,
                                &scores[shard], error);
}

static bool reply_with_best(Ordering *ordering, uint32_t level, const Excerpt *excerpts,
                            const uint64_t *scores, Error *error) {
    for (uint32_t region = 1U << level; region < 2U << level; region++) {
        Workers workers = workers_of(ordering->hierarchy, region);
        uint32_t best = workers.first;
        for (uint32_t shard = workers.first; shard < workers.end; shard++)
            if (scores[shard] < scores[best]) best = shard;
        if (best < workers.end && range_has_shard(ordering->shards, best) &&
            !excerpt_reply(&ordering->mail, &excerpts[best - ordering->shards.first], error))
            return false;
    }
    return true;
}

static void take_sides(Ordering *ordering, uint32_t local) {
    size_t count;
    const Verdict *verdicts = mail_records(&ordering->mail, local, sizeof *verdicts, &count);
    for (size_t at = 0; at < count; at++) {
        uint32_t *region = &ordering->homes[local].region[verdicts[at].vertex];
        if (verdicts[at].value == SIDE_SEPARATOR) {
            place_in_separator(ordering, local, verdicts[at].vertex, *region);
        } else {
            *region = 2 * *region + (verdicts[at].value == SIDE_RIGHT);
        }
    }
}

static bool split_level(Ordering *ordering, uint32_t level, Error *error) {
    ShardRange shards = ordering->shards;
    Excerpt *excerpts = NULL;
    uint64_t *scores = NULL;
    bool ok = ALLOCATE_ZEROED(excerpts, shards.count, error) &&
              ALLOCATE_ZEROED(scores, shards.total, error) && post_regions(ordering, error) &&
              mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; ok && local < shards.count; local++)
        ok = try_separator(ordering, local, &excerpts[local], scores, error);
    ok = ok && team_sum(ordering->team, scores, shards.total, error) &&
         reply_with_best(ordering, level, excerpts, scores, error) &&
         mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; excerpts && local < shards.count; local++) {
        if (ok) take_sides(ordering, local);
        excerpt_free(&excerpts[local]);
    }
    deallocate(excerpts);
    deallocate(scores);
    mail_release(&ordering->mail);
    return ok;
}

bool separate_gathered(Ordering *ordering, Error *error) {
    for (uint32_t level = 0; level < ordering->hierarchy.depth; level++)
        if (!split_level(ordering, level, error)) return false;
    return true;
}

/* The lowest region that holds both cells. */
static uint32_t common_region(Hierarchy hierarchy, uint32_t cell, uint32_t other) {
    uint32_t leaf = (1U << hierarchy.depth) + cell;
    return cell == other ? leaf : leaf >> (region_level(cell ^ other) + 1);
}

/* Puts each vertex's degree above its cell, and asks for the same of its neighbours. */
static bool list_neighbours(const Fragment *fragment, uint64_t *cells, Fetch *around,
                            Error *error) {
    around->table = cells;
    for (uint32_t vertex = 0; vertex < fragment->count; vertex++) {
        if (fragment->mass[vertex] == 0) continue;
        cells[vertex] |= (uint64_t)fragment->rows[vertex].degree << 32;
        for (uint32_t arc = 0; arc < fragment->rows[vertex].degree; arc++)
            if (!VECTOR_PUSH(&around->wanted, error, fragment_row(fragment, vertex)[arc]))
                return false;
    }
    return true;
}

/* Of an edge between two cells, the end of higher degree joins the separator of the region that
 * holds both, or of a higher one. */
static void cover_cut(Ordering *ordering, uint32_t local, const Fetch *around) {
    const Fragment *fragment = &ordering->graph[local];
    size_t next = 0;
    for (uint32_t vertex = 0; vertex < fragment->count; vertex++) {
        if (fragment->mass[vertex] == 0) continue;
        uint64_t own = around->table[vertex];
        uint32_t region = common_region(ordering->hierarchy, (uint32_t)own, (uint32_t)own);
        for (uint32_t arc = 0; arc < fragment->rows[vertex].degree; arc++) {
            uint64_t other = around->wanted.items[next++];
            uint32_t shared = common_region(ordering->hierarchy, (uint32_t)own, (uint32_t)other);
            if (own > other && shared < region) region = shared;
        }
        ordering->homes[local].region[vertex] = region;
        if (hierarchy_splits(ordering->hierarchy, region))
            place_in_separator(ordering, local, vertex, region);
    }
}

bool separate_coarsened(Ordering *ordering, Error *error) {
    uint32_t count = ordering->shards.count;
    Fetch *cells = divide_graph(ordering, true, error), *around = NULL;
    bool ok = cells && ALLOCATE_ZEROED(around, count, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = list_neighbours(&ordering->graph[local], cells[local].wanted.items, &around[local],
                             error);
    ok = ok && fetch_values(&ordering->mail, around, error);
    for (uint32_t local = 0; ok && local < count; local++)
        cover_cut(ordering, local, &around[local]);
    fetches_free(cells, count);
    fetches_free(around, count);
    return ok;
}
