#include "src/sharded/climb/paths.h"

bool paths_open(Paths *paths, const QueryContext *context, Error *error) {
    const Index *index = context->index;
    *paths = (Paths){.context = *context};
    bool ok = ALLOCATE(paths->sets, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = sets_view(&paths->sets[local], &index->shards[local], &index->facts, error);
    return ok;
}

void paths_close(Paths *paths) {
    deallocate(paths->sets);
    deallocate(paths->bags.items);
    deallocate(paths->chain.items);
    deallocate(paths->gathered.items);
    id_map_free(&paths->position_of);
    id_map_free(&paths->summary_of);
    *paths = (Paths){0};
}

/* One query with huge groups must not leave all later ones a huge map to clear. */
static void reset_map(IdMap *map) {
    if (map->capacity > 1024 && map->capacity > 16 * map->count) id_map_free(map);
    id_map_clear(map);
}

static bool read_summary(Paths *paths, BagId id, BagSummary *summary, Error *error) {
    OpenBag bag;
    if (!paths_open_bag(paths, id, &bag, error)) return false;
    __builtin_prefetch(bag.weight);
    __builtin_prefetch(bag.bags->route + (bag.head - bag.bags->head));
    *summary =
        (BagSummary){id, bag.width ? open_bag_head(&bag, 0) : NO_ID, bag.width, bag.set.order};
    if (bag.width == 0 && bag.bags->flags[id_index(id)] & BAG_IN_CORE) paths->meets_core = true;
    return true;
}

/* Follows a path while it is new and on this rank, and hands it on where it leaves. */
static bool follow_path(void *context, BagId id, Error *error) {
    Paths *paths = context;
    while (id != NO_ID && !paths->meets_core) {
        uint32_t *seen = id_map_entry(&paths->summary_of, id, error);
        if (!seen || *seen != NO_INDEX) return seen != NULL;
        *seen = 0;
        if (!paths_own(paths, id))
            return mail_post(paths->context.mail, id_shard(id), &id, sizeof id, error);
        BagSummary summary;
        if (!read_summary(paths, id, &summary, error)) return false;
        if (!paths->meets_core && !VECTOR_PUSH(&paths->chain, error, summary)) return false;
        id = summary.parent;
    }
    return true;
}

static bool follow_across_ranks(Paths *paths, const Groups *groups, Error *error) {
    for (size_t at = 0; at < groups->first[groups->count]; at++)
        if (paths_own(paths, groups->members[at]) &&
            !follow_path(paths, groups->members[at], error))
            return false;
    return mail_relay(paths->context.mail, follow_path, paths, error);
}

/* A rank that meets a core vertex leaves it out of its summaries, from which all ranks learn it. */
static bool gather_summaries(Paths *paths, const Groups *groups, Error *error) {
    reset_map(&paths->summary_of);
    if (!follow_across_ranks(paths, groups, error) ||
        !team_gather(paths->context.team, paths->chain.items,
                     paths->chain.count * sizeof(BagSummary), &paths->gathered, error))
        return false;
    id_map_clear(&paths->summary_of);
    paths->meets_core = false;
    const BagSummary *summaries = (const BagSummary *)paths->gathered.items;
    for (uint32_t at = 0; at < paths->gathered.count / sizeof *summaries; at++) {
        uint32_t *place = id_map_entry(&paths->summary_of, summaries[at].id, error);
        if (!place) return false;
        *place = at;
    }
    return true;
}

static bool find_summary(Paths *paths, BagId id, BagSummary *summary, Error *error) {
    if (paths->context.team->size == 1) return read_summary(paths, id, summary, error);
    uint32_t place = id_map_get(&paths->summary_of, id);
    paths->meets_core = place == NO_INDEX;
    if (!paths->meets_core) *summary = ((const BagSummary *)paths->gathered.items)[place];
    return true;
}

/* Adds the bags from `id` up to the first that is listed already, from the top down. */
static bool add_path(Paths *paths, BagId id, Terminals terminal, Error *error) {
    uint32_t above = NO_INDEX;
    paths->chain.count = 0;
    while (id != NO_ID && (above = id_map_get(&paths->position_of, id)) == NO_INDEX) {
        BagSummary summary;
        if (!find_summary(paths, id, &summary, error)) return false;
        if (paths->meets_core) return true;
        if (!VECTOR_PUSH(&paths->chain, error, summary)) return false;
        id = summary.parent;
    }
    if (!VECTOR_RESERVE(&paths->bags, paths->bags.count + paths->chain.count, error)) return false;
    for (size_t at = paths->chain.count; at-- > 0;) {
        const BagSummary *bag = &paths->chain.items[at];
        uint32_t *path_bag = id_map_entry(&paths->position_of, bag->id, error);
        if (!path_bag) return false;
        paths->bags.items[paths->bags.count] =
            (PathBag){.id = bag->id, .parent = above, .width = bag->width, .order = bag->order};
        above = *path_bag = (uint32_t)paths->bags.count++;
    }
    paths->bags.items[above].here |= terminal;
    return true;
}

static void sum_up_subtrees(Paths *paths) {
    for (size_t at = paths->bags.count; at-- > 0;) {
        PathBag *path_bag = &paths->bags.items[at];
        path_bag->below |= path_bag->here;
        path_bag->enclosed = (path_bag->enclosed | path_bag->here) & paths->singles;
        if (path_bag->round > paths->last_round) paths->last_round = path_bag->round;
        if (path_bag->parent == NO_INDEX) continue;
        PathBag *parent = &paths->bags.items[path_bag->parent];
        uint32_t round = path_bag->round + (id_shard(path_bag->id) != id_shard(parent->id));
        parent->below |= path_bag->below;
        if (path_bag->width == 1) parent->enclosed |= path_bag->below;
        if (round > parent->round) parent->round = round;
    }
}

bool paths_find(Paths *paths, const Groups *groups, Error *error) {
    reset_map(&paths->position_of);
    paths->bags.count = paths->chain.count = 0;
    paths->meets_core = false;
    paths->terminal_count = groups->count;
    paths->last_round = 0;
    paths->all = paths->singles = 0;
    if (paths->context.team->size > 1 && !gather_summaries(paths, groups, error)) return false;
    for (uint32_t group = 0; group < groups->count; group++) {
        Terminals terminal = (Terminals)1 << group;
        paths->all |= terminal;
        if (group_size(groups, group) == 1) paths->singles |= terminal;
        for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++) {
            if (!add_path(paths, groups->members[at], terminal, error)) return false;
            if (paths->meets_core) return true;
        }
    }
    sum_up_subtrees(paths);
    return true;
}
