/* From the top down, each arc learns the shortest way to its head through the other vertices of
 * its bag. An arc that such a detour matches is not needed: among shortest paths, one with the
 * highest vertices avoids it. Distances that lie in other shards are taken as infinite, which only
 * keeps more than is needed. */
#include "src/build/decompose/prune_bags.h"

#include "src/base/id_map.h"

/* The star test tries every subset of a bag's needed arcs. */
enum { MAX_STAR = 6, MAX_SMALL_BAG = 16 };

enum { BATCH = 256 };

typedef struct {
    EliminationState *state;
    bool *needed;
    Cost *shortest;  /* [arcs] an upper bound on the distance to the head */
    IdMap core_pair; /* two core vertices of a small bag: a position in `core_distance` */
    VECTOR(Cost) core_distance;
    uint64_t *filter; /* a bit for the hash of each such pair, since few core arcs join one */
    uint64_t filter_words;
    Cost between[MAX_SMALL_BAG][MAX_SMALL_BAG]; /* for the heads of the current bag, if small */
} Pruner;

static uint32_t arc_count(const EliminationState *state, uint32_t bag) {
    return (uint32_t)(state->first_arc[bag + 1] - state->first_arc[bag]);
}

static bool has_own_arcs(const EliminationState *state, BagRef ref) {
    return ref < state->count && !(state->flags[ref] & BAG_IN_CORE);
}

static bool list_core_pairs(Pruner *self, uint32_t bag, Error *error) {
    const EliminationState *state = self->state;
    uint32_t count = arc_count(state, bag);
    if (count < 3 || count > MAX_SMALL_BAG) return true;
    const BagRef *heads = &state->head.items[state->first_arc[bag]];
    for (uint32_t low = 0; low < count; low++) {
        for (uint32_t high = low + 1; !has_own_arcs(state, heads[low]) && high < count; high++) {
            uint32_t pair;
            if (!id_map_number(&self->core_pair, pair_key(heads[low], heads[high]), &pair, error))
                return false;
            if (pair < self->core_distance.count) continue;
            if (!VECTOR_PUSH(&self->core_distance, error, COST_INFINITE)) return false;
        }
    }
    return true;
}

static uint64_t filter_bit(const Pruner *self, uint64_t pair) {
    return (pair * 0x9e3779b97f4a7c15U >> 32) * self->filter_words >> 26;
}

static void measure_listed_pairs(Pruner *self, const Links *links) {
    for (size_t first = 0; first < links->count; first += BATCH) {
        const Link *passed[BATCH];
        size_t count = 0;
        for (const Link *link = links->items + first;
             link < links->items + count_min(first + BATCH, links->count); link++) {
            uint64_t bit = filter_bit(self, pair_key(link->tail, link->head));
            if (self->filter[bit / 64] >> bit % 64 & 1) passed[count++] = link;
        }
        for (size_t at = 0; at < count; at++)
            id_map_prefetch(&self->core_pair, pair_key(passed[at]->tail, passed[at]->head));
        for (size_t at = 0; at < count; at++) {
            uint32_t pair =
                id_map_get(&self->core_pair, pair_key(passed[at]->tail, passed[at]->head));
            if (pair != NO_INDEX)
                self->core_distance.items[pair] =
                    cost_min(self->core_distance.items[pair], passed[at]->weight);
        }
    }
}

static bool measure_core_pairs(Pruner *self, Error *error) {
    const Links *links = elimination_core_links(self->state);
    for (uint32_t bag = 0; links->count && bag < self->state->count; bag++)
        if (!list_core_pairs(self, bag, error)) return false;
    if (self->core_pair.count == 0) return true;
    self->filter_words = self->core_pair.count / 8 + 1;
    if (!ALLOCATE_ZEROED(self->filter, self->filter_words, error)) return false;
    for (size_t slot = 0; slot < self->core_pair.capacity; slot++) {
        if (self->core_pair.keys[slot] == NO_ID) continue;
        uint64_t bit = filter_bit(self, self->core_pair.keys[slot]);
        self->filter[bit / 64] |= (uint64_t)1 << bit % 64;
    }
    measure_listed_pairs(self, links);
    deallocate(self->filter);
    return true;
}

static void try_detour(Pruner *self, uint64_t arc, Cost detour) {
    if (detour <= self->state->weight.items[arc]) self->needed[arc] = false;
    self->shortest[arc] = cost_min(self->shortest[arc], detour);
}

