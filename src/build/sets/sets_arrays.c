#include "src/build/sets/sets_arrays.h"

enum { COLUMN_COST, COLUMN_VIA_SHARD, COLUMN_VIA_INDEX, COLUMN_COUNT };

static uint64_t value_in(const SetEntry *entry, size_t column) {
    if (column == COLUMN_COST) return entry->cost;
    return column == COLUMN_VIA_SHARD ? id_shard(entry->via) : id_index(entry->via);
}

static bool add_entries(Shard *shard, const SetEntries *entries, Error *error) {
    static const char *const names[] = {ARRAY_SETS_COST, ARRAY_SETS_VIA_SHARD,
                                        ARRAY_SETS_VIA_INDEX};
    SetEntry largest = {.size = 1}; /* each field has every bit that any entry has */
    for (size_t row = 0; row < entries->count; row++) {
        largest.cost |= entries->items[row].cost;
        largest.via |= entries->items[row].via;
        if (entries->items[row].size > largest.size) largest.size = entries->items[row].size;
    }
    void *data[COLUMN_COUNT];
    uint32_t widths[COLUMN_COUNT];
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        widths[column] = packed_width_for(value_in(&largest, column));
        data[column] = allocate(entries->count, widths[column], error);
        if (!data[column] || !shard_adopt(shard, names[column], widths[column], 1, entries->count,
                                          data[column], error))
            return false;
    }
    uint8_t *members = allocate(entries->count, largest.size, error);
    if (!members) return false;
    for (size_t row = 0; row < entries->count; row++) {
        const SetEntry *entry = &entries->items[row];
        for (size_t column = 0; column < COLUMN_COUNT; column++)
            packed_set(data[column], widths[column], row, value_in(entry, column));
        for (uint32_t at = 0; at < largest.size; at++)
            members[row * largest.size + at] =
                at < entry->size ? entry->members[at] : SETS_NO_MEMBER;
    }
    return shard_adopt(shard, ARRAY_SETS_MEMBERS, 1, largest.size, entries->count, members, error);
}

bool sets_add_arrays(Shard *shard, ShardSets *sets, Distances *distances, Error *error) {
    size_t count = sets->order ? distances->bags.count : 0;
    uint64_t arcs = count ? distances->bags.first_arc[count] : 0;
    if (count == 0) {
        deallocate(distances->spare);
        distances->spare = NULL;
    }
    return SHARD_ADOPT(shard, ARRAY_SETS_ORDER, sets->order, count, error) &&
           SHARD_ADOPT(shard, ARRAY_SETS_SPARE, distances->spare, arcs, error) &&
           SHARD_ADOPT(shard, ARRAY_SETS_FIRST, sets->sets.first, count ? count + 1 : 0, error) &&
           add_entries(shard, &sets->sets.entries, error);
}
