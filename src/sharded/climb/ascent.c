#include "src/sharded/climb/ascent.h"

void ascent_free(Ascent *ascent) {
    table_free(&ascent->table);
    arrivals_free(&ascent->arrivals);
    deallocate(ascent->recipes.items);
    deallocate(ascent->gathered.items);
    *ascent = (Ascent){0};
}

/* The table is reused for the next bag, so an entry that lives on keeps a list of its parts. */
static bool write_recipe(Ascent *ascent, uint32_t entry, uint32_t *recipe, Error *error) {
    const Table *table = &ascent->table;
    *recipe = (uint32_t)ascent->recipes.count;
    for (; entry; entry = table->entries.items[entry].rest) {
        Origin origin = table->parts.items[table->entries.items[entry].part].origin;
        if (origin.kind != ORIGIN_TERMINAL && !VECTOR_PUSH(&ascent->recipes, error, origin))
            return false;
    }
    return VECTOR_PUSH(&ascent->recipes, error, (Origin){.kind = ORIGIN_TERMINAL});
}

static bool is_better(const Summit *a, const Summit *b) {
    return a->cost != b->cost ? a->cost < b->cost : a->stop < b->stop;
}

static bool offer_summit(Ascent *ascent, uint32_t entry, Error *error) {
    Summit summit = {ascent->table.entries.items[entry].cost, ascent->table.stop, 0};
    if (!is_better(&summit, &ascent->summit)) return true;
    ascent->summit = summit;
    ascent->bounds->upper = cost_min(ascent->bounds->upper, summit.cost);
    return write_recipe(ascent, entry, &ascent->summit.recipe, error);
}

/* The piece is closed now: the tree cannot go on from v any more. */
static bool is_worth_passing(const Ascent *ascent, const Passed *passed, Cost bypass) {
    PieceShape piece = {passed->terminals, passed->leaves, passed->leaf_count, NO_INDEX,
                        passed->leaf_count == 1 ? 0 : bypass};
    Cost ceiling;
    return climb_bounds_ceiling(ascent->bounds, &piece, &ceiling) && passed->cost <= ceiling;
}

static bool pass_entry(Ascent *ascent, uint32_t at, bool *has_sent, Error *error) {
    const Paths *paths = ascent->bounds->paths;
    const Table *table = &ascent->table;
    const TableEntry *entry = &table->entries.items[at];
    Terminals terminals = entry->key.words[0];
    if (terminals == paths->all) return offer_summit(ascent, at, error);
    if (paths->stops.items[table->stop].enclosed & ~terminals) return true;
    Passed passed = {.terminals = terminals, .cost = entry->cost, .from = table->stop};
    Cost bypass;
    passed.leaf_count = table_leaves(table, &entry->key, passed.leaves, &bypass);
    if (passed.leaf_count == 0 || !is_worth_passing(ascent, &passed, bypass)) return true;
    if (!write_recipe(ascent, at, &passed.recipe, error)) return false;
    BagId to = paths->stops.items[passed.leaves[0]].id;
    if (paths_own(paths, to)) return arrivals_add(&ascent->arrivals, &passed, error);
    *has_sent = true;
    ascent->bytes_sent += sizeof passed;
    return mail_post(paths->context.mail, id_shard(to), &passed, sizeof passed, error);
}

static bool visit(Ascent *ascent, uint32_t stop, Error *error) {
    Table *table = &ascent->table;
    /* Twice, since an array that grows may be moved. */
    uint64_t kept = 2 * (ascent->arrivals.entries.count * sizeof(Passed) + ascent->bytes_sent +
                         ascent->recipes.count * sizeof(Origin));
    table->memory = ascent->memory - count_min(ascent->memory, kept);
    if (ascent->recipes.count > UINT32_MAX / 2) table->memory = 0;
    table->stop = stop;
    if (!table_list_parts(table, &ascent->arrivals, error) || !table_join(table, error))
        return false;
    bool has_sent = false;
    for (size_t at = 1; at < table->useful.count; at++)
        if (!pass_entry(ascent, table->useful.items[at], &has_sent, error)) return false;
    ascent->tables_sent += has_sent;
    return true;
}

static bool climb_round(Ascent *ascent, uint32_t round, Error *error) {
    const Paths *paths = ascent->bounds->paths;
    for (uint32_t at = (uint32_t)paths->stops.count; at-- > 0;) {
        const Stop *stop = &paths->stops.items[at];
        if (stop->round == round && ascent->bounds->in_reach.items[at] &&
            (stop->here || ascent->arrivals.first.items[at] != NO_INDEX) &&
            paths_own(paths, stop->id) && !visit(ascent, at, error))
            return false;
    }
    return true;
}

static bool receive_tables(Ascent *ascent, Error *error) {
    Mail *mail = ascent->bounds->paths->context.mail;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const Passed *entries = mail_records(mail, local, sizeof *entries, &count);
        for (size_t at = 0; at < count; at++)
            if (!arrivals_add(&ascent->arrivals, &entries[at], error)) return false;
    }
    return true;
}

static bool agree_on_summit(Ascent *ascent, Error *error) {
    if (!team_gather(ascent->bounds->paths->context.team, &ascent->summit, sizeof(Summit),
                     &ascent->gathered, error))
        return false;
    const Summit *summits = (const Summit *)ascent->gathered.items;
    for (size_t rank = 0; rank < ascent->gathered.count / sizeof *summits; rank++)
        if (is_better(&summits[rank], &ascent->summit)) ascent->summit = summits[rank];
    return true;
}

bool ascent_run(Ascent *ascent, ClimbBounds *bounds, uint64_t memory, double deadline,
                Error *error) {
    const Paths *paths = bounds->paths;
    ascent->table.bounds = ascent->bounds = bounds;
    ascent->table.deadline = deadline;
    ascent->table.steps_to_clock = 0;
    ascent->memory = memory;
    ascent->recipes.count = ascent->tables_sent = ascent->bytes_sent = 0;
    ascent->summit = (Summit){.cost = COST_INFINITE, .stop = NO_INDEX};
    if (!arrivals_start(&ascent->arrivals, paths->stops.count, error)) return false;
    for (uint32_t round = 0; round <= paths->last_round; round++)
        if ((round && !receive_tables(ascent, error)) || !climb_round(ascent, round, error))
            return false;
    return agree_on_summit(ascent, error);
}
