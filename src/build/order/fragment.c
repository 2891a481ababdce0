#include "src/build/order/fragment.h"

#include "src/base/random.h"

#include <string.h>

enum { LIST_LIMIT = 8 };

bool fragment_create(Fragment *fragment, uint32_t shard, uint32_t count, Error *error) {
    *fragment = (Fragment){.shard = shard, .count = count};
    return ALLOCATE_ZEROED(fragment->rows, count, error) &&
           ALLOCATE_ZEROED(fragment->mass, count, error);
}

void fragment_free(Fragment *fragment) {
    deallocate(fragment->rows);
    deallocate(fragment->mass);
    deallocate(fragment->slots);
    deallocate(fragment->strength);
    *fragment = (Fragment){0};
}

static uint32_t capacity_for(uint32_t degree) {
    return degree <= LIST_LIMIT ? degree : add_saturating(degree, degree / 3);
}

bool fragment_lay_out(Fragment *fragment, Error *error) {
    uint64_t total = 0;
    for (uint32_t vertex = 0; vertex < fragment->count; vertex++) {
        FragmentRow *row = &fragment->rows[vertex];
        *row = (FragmentRow){.first = total, .capacity = capacity_for(row->capacity)};
        total += row->capacity;
    }
    return ALLOCATE_UNSET(fragment->slots, total, error);
}

static uint32_t first_probe(const FragmentRow *row, GlobalId neighbour) {
    return (uint32_t)((scramble(neighbour) >> 32) * row->capacity >> 32);
}

static uint32_t next_probe(const FragmentRow *row, uint32_t at) {
    return at + 1 == row->capacity ? 0 : at + 1;
}

/* The slot that holds the neighbour, or else the one where it belongs. */
static uint32_t find(const FragmentRow *row, const GlobalId *slots, GlobalId neighbour) {
    uint32_t at = 0;
    if (row->capacity <= LIST_LIMIT) {
        while (at < row->degree && slots[at] != neighbour)
            at++;
        return at;
    }
    at = first_probe(row, neighbour);
    while (slots[at] != neighbour && slots[at] != NO_ID)
        at = next_probe(row, at);
    return at;
}

void fragment_prefetch(const Fragment *fragment, uint32_t vertex, GlobalId neighbour) {
    const FragmentRow *row = &fragment->rows[vertex];
    __builtin_prefetch(fragment_row(fragment, vertex) + first_probe(row, neighbour));
}

bool fragment_has(const Fragment *fragment, uint32_t vertex, GlobalId neighbour) {
    const FragmentRow *row = &fragment->rows[vertex];
    const GlobalId *slots = fragment_row(fragment, vertex);
    uint32_t at = find(row, slots, neighbour);
    return at < row->capacity && slots[at] == neighbour;
}

void fragment_add(Fragment *fragment, uint32_t vertex, GlobalId neighbour) {
    FragmentRow *row = &fragment->rows[vertex];
    GlobalId *slots = fragment_row(fragment, vertex);
    uint32_t at = find(row, slots, neighbour);
    row->degree += slots[at] == NO_ID;
    slots[at] = neighbour;
}

/* Pulls back the entries that probed past the hole, and returns where the hole ends up. */
static uint32_t close_hole(const FragmentRow *row, GlobalId *slots, uint32_t hole) {
    for (uint32_t at = next_probe(row, hole); slots[at] != NO_ID; at = next_probe(row, at)) {
        uint32_t start = first_probe(row, slots[at]);
        if (hole < at ? hole < start && start <= at : hole < start || start <= at) continue;
        slots[hole] = slots[at];
        hole = at;
    }
    return hole;
}

void fragment_remove(Fragment *fragment, uint32_t vertex, GlobalId neighbour) {
    FragmentRow *row = &fragment->rows[vertex];
    GlobalId *slots = fragment_row(fragment, vertex);
    uint32_t hole = find(row, slots, neighbour);
    row->degree--;
    if (row->capacity <= LIST_LIMIT) {
        slots[hole] = slots[row->degree];
        slots[row->degree] = NO_ID;
    } else {
        slots[close_hole(row, slots, hole)] = NO_ID;
    }
}

