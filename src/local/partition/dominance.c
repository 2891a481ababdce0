#include "src/local/partition/dominance.h"

enum {
    LANES = 64,
    ALONE = 0x80, /* added to the label of a touched slot that is a block by itself */
};

/* The labels of LANES kept entries, slot by slot, to be screened together. */
typedef uint8_t Column[LANES];

typedef struct {
    Cost price;
    uint8_t from, to;
} Repair;

/* A price scaled down to a byte, for the screen. */
typedef struct {
    uint8_t amount; /* 0 ends a list */
    uint8_t from, to;
} ScaledRepair;

/* What another forest must pay to stand in for an entry. */
typedef struct {
    const Entry *entry;
    Repair links[JOIN_SLOTS]; /* a cheapest spanning tree of each block, by ascending price */
    Repair ties[JOIN_SLOTS];  /* from each untouched slot to the nearest touched one */
    uint32_t link_count, tie_count;
    ScaledRepair scaled_links[JOIN_SLOTS + 1], scaled_ties[JOIN_SLOTS + 1];
    uint32_t shift;        /* from prices to scaled amounts */
    const Cost *of_vertex; /* by slot */
    Slots costly;
} Repairs;

typedef struct {
    Entry *entries; /* the kept ones come first */
    size_t kept;
    uint32_t size;
    Column *columns; /* [batches][size] */
    const RepairCosts *repair_costs;
    Slots costly;                            /* the vertices that have a cost */
    uint8_t nearest[JOIN_SLOTS][JOIN_SLOTS]; /* for each slot, all slots by ascending price */
} Screen;

static void rank_slots(Screen *screen) {
    for (uint32_t from = 0; from < screen->size; from++) {
        const Cost *price = screen->repair_costs->between[from];
        uint8_t *row = screen->nearest[from];
        for (uint32_t slot = 0; slot < screen->size; slot++) {
            uint32_t at = slot;
            for (; at > 0 && price[row[at - 1]] > price[slot]; at--)
                row[at] = row[at - 1];
            row[at] = (uint8_t)slot;
        }
    }
}

static Repair cheapest_repair(const Screen *screen, uint32_t from, Slots targets) {
    const uint8_t *to = screen->nearest[from];
    while (!(targets & slot_bit(*to)))
        to++;
    return (Repair){
        .price = screen->repair_costs->between[from][*to], .from = (uint8_t)from, .to = *to};
}

static void add_link(Repairs *repairs, Repair link) {
    uint32_t at = repairs->link_count++;
    for (; at > 0 && repairs->links[at - 1].price > link.price; at--)
        repairs->links[at] = repairs->links[at - 1];
    repairs->links[at] = link;
}

/* Prim's algorithm. */
static void span_block(const Screen *screen, Slots block, Repairs *repairs) {
    uint32_t last = slots_take(&block);
    Repair best[JOIN_SLOTS];
    for (Slots rest = block; rest;)
        best[slots_take(&rest)].price = COST_INFINITE + 1;
    while (block) {
        uint32_t next = (uint32_t)__builtin_ctz(block);
        for (Slots rest = block; rest;) {
            uint32_t slot = slots_take(&rest);
            Cost price = screen->repair_costs->between[last][slot];
            if (price < best[slot].price)
                best[slot] = (Repair){.price = price, .from = (uint8_t)last, .to = (uint8_t)slot};
            if (best[slot].price < best[next].price) next = slot;
        }
        add_link(repairs, best[next]);
        block &= ~slot_bit(last = next);
    }
}

static void scale_repairs(const Repair *repairs, uint32_t count, uint32_t shift,
                          ScaledRepair *scaled) {
    for (const Repair *repair = repairs; repair < repairs + count; repair++) {
        *scaled = (ScaledRepair){(uint8_t)cost_min(repair->price >> shift, 0xff), repair->from,
                                 repair->to};
        scaled += scaled->amount > 0;
    }
    scaled->amount = 0;
}

/* No repair matters past `slack`, which is what the cheapest entry of all has to spare. */
static void set_scale(Repairs *repairs, Cost slack) {
    repairs->shift = 0;
    while (slack >> repairs->shift >= 0xff)
        repairs->shift++;
    scale_repairs(repairs->links, repairs->link_count, repairs->shift, repairs->scaled_links);
    scale_repairs(repairs->ties, repairs->tie_count, repairs->shift, repairs->scaled_ties);
}

static void list_repairs(const Screen *screen, const Entry *entry, Repairs *repairs) {
    Slots blocks[JOIN_SLOTS];
    entry_blocks(entry, blocks);
    repairs->entry = entry;
    repairs->of_vertex = screen->repair_costs->of_vertex;
    repairs->costly = screen->costly;
    repairs->link_count = repairs->tie_count = 0;
    for (uint32_t slot = 0; slot < screen->size; slot++)
        if (blocks[slot] & (blocks[slot] - 1))
            span_block(screen, blocks[slot], repairs);
        else if (!(entry->touched & slot_bit(slot)))
            repairs->ties[repairs->tie_count++] = cheapest_repair(screen, slot, entry->touched);
    set_scale(repairs, entry->cost - screen->entries[0].cost);
}

