#include "src/local/partition/join.h"

#include "src/base/hash_index.h"
#include "src/base/random.h"

#include <string.h>

/* Both sides are laid out on common slots: first the result's, then those to forget. So a block
 * that loses all its vertices shows by a label past the result's slots. */
typedef struct {
    uint8_t of_large[JOIN_SLOTS], of_small[JOIN_SLOTS];
    uint32_t vertices[JOIN_SLOTS];
    uint32_t count;
    Slots kept, forgotten, shared, in_groups;
    Slots valued;                /* forgotten ones with a prize or a cost */
    Cost penalty[JOIN_SLOTS][2]; /* of those: if untouched, and if touched */
} SlotLayout;

/* An entry of the small side, as the merges that bring its blocks about. */
typedef struct {
    Cost cost;
    uint64_t groups;
    Slots touched, loose;
    Slots needs; /* forgotten slots at which the other side must go on */
    uint32_t position;
    uint32_t link_count;
    uint8_t links[JOIN_SLOTS][2]; /* those between shared slots, which may close a cycle, first */
} Linked;

typedef struct {
    Join *join;
    TableBudget *budget;
    Table *result;
    SlotLayout layout;
    Linked *small;
    HashIndex states; /* of the result's entries */
} Joiner;

static Slots lay_out_side(SlotLayout *layout, Boundary side, uint8_t *slot_of) {
    Slots slots = 0;
    for (uint32_t at = 0; at < side.size; at++) {
        uint32_t slot = 0;
        while (slot < layout->count && layout->vertices[slot] != side.vertices[at])
            slot++;
        if (slot == layout->count) layout->vertices[layout->count++] = side.vertices[at];
        slot_of[at] = (uint8_t)slot;
        slots |= slot_bit(slot);
    }
    return slots;
}

static void lay_out_values(Joiner *joiner) {
    const Join *join = joiner->join;
    SlotLayout *layout = &joiner->layout;
    joiner->result->prizes_inside =
        join->large.table->prizes_inside + join->small.table->prizes_inside;
    for (Slots rest = layout->forgotten; rest;) {
        uint32_t slot = slots_take(&rest);
        Cost prize = requirements_prize(join->requirements, layout->vertices[slot]);
        Cost cost = requirements_cost(join->requirements, layout->vertices[slot]);
        if (prize > 0 || cost > 0) layout->valued |= slot_bit(slot);
        layout->penalty[slot][0] = prize << join->shift;
        layout->penalty[slot][1] = cost << join->shift;
        joiner->result->prizes_inside += prize;
    }
}

static void lay_out(Joiner *joiner) {
    const Join *join = joiner->join;
    SlotLayout *layout = &joiner->layout;
    for (; layout->count < join->boundary.size; layout->count++)
        layout->vertices[layout->count] = join->boundary.vertices[layout->count];
    layout->kept = slots_below(layout->count);
    layout->shared = lay_out_side(layout, join->large.boundary, layout->of_large);
    layout->shared &= lay_out_side(layout, join->small.boundary, layout->of_small);
    layout->forgotten = slots_below(layout->count) & ~layout->kept;
    uint32_t inside = join->large.table->terminals_inside + join->small.table->terminals_inside;
    for (Slots rest = layout->forgotten; rest;) {
        uint32_t slot = slots_take(&rest);
        inside += join->requirements->is_terminal[layout->vertices[slot]];
        if (join->requirements->groups[layout->vertices[slot]]) layout->in_groups |= slot_bit(slot);
    }
    joiner->result->terminals_inside = inside;
    lay_out_values(joiner);
}