static void copy_neighbours(const FragmentRow *row, const GlobalId *slots, GlobalId *neighbours) {
    for (uint32_t count = 0; count < row->degree; slots++) {
        neighbours[count] = *slots;
        count += *slots != NO_ID;
    }
}

uint32_t fragment_list(Fragment *fragment, uint32_t vertex, GlobalId *neighbours) {
    FragmentRow *row = &fragment->rows[vertex];
    GlobalId *slots = fragment_row(fragment, vertex);
    uint32_t degree = row->degree;
    copy_neighbours(row, slots, neighbours);
    if (row->capacity > LIST_LIMIT && row->capacity / 2 > capacity_for(degree)) {
        *row = (FragmentRow){.first = row->first, .capacity = capacity_for(degree)};
        memset(slots, 0xff, row->capacity * sizeof *slots);
        for (uint32_t at = 0; at < degree; at++)
            fragment_add(fragment, vertex, neighbours[at]);
    }
    return degree;
}

void fragment_freeze(Fragment *fragment) {
    for (uint32_t vertex = 0; vertex < fragment->count; vertex++) {
        GlobalId *slots = fragment_row(fragment, vertex);
        if (fragment->rows[vertex].capacity > LIST_LIMIT)
            copy_neighbours(&fragment->rows[vertex], slots, slots);
    }
}

/* Merges the parallel arcs of one row, and returns how many arcs are left. `table` is scratch for
 * twice as many entries as there are arcs. */
static uint32_t merge_row(GlobalId *heads, uint32_t *strength, uint32_t count, uint32_t *table) {
    const FragmentRow shape = {.capacity = add_saturating(count, count)};
    memset(table, 0xff, shape.capacity * sizeof *table);
    uint32_t kept = 0;
    for (uint32_t arc = 0; arc < count; arc++) {
        uint32_t at = first_probe(&shape, heads[arc]);
        while (table[at] != NO_INDEX && heads[table[at]] != heads[arc])
            at = next_probe(&shape, at);
        if (table[at] != NO_INDEX) {
            strength[table[at]] = add_saturating(strength[table[at]], strength[arc]);
            continue;
        }
        heads[kept] = heads[arc];
        strength[kept] = strength[arc];
        table[at] = kept++;
    }
    return kept;
}

static uint32_t keep_strongest(GlobalId *heads, uint32_t *strength, uint32_t count, uint32_t keep) {
    for (uint32_t arc = keep; arc < count; arc++) {
        uint32_t weakest = 0;
        for (uint32_t at = 1; at < keep; at++)
            if (strength[at] < strength[weakest]) weakest = at;
        if (strength[arc] <= strength[weakest]) continue;
        heads[weakest] = heads[arc];
        strength[weakest] = strength[arc];
    }
    return count < keep ? count : keep;
}

bool fragment_merge_arcs(Fragment *fragment, const CoarseArc *arcs, size_t count, uint32_t keep,
                         Error *error) {
    uint32_t longest = 0, *table = NULL;
    uint64_t total = 0;
    for (size_t arc = 0; arc < count; arc++)
        fragment->rows[arcs[arc].tail].capacity++;
    for (FragmentRow *row = fragment->rows; row < fragment->rows + fragment->count; row++) {
        row->first = total;
        total += row->capacity;
        if (row->capacity > longest) longest = row->capacity;
    }
    if (!ALLOCATE(fragment->slots, count, error) || !ALLOCATE(fragment->strength, count, error) ||
        !ALLOCATE(table, 2 * (size_t)longest, error))
        return false;
    for (size_t arc = 0; arc < count; arc++) {
        FragmentRow *row = &fragment->rows[arcs[arc].tail];
        fragment->slots[row->first + row->degree] = arcs[arc].head;
        fragment->strength[row->first + row->degree++] = arcs[arc].strength;
    }
    for (FragmentRow *row = fragment->rows; row < fragment->rows + fragment->count; row++) {
        GlobalId *heads = fragment->slots + row->first;
        uint32_t *strength = fragment->strength + row->first;
        uint32_t distinct = merge_row(heads, strength, row->degree, table);
        row->degree = keep_strongest(heads, strength, distinct, keep);
    }
    deallocate(table);
    return true;
}