/* A tie in cost counts only if nothing needs repair: the repairs may lie outside the table. */
static inline bool stands_in(const Entry *other, const Repairs *repairs) {
    const Entry *entry = repairs->entry;
    if (entry->groups & ~other->groups) return false;
    Cost slack = entry->cost - other->cost, paid = 0;
    BlockLabels labels = other->labels;
    for (const Repair *link = repairs->links; link < repairs->links + repairs->link_count; link++)
        if (labels_merge(&labels, link->from, link->to) && (paid += link->price) >= slack)
            return false;
    Slots tied = 0, stray = other->touched & ~entry->touched;
    for (Slots rest = stray & repairs->costly; rest;)
        if ((paid += repairs->of_vertex[slots_take(&rest)]) >= slack) return false;
    for (Slots rest = entry->touched; stray && rest;)
        tied |= slot_bit(labels.of[slots_take(&rest)]);
    for (const Repair *tie = repairs->ties; tie < repairs->ties + repairs->tie_count; tie++) {
        if (!(stray & slot_bit(tie->from)) || tied & slot_bit(labels.of[tie->from])) continue;
        tied |= slot_bit(labels.of[tie->from]);
        if ((paid += tie->price) >= slack) return false;
    }
    return true;
}

/* Written without a branch, so that the loops over lanes vectorise. */
static inline uint8_t spend(uint8_t slack, uint8_t amount, bool is_due) {
    uint8_t due = (uint8_t)(-is_due & amount);
    return (uint8_t)(slack - (slack < due ? slack : due));
}

/* Screens a batch with the scaled prices, and gives only those with slack left the exact test. */
static inline bool batch_dominates(const Screen *screen, size_t batch, const Repairs *repairs) {
    const Entry *others = screen->entries + batch * LANES;
    Column *columns = screen->columns + batch * screen->size, slack;
    uint8_t start = (uint8_t)(((repairs->entry->cost - others->cost) >> repairs->shift) + 1);
    for (uint32_t lane = 0; lane < LANES; lane++)
        slack[lane] = start;
    for (const ScaledRepair *link = repairs->scaled_links; link->amount; link++) {
        const uint8_t *from = columns[link->from], *to = columns[link->to], amount = link->amount;
        for (uint32_t lane = 0; lane < LANES; lane++)
            slack[lane] = spend(slack[lane], amount, from[lane] != to[lane]);
    }
    for (const ScaledRepair *tie = repairs->scaled_ties; tie->amount; tie++) {
        const uint8_t *from = columns[tie->from], amount = tie->amount;
        for (uint32_t lane = 0; lane < LANES; lane++)
            slack[lane] = spend(slack[lane], amount, from[lane] >= ALONE);
    }
    uint8_t any = 0;
    for (uint32_t lane = 0; lane < LANES; lane++)
        any |= slack[lane];
    for (size_t lane = 0; any && lane < LANES && batch * LANES + lane < screen->kept; lane++)
        if (slack[lane] && stands_in(&others[lane], repairs)) return true;
    return false;
}

LABEL_KERNEL static bool is_dominated(const Screen *screen, const Entry *entry, size_t *effort) {
    if (screen->kept == 0 || !entry->touched) return false;
    Repairs repairs;
    list_repairs(screen, entry, &repairs);
    for (size_t batch = (screen->kept + LANES - 1) / LANES; batch-- > 0; ++*effort)
        if (batch_dominates(screen, batch, &repairs)) return true;
    return false;
}

static void keep(Screen *screen, const Entry *entry) {
    Column *columns = screen->columns + screen->kept / LANES * screen->size;
    Slots blocks[JOIN_SLOTS];
    entry_blocks(entry, blocks);
    for (uint32_t slot = 0; slot < screen->size; slot++)
        columns[slot][screen->kept % LANES] =
            (uint8_t)(entry->labels.of[slot] | (blocks[slot] == slot_bit(slot) ? ALONE : 0));
    screen->entries[screen->kept++] = *entry;
}

bool drop_dominated(Table *table, uint32_t size, const RepairCosts *repair_costs,
                    TableBudget *budget, Error *error) {
    Screen screen = {.entries = table->entries.items, .size = size, .repair_costs = repair_costs};
    size_t count = table->entries.count;
    if (!ALLOCATE_ZEROED(screen.columns, (count / LANES + 1) * size, error)) return false;
    rank_slots(&screen);
    for (uint32_t slot = 0; slot < size; slot++)
        if (repair_costs->of_vertex[slot] > 0) screen.costly |= slot_bit(slot);
    for (size_t at = 0; at < count; at++) {
        size_t effort = 8;
        if (!is_dominated(&screen, &screen.entries[at], &effort))
            keep(&screen, &screen.entries[at]);
        if (table_budget_spend(budget, effort)) break;
    }
    table->entries.count = screen.kept;
    deallocate(screen.columns);
    return true;
}
