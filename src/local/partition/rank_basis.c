#include "src/local/partition/rank_basis.h"

#include "src/base/bits.h"

#include <string.h>

enum {
    FEWEST_SLOTS = 4, /* below that, dominance leaves next to nothing to drop */
    MOST_SLOTS = 14,
    CROWDED = 8, /* a class is reduced once it has an entry for every so many cuts */
};

typedef struct {
    uint64_t groups;
    Slots touched;
    uint32_t position;
} Member;

static int by_class(const void *left, const void *right) {
    const Member *a = left, *b = right;
    if (a->touched != b->touched) return a->touched < b->touched ? -1 : 1;
    if (a->groups != b->groups) return a->groups < b->groups ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

/* A cut is the set of touched slots that lie apart from the lowest one, numbered densely. */
static void write_cuts(const Entry *entry, uint64_t *row, size_t words) {
    Slots blocks[JOIN_SLOTS] = {0}, rest = entry->touched;
    uint32_t lowest = slots_take(&rest), count = 0;
    for (uint32_t dense = 0; rest; dense++)
        blocks[entry->labels.of[slots_take(&rest)]] |= slot_bit(dense);
    for (uint32_t label = lowest + 1; label < JOIN_SLOTS; label++)
        if (blocks[label]) blocks[count++] = blocks[label];
    memset(row, 0, words * sizeof *row);
    row[0] = 1;
    for (uint32_t gray = 1, cut = 0; gray < slot_bit(count); gray++) {
        cut ^= blocks[__builtin_ctz(gray)];
        set_bit(row, cut);
    }
}

/* Reduces the row by the basis, and returns the cut that it then leads with, or NO_INDEX. */
static uint32_t reduce_row(uint64_t *row, size_t words, const uint64_t *rows,
                           const uint32_t *row_of_cut) {
    for (size_t word = 0; word < words; word++)
        while (row[word]) {
            uint32_t cut = (uint32_t)word * 64 + (uint32_t)__builtin_ctzll(row[word]);
            if (row_of_cut[cut] == NO_INDEX) return cut;
            const uint64_t *pivot = rows + row_of_cut[cut] * words;
            for (size_t at = word; at < words; at++)
                row[at] ^= pivot[at];
        }
    return NO_INDEX;
}

/* Marks what is not in the basis by the cost COST_INFINITE. */
static bool reduce_class(Entry *entries, const Member *members, size_t count, size_t cuts,
                         TableBudget *budget, Error *error) {
    size_t words = (cuts + 63) / 64, room = ((count < cuts ? count : cuts) + 1) * words;
    uint64_t *rows = NULL;
    uint32_t *row_of_cut = NULL, rank = 0;
    bool ok = table_budget_covers(budget, room * sizeof *rows, error) &&
              ALLOCATE(rows, room, error) && ALLOCATE_UNSET(row_of_cut, cuts, error);
    for (size_t at = 0; ok && at < count && !table_budget_spend(budget, words); at++) {
        Entry *entry = &entries[members[at].position];
        write_cuts(entry, rows + rank * words, words);
        uint32_t cut = reduce_row(rows + rank * words, words, rows, row_of_cut);
        if (cut == NO_INDEX)
            entry->cost = COST_INFINITE;
        else
            row_of_cut[cut] = rank++;
    }
    deallocate(rows);
    deallocate(row_of_cut);
    return ok;
}

bool keep_rank_basis(Table *table, TableBudget *budget, Error *error) {
    Entry *entries = table->entries.items;
    size_t count = table->entries.count;
    Member *members;
    if (!ALLOCATE(members, count, error)) return false;
    for (uint32_t at = 0; at < count; at++)
        members[at] = (Member){entries[at].groups, entries[at].touched, at};
    qsort(members, count, sizeof *members, by_class);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && members[end].touched == members[first].touched &&
               members[end].groups == members[first].groups)
            end++;
        int slots = __builtin_popcount(members[first].touched);
        if (slots < FEWEST_SLOTS || slots > MOST_SLOTS) continue;
        size_t cuts = (size_t)1 << (slots - 1);
        if (end - first > 3 && (end - first) * CROWDED > cuts)
            ok = reduce_class(entries, members + first, end - first, cuts, budget, error);
    }
    table->entries.count = 0;
    for (size_t at = 0; at < count; at++)
        if (entries[at].cost < COST_INFINITE) entries[table->entries.count++] = entries[at];
    deallocate(members);
    return ok;
}