/* The entry on the common slots, with the groups of the vertices that are about to be forgotten. */
static Entry widen(const Joiner *joiner, const Entry *entry, const uint8_t *slot_of) {
    Entry wide = {.labels = labels_apart(), .groups = entry->groups, .cost = entry->cost};
    Slots blocks[JOIN_SLOTS] = {0};
    for (Slots rest = entry->touched; rest;) {
        uint32_t slot = slots_take(&rest);
        blocks[entry->labels.of[slot]] |= slot_bit(slot_of[slot]);
        wide.touched |= slot_bit(slot_of[slot]);
        wide.loose |= (entry->loose >> slot & 1) << slot_of[slot];
    }
    for (Slots rest = entry->touched; rest;) {
        uint32_t slot = slots_take(&rest);
        wide.labels.of[slot_of[slot]] = (uint8_t)__builtin_ctz(blocks[entry->labels.of[slot]]);
    }
    for (Slots rest = wide.touched & joiner->layout.in_groups; rest;)
        wide.groups |=
            joiner->join->requirements->groups[joiner->layout.vertices[slots_take(&rest)]];
    return wide;
}

static void link_to_hubs(Linked *linked, const BlockLabels *labels, Slots slots, uint8_t *hub) {
    while (slots) {
        uint8_t slot = (uint8_t)slots_take(&slots), *known = &hub[labels->of[slot]];
        if (*known == JOIN_SLOTS) {
            *known = slot;
            continue;
        }
        linked->links[linked->link_count][0] = *known;
        linked->links[linked->link_count++][1] = slot;
    }
}

static void link_small_side(Joiner *joiner) {
    const Table *table = joiner->join->small.table;
    const SlotLayout *layout = &joiner->layout;
    for (uint32_t at = 0; at < table->entries.count; at++) {
        Entry wide = widen(joiner, &table->entries.items[at], layout->of_small);
        Linked *linked = &joiner->small[at];
        *linked = (Linked){.cost = wide.cost,
                           .groups = wide.groups,
                           .touched = wide.touched,
                           .loose = wide.loose,
                           .needs = wide.loose & layout->forgotten,
                           .position = at};
        uint8_t hub[JOIN_SLOTS];
        memset(hub, JOIN_SLOTS, sizeof hub);
        link_to_hubs(linked, &wide.labels, wide.touched & layout->shared, hub);
        link_to_hubs(linked, &wide.labels, wide.touched & ~layout->shared, hub);
    }
}

static inline uint64_t state_hash(const Entry *entry) {
    uint64_t words[JOIN_SLOTS / 8];
    memcpy(words, &entry->labels, sizeof words);
    return scramble(words[0] * 0x9e3779b97f4a7c15U + (words[0] >> 29) +
                    words[1] * 0xc2b2ae3d27d4eb4fU + (words[1] >> 31) +
                    words[2] * 0x165667b19e3779f9U + words[3] * 0xd6e8feb86659fd93U +
                    entry->touched * 0xff51afd7ed558ccdU + entry->groups * 0x2545f4914f6cdd1dU);
}

static bool grow_states(Joiner *joiner, Error *error) {
    Table *result = joiner->result;
    size_t room = count_max(2 * result->entries.count, 8);
    /* Pruning the result takes as much again. */
    if (!table_budget_covers(joiner->budget, 2 * room * (sizeof(uint32_t) + sizeof(Entry)),
                             error) ||
        !VECTOR_RESERVE(&result->entries, room, error) ||
        !hash_index_reset(&joiner->states, room, error))
        return false;
    for (uint32_t at = 0; at < result->entries.count; at++)
        hash_index_add(&joiner->states, state_hash(&result->entries.items[at]), at);
    return true;
}

static inline bool keep_cheapest(Joiner *joiner, const Entry *entry, Error *error) {
    Entry *entries = joiner->result->entries.items;
    HashProbe probe = hash_index_probe(&joiner->states, state_hash(entry));
    for (uint32_t at; hash_probe_next(&probe, &at);) {
        Entry *known = &entries[at];
        if (known->touched != entry->touched || known->groups != entry->groups ||
            memcmp(&known->labels, &entry->labels, sizeof(BlockLabels)) != 0)
            continue;
        if (entry->cost < known->cost) *known = *entry;
        return true;
    }
    size_t position = joiner->result->entries.count++;
    entries[position] = *entry;
    hash_probe_insert(&probe, (uint32_t)position);
    return position + 1 < hash_index_room(&joiner->states) || grow_states(joiner, error);
}

