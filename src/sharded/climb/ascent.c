#include "src/sharded/climb/ascent.h"

enum { STEPS_OF_VISIT = 50, STEPS_OF_PART = 10 };

void ascent_free(Ascent *ascent) {
    table_free(&ascent->table);
    arrivals_free(&ascent->arrivals);
    deallocate(ascent->origins.items);
    deallocate(ascent->upper_in_shard.items);
    deallocate(ascent->gathered.items);
    *ascent = (Ascent){0};
}

/* The table is reused for the next bag, so an entry that lives on keeps a list of its parts. */
static bool keep_origins(Ascent *ascent, uint32_t entry, uint32_t *back_pointer, Error *error) {
    const Table *table = &ascent->table;
    *back_pointer = (uint32_t)ascent->origins.count;
    for (; entry; entry = table->entries.items[entry].rest) {
        Origin origin = table->parts.items[table->entries.items[entry].part].origin;
        if (origin.kind != ORIGIN_TERMINAL && !VECTOR_PUSH(&ascent->origins, error, origin))
            return false;
    }
    return VECTOR_PUSH(&ascent->origins, error, (Origin){.kind = ORIGIN_TERMINAL});
}

static bool is_better(const BestEntry *a, const BestEntry *b) {
    return a->cost != b->cost ? a->cost < b->cost : a->path_bag < b->path_bag;
}

static bool keep_if_best(Ascent *ascent, uint32_t entry, Error *error) {
    BestEntry best = {ascent->table.entries.items[entry].cost, ascent->table.path_bag, 0};
    ascent->bounds->upper = cost_min(ascent->bounds->upper, best.cost);
    if (!is_better(&best, &ascent->best)) return true;
    ascent->best = best;
    return keep_origins(ascent, entry, &ascent->best.back_pointer, error);
}

/* Once passed, the piece gets no further branch at v, so a tighter limit applies than in the table.
 */
static bool is_worth_passing(const Ascent *ascent, const PassedEntry *passed, Cost rejoin_cost) {
    PieceShape piece = {passed->terminals, passed->leaves, passed->leaf_count, NO_INDEX,
                        passed->leaf_count == 1 ? 0 : rejoin_cost};
    Cost limit;
    return climb_bounds_piece_limit(ascent->bounds, &piece, &limit) && passed->cost <= limit;
}

static bool pass_entry(Ascent *ascent, uint32_t at, bool *has_sent, Error *error) {
    const Paths *paths = ascent->bounds->paths;
    const Table *table = &ascent->table;
    const TableEntry *entry = &table->entries.items[at];
    Terminals terminals = entry->key.words[0];
    if (terminals == paths->all) return keep_if_best(ascent, at, error);
    if (paths->bags.items[table->path_bag].enclosed & ~terminals) return true;
    PassedEntry passed = {.terminals = terminals, .cost = entry->cost, .from = table->path_bag};
    Cost rejoin_cost;
    passed.leaf_count = table_leaves(table, &entry->key, passed.leaves, &rejoin_cost);
    if (passed.leaf_count == 0 || !is_worth_passing(ascent, &passed, rejoin_cost)) return true;
    if (!keep_origins(ascent, at, &passed.back_pointer, error)) return false;
    BagId to = paths->bags.items[passed.leaves[0]].id;
    if (paths_own(paths, to)) return arrivals_add(&ascent->arrivals, &passed, error);
    *has_sent = true;
    ascent->bytes_sent += sizeof passed;
    return mail_post(paths->context.mail, id_shard(to), &passed, sizeof passed, error);
}

static bool visit(Ascent *ascent, uint32_t path_bag, Error *error) {
    Table *table = &ascent->table;
    /* Twice, since an array that grows may be moved. */
    uint64_t kept = 2 * (ascent->arrivals.entries.count * sizeof(PassedEntry) + ascent->bytes_sent +
                         ascent->origins.count * sizeof(Origin));
    table->memory = ascent->memory - count_min(ascent->memory, kept);
    if (ascent->origins.count > UINT32_MAX / 2) table->memory = 0;
    table->path_bag = path_bag;
    if (!table_list_parts(table, &ascent->arrivals, error) || !table_join(table, error))
        return false;
    if (table_is_out_of_steps(table)) return true;
    bool has_sent = false;
    for (size_t at = 1; at < table->useful.count; at++)
        if (!pass_entry(ascent, table->useful.items[at], &has_sent, error)) return false;
    ascent->tables_sent += has_sent;
    return table_spend(table,
                       STEPS_OF_VISIT + STEPS_OF_PART * table->parts.count +
                           table->useful.count * table_steps_of_bound(table),
                       error);
}

