#include "src/sharded/climb/table.h"

#include "src/base/clock.h"

enum { LEAST_SLOTS = 64, STEPS_BETWEEN_CLOCKS = 1 << 16 };

void table_free(Table *table) {
    deallocate(table->parts.items);
    deallocate(table->entries.items);
    deallocate(table->useful.items);
    deallocate(table->slots.items);
    *table = (Table){0};
}

uint32_t table_leaves(const Table *table, const Members *key, uint32_t *leaves, Cost *bypass) {
    uint8_t numbers[MEMBER_LIMIT];
    uint32_t count = members_list(key, 1, numbers);
    *bypass = 0;
    for (uint32_t at = 0; at < count; at++) {
        leaves[at] = table->stop_at[numbers[at]];
        *bypass = cost_add(*bypass, table->distance_to[numbers[at]]);
    }
    return count;
}

/* The empty entry is never looked up, so 0 marks a free slot. */
static uint32_t find_slot(const Table *table, const Members *key) {
    const uint64_t *words = key->words;
    uint64_t hash =
        scramble(words[0] * 0x9e3779b97f4a7c15U + words[1] + 3 * words[2] + 5 * words[3]);
    uint32_t mask = (uint32_t)table->slots.count - 1, slot = (uint32_t)hash & mask;
    while (table->slots.items[slot] &&
           !members_equal(&table->entries.items[table->slots.items[slot]].key, key))
        slot = (slot + 1) & mask;
    return slot;
}

static bool check_memory(const Table *table, size_t slot_count, Error *error) {
    size_t bytes = slot_count * (sizeof(TableEntry) + 2 * sizeof(uint32_t));
    return (bytes <= table->memory && slot_count <= UINT32_MAX / 2) ||
           FAIL(error, ERROR_LIMIT,
                "the partial tables of the climb have outgrown the memory limit; raise --memory, "
                "or use another --method");
}

static bool resize_slots(Table *table, size_t count, Error *error) {
    if (!check_memory(table, count, error) || !VECTOR_RESERVE(&table->slots, count, error) ||
        !VECTOR_RESERVE(&table->entries, count / 2 + 1, error) ||
        !VECTOR_RESERVE(&table->useful, count / 2 + 1, error))
        return false;
    table->slots.count = count;
    memset(table->slots.items, 0, count * sizeof *table->slots.items);
    for (uint32_t at = 1; at < table->entries.count; at++) {
        TableEntry *entry = &table->entries.items[at];
        entry->slot = find_slot(table, &entry->key);
        table->slots.items[entry->slot] = at;
    }
    return true;
}

static Cost too_much_for(const Table *table, const Members *key) {
    uint32_t leaves[CLIMB_MAX_TERMINALS];
    PieceShape piece = {.terminals = key->words[0], .leaves = leaves, .open_end = table->stop};
    piece.leaf_count = table_leaves(table, key, leaves, &piece.bypass);
    Cost ceiling;
    return climb_bounds_ceiling(table->bounds, &piece, &ceiling) ? ceiling + 1 : 0;
}

/* p_v(T + T', B + B') = min(..., p_v(T, B) + part). */
static bool join_with(Table *table, uint32_t rest, uint32_t part_at, Error *error) {
    if (2 * table->entries.count > table->slots.count &&
        !resize_slots(table, 2 * table->slots.count, error))
        return false;
    const TablePart *part = &table->parts.items[part_at];
    const TableEntry *from = &table->entries.items[rest];
    Members key = members_union(&from->key, &part->key);
    Cost cost = from->cost + part->cost;
    uint32_t slot = find_slot(table, &key), at = table->slots.items[slot];
    if (at == 0) {
        at = table->slots.items[slot] = (uint32_t)table->entries.count++;
        Cost too_much = too_much_for(table, &key);
        table->entries.items[at] = (TableEntry){.key = key,
                                                .cost = too_much,
                                                .too_much = too_much,
                                                .size = from->size + part->size,
                                                .slot = slot};
    }
    TableEntry *entry = &table->entries.items[at];
    if (cost >= entry->cost) return true;
    if (entry->cost == entry->too_much) table->useful.items[table->useful.count++] = at;
    entry->cost = cost;
    entry->rest = rest;
    entry->part = part_at;
    return true;
}

static bool keep_time(Table *table, size_t steps, Error *error) {
    table->steps_to_clock -= count_min(steps, table->steps_to_clock);
    if (table->deadline == 0 || table->steps_to_clock) return true;
    table->steps_to_clock = STEPS_BETWEEN_CLOCKS;
    return clock_seconds() < table->deadline ||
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
            !members_meet(&entry->key, &part->key) &&
            !join_with(table, table->useful.items[at], part_at, error))
            return false;
    }
    return keep_time(table, count + 1, error);
}

static bool start_entries(Table *table, Error *error) {
    for (size_t at = 1; at < table->entries.count; at++)
        table->slots.items[table->entries.items[at].slot] = 0;
    table->entries.count = 0;
    if (table->slots.count == 0 && !resize_slots(table, LEAST_SLOTS, error)) return false;
    /* All slots are free now, and a small table is quicker in few of them. */
    table->slots.count = LEAST_SLOTS;
    table->entries.items[0] = (TableEntry){0};
    table->useful.items[0] = 0;
    table->entries.count = table->useful.count = 1;
    return true;
}

/* Each part in turn is joined with the unions of those before it. Once no part is left that has
 * an enclosed terminal, a union without that terminal leads nowhere. */
bool table_join(Table *table, Error *error) {
    if (!check_memory(table, LEAST_SLOTS, error) || !start_entries(table, error)) return false;
    Terminals enclosed = table->bounds->paths->stops.items[table->stop].enclosed, previous = 0;
    size_t count = 1;
    for (uint32_t at = 0; at < table->parts.count; at++) {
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