/* A forest with a block that is cut off is of use only if that block is the whole tree. */
static void offer_tree(Joiner *joiner, const Entry *entry) {
    Join *join = joiner->join;
    Cost missed = (join->requirements->total_prize - joiner->result->prizes_inside) << join->shift;
    Cost cost = entry->cost + missed;
    if (entry->groups != join->requirements->all_groups || cost > join->bound ||
        cost >= join->tree_cost)
        return;
    for (Slots rest = entry->touched; rest;)
        if (entry->labels.of[slots_take(&rest)] != __builtin_ctz(entry->touched)) return;
    join->tree_cost = join->bound = cost;
    join->tree_pair = entry->trace;
}

/* Drops the forgotten slots, unless that would cut off a block. */
static inline bool forget(const SlotLayout *layout, uint8_t kept_count, Entry *entry) {
    for (Slots rest = entry->touched & layout->forgotten; rest;)
        if (entry->labels.of[slots_take(&rest)] >= kept_count) return false;
    for (uint8_t slot = 0; slot < (uint8_t)JOIN_SLOTS; slot++)
        entry->labels.of[slot] = slot < kept_count ? entry->labels.of[slot] : slot;
    entry->touched &= layout->kept;
    return true;
}

LABEL_KERNEL static bool join_row(Joiner *joiner, uint32_t position, Error *error) {
    Join *join = joiner->join;
    const SlotLayout *layout = &joiner->layout;
    const Entry large =
        widen(joiner, &join->large.table->entries.items[position], layout->of_large);
    Slots needs = large.loose & layout->forgotten;
    bool may_close = joiner->result->terminals_inside == join->requirements->terminal_count;
    const Linked *end = joiner->small + join->small.table->entries.count;
    for (const Linked *small = joiner->small; small < end; small++) {
        if (large.cost + small->cost > join->bound) break;
        if ((needs & ~small->touched) | (small->needs & ~large.touched)) continue;
        Entry entry;
        entry.labels = large.labels;
        uint32_t link = 0;
        while (link < small->link_count &&
               labels_merge(&entry.labels, small->links[link][0], small->links[link][1]))
            link++;
        if (link < small->link_count) continue;
        entry.touched = large.touched | small->touched;
        entry.loose = (large.loose & ~small->touched) | (small->loose & ~large.touched);
        entry.groups = large.groups | small->groups;
        entry.cost = large.cost + small->cost;
        entry.trace = id_make(position, small->position);
        for (Slots rest = layout->valued; rest;) {
            uint32_t slot = slots_take(&rest);
            entry.cost = cost_add(entry.cost, layout->penalty[slot][entry.touched >> slot & 1]);
        }
        if (forget(layout, (uint8_t)join->boundary.size, &entry)) {
            if (!keep_cheapest(joiner, &entry, error)) return false;
        } else if (may_close) {
            offer_tree(joiner, &entry);
        }
    }
    return true;
}

bool join_tables(Join *join, TableBudget *budget, Table *result, Error *error) {
    Joiner joiner = {.join = join, .budget = budget, .result = result};
    size_t small_count = join->small.table->entries.count;
    join->tree_cost = COST_INFINITE;
    lay_out(&joiner);
    bool ok = table_budget_covers(budget, small_count * sizeof(Linked), error) &&
              ALLOCATE(joiner.small, small_count, error) && grow_states(&joiner, error);
    if (ok) link_small_side(&joiner);
    for (uint32_t at = 0; ok && at < join->large.table->entries.count; at++) {
        if (table_budget_spend(budget, small_count + 4)) break;
        ok = join_row(&joiner, at, error);
    }
    deallocate(joiner.small);
    hash_index_free(&joiner.states);
    return ok;
}
