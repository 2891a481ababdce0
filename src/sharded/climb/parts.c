#include "src/sharded/climb/parts.h"

bool arrivals_start(Arrivals *arrivals, size_t bag_count, Error *error) {
    arrivals->entries.count = 0;
    if (!VECTOR_RESERVE(&arrivals->first, bag_count, error) ||
        !VECTOR_RESERVE(&arrivals->number_of, bag_count, error))
        return false;
    memset(arrivals->first.items, 0xff, bag_count * sizeof *arrivals->first.items);
    return true;
}

bool arrivals_add(Arrivals *arrivals, const PassedEntry *passed, Error *error) {
    uint32_t at = (uint32_t)arrivals->entries.count;
    uint32_t *first = &arrivals->first.items[passed->leaves[0]];
    if (!VECTOR_PUSH(&arrivals->entries, error, *passed)) return false;
    arrivals->entries.items[at].next = *first;
    *first = at;
    return true;
}

void arrivals_free(Arrivals *arrivals) {
    deallocate(arrivals->entries.items);
    deallocate(arrivals->first.items);
    deallocate(arrivals->number_of.items);
    deallocate(arrivals->sorted.items);
    *arrivals = (Arrivals){0};
}

static int compare_keys(const PassedEntry *a, const PassedEntry *b) {
    if (a->terminals != b->terminals) {
        Terminals lowest_a = a->terminals & -a->terminals, lowest_b = b->terminals & -b->terminals;
        if (lowest_a != lowest_b) return lowest_a < lowest_b ? -1 : 1;
        return a->terminals < b->terminals ? -1 : 1;
    }
    if (a->leaf_count != b->leaf_count) return a->leaf_count < b->leaf_count ? -1 : 1;
    for (uint32_t at = 1; at < a->leaf_count; at++)
        if (a->leaves[at] != b->leaves[at]) return a->leaves[at] < b->leaves[at] ? -1 : 1;
    return 0;
}

static int compare_passed(const void *left, const void *right) {
    const PassedEntry *a = *(const PassedEntry *const *)left,
                      *b = *(const PassedEntry *const *)right;
    int order = compare_keys(a, b);
    if (order) return order;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    return (a->from > b->from) - (a->from < b->from);
}

static bool sort_arrivals(Arrivals *arrivals, uint32_t path_bag, Error *error) {
    arrivals->sorted.count = 0;
    for (uint32_t at = arrivals->first.items[path_bag]; at != NO_INDEX;
         at = arrivals->entries.items[at].next)
        if (!VECTOR_PUSH(&arrivals->sorted, error, &arrivals->entries.items[at])) return false;
    if (arrivals->sorted.count > 1)
        qsort(arrivals->sorted.items, arrivals->sorted.count, sizeof *arrivals->sorted.items,
              compare_passed);
    return true;
}

/* Numbers the vertices of up(v) that the tree can hold. `number_at` has 0 for the others. */
static void number_neighbours(Table *table, Arrivals *arrivals, const OpenBag *bag,
                              uint8_t *number_at) {
    const Paths *paths = table->bounds->paths;
    table->number_end = CLIMB_MAX_TERMINALS;
    for (uint32_t position = 0; position < bag->width; position++) {
        uint32_t path_bag = position ? id_map_get(&paths->position_of, open_bag_head(bag, position))
                                     : paths->bags.items[table->path_bag].parent;
        number_at[position] = 0;
        if (!table->bounds->can_hold.items[path_bag]) continue;
        uint32_t number = table->number_end++;
        number_at[position] = arrivals->number_of.items[path_bag] = (uint8_t)number;
        table->path_bag_at[number] = path_bag;
        table->distance_to[number] = bag->weight[position];
    }
}

static bool add_terminals(Table *table, Terminals terminals, Error *error) {
    for (; terminals; terminals &= terminals - 1) {
        TablePart part = {
            .key = {{terminals & -terminals}}, .size = 1, .origin = {ORIGIN_TERMINAL, 0, 0}};
        if (!VECTOR_PUSH(&table->parts, error, part)) return false;
    }
    return true;
}

static bool add_terminal_parts(Table *table, const Arrivals *arrivals, Error *error) {
    Terminals here = table->bounds->paths->bags.items[table->path_bag].here;
    for (size_t at = 0; at < arrivals->sorted.count; at++) {
        const PassedEntry *passed = arrivals->sorted.items[at];
        if (at && compare_keys(arrivals->sorted.items[at - 1], passed) == 0) continue;
        Terminals due = here & (passed->terminals ^ (passed->terminals - 1));
        here &= ~due;
        TablePart part = {.key = {{passed->terminals}},
                          .cost = passed->cost,
                          .size = terminals_count(passed->terminals) + passed->leaf_count - 1,
                          .origin = {ORIGIN_TABLE, passed->from, passed->back_pointer}};
        for (uint32_t leaf = 1; leaf < passed->leaf_count; leaf++)
            small_set_add(&part.key, arrivals->number_of.items[passed->leaves[leaf]]);
        if (!add_terminals(table, due, error) || !VECTOR_PUSH(&table->parts, error, part))
            return false;
    }
    return add_terminals(table, here, error);
}

static bool add_stored_parts(Table *table, const OpenBag *bag, const uint8_t *number_at,
                             Error *error) {
    for (uint32_t position = 0; position < bag->width; position++) {
        if (!number_at[position] || !set_needs_arc(&bag->set, position)) continue;
        TablePart part = {.cost = bag->weight[position],
                          .size = 1,
                          .origin = {ORIGIN_ARC, table->path_bag, position}};
        small_set_add(&part.key, number_at[position]);
        if (!VECTOR_PUSH(&table->parts, error, part)) return false;
    }
    for (uint32_t at = bag->set.first; at < bag->set.end; at++) {
        SetEntry entry = sets_entry(bag->sets, at);
        if (entry.size >= table->bounds->paths->terminal_count) break;
        TablePart part = {
            .cost = entry.cost, .size = entry.size, .origin = {ORIGIN_SET, table->path_bag, at}};
        for (uint32_t member = 0; member < entry.size; member++)
            small_set_add(&part.key, number_at[entry.members[member]]);
        bool can_hold = part.key.words[0] == 0;
        if (can_hold && !VECTOR_PUSH(&table->parts, error, part)) return false;
    }
    return true;
}

bool table_list_parts(Table *table, Arrivals *arrivals, Error *error) {
    const Paths *paths = table->bounds->paths;
    uint8_t number_at[TABLE_MAX_WIDTH];
    OpenBag bag;
    if (!paths_open_bag(paths, paths->bags.items[table->path_bag].id, &bag, error) ||
        !sort_arrivals(arrivals, table->path_bag, error))
        return false;
    number_neighbours(table, arrivals, &bag, number_at);
    table->parts.count = 0;
    return add_terminal_parts(table, arrivals, error) &&
           add_stored_parts(table, &bag, number_at, error);
}