/* Within a round, a shard prunes only by the trees that it has found itself. So its steps do not
 * depend on which other shards its rank serves. */
static bool climb_round(Ascent *ascent, uint32_t round, Error *error) {
    ClimbBounds *bounds = ascent->bounds;
    const Paths *paths = bounds->paths;
    ShardRange own = paths->context.index->range;
    for (uint32_t local = 0; local < own.count; local++)
        ascent->upper_in_shard.items[local] = bounds->upper;
    for (uint32_t at = (uint32_t)paths->bags.count;
         at-- > 0 && !table_is_out_of_steps(&ascent->table);) {
        const PathBag *bag = &paths->bags.items[at];
        if (bag->round != round || !bounds->can_hold.items[at] || !paths_own(paths, bag->id) ||
            (!bag->here && ascent->arrivals.first.items[at] == NO_INDEX))
            continue;
        Cost *upper = &ascent->upper_in_shard.items[id_shard(bag->id) - own.first];
        bounds->upper = *upper;
        if (!visit(ascent, at, error)) return false;
        *upper = bounds->upper;
    }
    return true;
}

static bool receive_tables(Ascent *ascent, Error *error) {
    Mail *mail = ascent->bounds->paths->context.mail;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const PassedEntry *entries = mail_records(mail, local, sizeof *entries, &count);
        for (size_t at = 0; at < count; at++)
            if (!arrivals_add(&ascent->arrivals, &entries[at], error)) return false;
    }
    return true;
}

/* Shares the best entry, and charges each rank with the steps that the others took in the round. */
static bool end_round(Ascent *ascent, uint64_t steps_before, Error *error) {
    typedef struct {
        BestEntry best;
        uint64_t steps;
    } Outcome;
    Outcome own = {ascent->best, ascent->table.steps - steps_before};
    Team *team = ascent->bounds->paths->context.team;
    if (!team_gather(team, &own, sizeof own, &ascent->gathered, error)) return false;
    const Outcome *all = (const Outcome *)ascent->gathered.items;
    uint64_t steps = 0;
    for (uint32_t rank = 0; rank < team->size; rank++) {
        if (is_better(&all[rank].best, &ascent->best)) ascent->best = all[rank].best;
        steps += all[rank].steps;
    }
    ascent->bounds->upper = cost_min(ascent->bounds->upper, ascent->best.cost);
    return table_spend(&ascent->table, steps - own.steps, error);
}

bool ascent_run(Ascent *ascent, ClimbBounds *bounds, const Query *query, uint64_t memory,
                Error *error) {
    const Paths *paths = bounds->paths;
    Table *table = &ascent->table;
    table->bounds = ascent->bounds = bounds;
    table->poll = (DeadlinePoll){.deadline = query->deadline};
    table->steps = 0;
    table->step_limit = query->effort ? query->effort : UINT64_MAX;
    ascent->memory = memory;
    ascent->origins.count = ascent->tables_sent = ascent->bytes_sent = 0;
    ascent->best = (BestEntry){.cost = COST_INFINITE, .path_bag = NO_INDEX};
    if (!arrivals_start(&ascent->arrivals, paths->bags.count, error) ||
        !VECTOR_RESERVE(&ascent->upper_in_shard, paths->context.index->range.count, error))
        return false;
    for (uint32_t round = 0; round <= paths->last_round; round++) {
        uint64_t steps_before = table->steps;
        if ((round && !receive_tables(ascent, error)) || !climb_round(ascent, round, error) ||
            !end_round(ascent, steps_before, error))
            return false;
        if (table_is_out_of_steps(table)) {
            mail_clear(paths->context.mail);
            break;
        }
    }
    return true;
}
