#include "src/sharded/climb/table.h"

enum { LEAST_ENTRIES = 32, STEPS_OF_LOOK_UP = 6 };

void table_free(Table *table) {
    deallocate(table->parts.items);
    deallocate(table->entries.items);
    deallocate(table->useful.items);
    hash_index_free(&table->index);
    *table = (Table){0};
}

uint32_t table_leaves(const Table *table, const SmallSet *key, uint32_t *leaves,
                      Cost *rejoin_cost) {
    uint8_t numbers[SMALL_SET_LIMIT];
    uint32_t count = small_set_list(key, 1, numbers);
    *rejoin_cost = 0;
    for (uint32_t at = 0; at < count; at++) {
        leaves[at] = table->path_bag_at[numbers[at]];
        *rejoin_cost = cost_add(*rejoin_cost, table->distance_to[numbers[at]]);
    }
    return count;
}

static uint64_t hash_key(const SmallSet *key) {
    const uint64_t *words = key->words;
    return scramble(words[0] * 0x9e3779b97f4a7c15U + words[1] + 3 * words[2] + 5 * words[3]);
}

/* The bytes are counted twice, since an array that grows may be moved. */
static bool make_room(Table *table, size_t count, Error *error) {
    size_t bytes = 2 * count * (sizeof(TableEntry) + 2 * sizeof(uint32_t));
    if (bytes > table->memory || count > UINT32_MAX / 4)
        return FAIL(error, ERROR_LIMIT,
                    "the partial tables of the climb have outgrown the memory limit; raise "
                    "--memory, or use another --method");
    if (!hash_index_reset(&table->index, count, error) ||
        !VECTOR_RESERVE(&table->entries, count, error) ||
        !VECTOR_RESERVE(&table->useful, count, error))
        return false;
    for (uint32_t at = 1; at < table->entries.count; at++)
        hash_index_add(&table->index, hash_key(&table->entries.items[at].key), at);
    return true;
}

static Cost least_useless_cost(const Table *table, const SmallSet *key) {
    uint32_t leaves[CLIMB_MAX_TERMINALS];
    PieceShape piece = {.terminals = key->words[0], .leaves = leaves, .open_end = table->path_bag};
    piece.leaf_count = table_leaves(table, key, leaves, &piece.rejoin_cost);
    Cost limit;
    return climb_bounds_piece_limit(table->bounds, &piece, &limit) ? limit + 1 : 0;
}

/* The position of the key's entry, which is added if it is new. There must be room for that. */
static uint32_t find_entry(Table *table, const SmallSet *key, uint32_t size) {
    HashProbe probe = hash_index_probe(&table->index, hash_key(key));
    uint32_t at;
    table->steps += STEPS_OF_LOOK_UP;
    while (hash_probe_next(&probe, &at))
        if (small_sets_equal(&table->entries.items[at].key, key)) return at;
    at = (uint32_t)table->entries.count++;
    hash_probe_insert(&probe, at);
    table->steps += table_steps_of_bound(table);
    Cost useless = least_useless_cost(table, key);
    table->entries.items[at] =
        (TableEntry){.key = *key, .cost = useless, .useless_from = useless, .size = size};
    return at;
}

/* p_v(T + T', B + B') = min(..., p_v(T, B) + part). */
static bool join_with(Table *table, uint32_t rest, uint32_t part_at, Error *error) {
    if (table->entries.count == hash_index_room(&table->index) &&
        !make_room(table, 2 * table->entries.count, error))
        return false;
    const TablePart *part = &table->parts.items[part_at];
    const TableEntry *from = &table->entries.items[rest];
    SmallSet key = small_set_union(&from->key, &part->key);
    Cost cost = from->cost + part->cost;
    uint32_t at = find_entry(table, &key, from->size + part->size);
    TableEntry *entry = &table->entries.items[at];
    if (cost >= entry->cost) return true;
    if (entry->cost == entry->useless_from) table->useful.items[table->useful.count++] = at;
    entry->cost = cost;
    entry->rest = rest;
    entry->part = part_at;
    return true;
}

bool table_spend(Table *table, uint64_t steps, Error *error) {
    table->steps += steps;
    return !deadline_poll(&table->poll, table->steps) ||
           FAIL(error, ERROR_LIMIT, "the climb ran out of time; raise --time-limit");
}

/* Joins a part with the first `count` useful entries that have all `required` terminals. */
static bool join_part(Table *table, uint32_t part_at, size_t count, Terminals required,
                      Error *error) {
    const TablePart *part = &table->parts.items[part_at];
    uint32_t room = table->bounds->paths->terminal_count - part->size;
    Cost budget = table->bounds->upper - part->cost;
    /* Without a terminal, a union is in the Steiner set of a higher bag already. */
    for (size_t at = part->key.words[0] == 0; at < count; at++) {
        const TableEntry *entry = &table->entries.items[table->useful.items[at]];
        if (entry->size <= room && entry->cost <= budget && !(required & ~entry->key.words[0]) &&
            !small_sets_meet(&entry->key, &part->key) &&
            !join_with(table, table->useful.items[at], part_at, error))
            return false;
    }
    return table_spend(table, count + 1, error);
}

static bool start_entries(Table *table, Error *error) {
    table->entries.count = 0;
    if (!make_room(table, LEAST_ENTRIES, error)) return false;
    table->entries.items[0] = (TableEntry){0};
    table->useful.items[0] = 0;
    table->entries.count = table->useful.count = 1;
    return true;
}

/* Each part in turn is joined with the unions of those before it. Once no part is left that has
 * an enclosed terminal, a union without that terminal leads nowhere. */
bool table_join(Table *table, Error *error) {
    if (!start_entries(table, error)) return false;
    Terminals enclosed = table->bounds->paths->bags.items[table->path_bag].enclosed, previous = 0;
    size_t count = 1;
    for (uint32_t at = 0; at < table->parts.count && !table_is_out_of_steps(table); at++) {
        const TablePart *part = &table->parts.items[at];
        Terminals lowest = part->key.words[0] & -part->key.words[0];
        if (lowest == 0 || lowest != previous) count = table->useful.count;
        previous = lowest;
        if (part->cost <= table->bounds->upper &&
            !join_part(table, at, count, enclosed & (lowest - 1), error))
            return false;
    }
    return true;
}