static void try_triangles(Pruner *self, uint32_t bag, uint32_t low) {
    const EliminationState *state = self->state;
    uint64_t first = state->first_arc[bag];
    uint32_t count = arc_count(state, bag);
    const BagRef *heads = &state->head.items[first];
    bool own = has_own_arcs(state, heads[low]), small = count <= MAX_SMALL_BAG;
    /* The later heads form a clique with this one, so they are among its arcs, in order. */
    uint64_t upper = own ? state->first_arc[heads[low]] : 0;
    for (uint32_t high = low + 1; (own || small) && high < count; high++) {
        Cost between = COST_INFINITE;
        if (own) {
            while (state->head.items[upper] != heads[high])
                upper++;
            between = self->shortest[upper];
        } else if (self->core_distance.count) {
            uint32_t pair = id_map_get(&self->core_pair, pair_key(heads[low], heads[high]));
            if (pair != NO_INDEX) between = self->core_distance.items[pair];
        }
        if (small) self->between[low][high] = self->between[high][low] = between;
        try_detour(self, first + high, self->shortest[first + low] + between);
        try_detour(self, first + low, self->shortest[first + high] + between);
    }
}

static Cost spanning_cost(const Pruner *self, uint32_t heads) {
    Cost reach[MAX_SMALL_BAG], total = 0;
    for (uint32_t at = 0; at < MAX_SMALL_BAG; at++)
        reach[at] = COST_INFINITE;
    uint32_t last = (uint32_t)__builtin_ctz(heads);
    while (heads &= ~(1U << last)) {
        uint32_t nearest = (uint32_t)__builtin_ctz(heads);
        for (uint32_t rest = heads; rest; rest &= rest - 1) {
            uint32_t at = (uint32_t)__builtin_ctz(rest);
            reach[at] = cost_min(reach[at], self->between[last][at]);
            if (reach[at] < reach[nearest]) nearest = at;
        }
        total = cost_add(total, reach[nearest]);
        last = nearest;
    }
    return total;
}

/* Whether some star of three or more needed arcs is cheaper than a spanning tree of its heads. */
static bool may_branch(const Pruner *self, uint32_t bag) {
    uint64_t first = self->state->first_arc[bag];
    uint32_t count = arc_count(self->state, bag), needed = 0, needed_count = 0;
    for (uint32_t at = 0; at < count; at++) {
        needed_count += self->needed[first + at];
        if (at < MAX_SMALL_BAG) needed |= (uint32_t)self->needed[first + at] << at;
    }
    if (needed_count < 3) return false;
    if (count > MAX_SMALL_BAG || needed_count > MAX_STAR) return true;
    for (uint32_t star = needed; star; star = (star - 1) & needed) {
        if (__builtin_popcount(star) < 3) continue;
        Cost cost = 0;
        for (uint32_t rest = star; rest; rest &= rest - 1)
            cost = cost_add(cost, self->state->weight.items[first + (uint32_t)__builtin_ctz(rest)]);
        if (cost < spanning_cost(self, star)) return true;
    }
    return false;
}

/* A bag of a later stage may have children in other shards, so it counts as branching. */
static void prune_from_the_top(Pruner *self) {
    EliminationState *state = self->state;
    uint32_t interior = stages_of_shard(state->stages, state->id)[1];
    for (uint32_t bag = state->count; bag-- > 0;) {
        if (state->flags[bag] & BAG_IN_CORE) continue;
        uint32_t count = arc_count(state, bag);
        for (uint32_t low = 0; low + 1 < count; low++)
            try_triangles(self, bag, low);
        if (count <= 2 || (bag < interior && !may_branch(self, bag)))
            state->flags[bag] = BAG_SKIPPABLE;
    }
}

static void keep_ancestors_of_branches(EliminationState *state) {
    for (uint32_t bag = 0; bag < state->count; bag++) {
        if (state->flags[bag]) continue;
        BagRef parent = state->head.items[state->first_arc[bag]];
        if (has_own_arcs(state, parent) && arc_count(state, parent) > 2) state->flags[parent] = 0;
    }
}

bool prune_bags(EliminationState *state, bool *needed, Error *error) {
    Pruner self = {.state = state, .needed = needed};
    bool ok = ALLOCATE(self.shortest, state->head.count, error) && measure_core_pairs(&self, error);
    if (ok) {
        for (size_t arc = 0; arc < state->head.count; arc++) {
            self.shortest[arc] = state->weight.items[arc];
            needed[arc] = true;
        }
        prune_from_the_top(&self);
        keep_ancestors_of_branches(state);
    }
    deallocate(self.shortest);
    id_map_free(&self.core_pair);
    deallocate(self.core_distance.items);
    return ok;
}
