/* Left-looking elimination, as in sparse Cholesky. A finished bag waits at the head of its next
 * arc. When that vertex's turn comes, it takes a shortcut to each later head of each waiting bag.
 */
#include "src/build/decompose/eliminate.h"

typedef struct {
    uint64_t key;
    uint32_t item;
} Keyed;

typedef struct {
    EliminationState *state;
    Mail *mail;
    uint32_t first, end;     /* the stage's bags */
    uint32_t *first_link;    /* [end - first] */
    uint32_t *next_link;     /* [links] */
    uint32_t *first_waiter;  /* [refs] */
    uint32_t *next_waiter;   /* [end - first] */
    uint16_t *cursor;        /* [end - first] the arc at whose head a bag waits */
    uint32_t *gathered_at;   /* [refs] a position in `gathered`, or NO_INDEX */
    uint32_t *remote_height; /* [remote refs] as in the state, from this stage alone */
    Links gathered;
    VECTOR(Keyed) sorted;
} Eliminator;

static bool eliminator_open(Eliminator *self, const Links *links, Error *error) {
    size_t bags = self->end - self->first, refs = elimination_ref_count(self->state);
    if (!ALLOCATE_UNSET(self->first_link, bags, error) ||
        !ALLOCATE(self->next_link, links->count, error) ||
        !ALLOCATE_UNSET(self->first_waiter, refs, error) ||
        !ALLOCATE(self->next_waiter, bags, error) || !ALLOCATE_ZEROED(self->cursor, bags, error) ||
        !ALLOCATE_UNSET(self->gathered_at, refs, error) ||
        !ALLOCATE_ZEROED(self->remote_height, self->state->remote.ids.count, error))
        return false;
    for (uint32_t at = 0; at < links->count; at++) {
        uint32_t *first = &self->first_link[links->items[at].tail - self->first];
        self->next_link[at] = *first;
        *first = at;
    }
    return true;
}

static void eliminator_close(Eliminator *self) {
    deallocate(self->first_link);
    deallocate(self->next_link);
    deallocate(self->first_waiter);
    deallocate(self->next_waiter);
    deallocate(self->cursor);
    deallocate(self->gathered_at);
    deallocate(self->remote_height);
    deallocate(self->gathered.items);
    deallocate(self->sorted.items);
}

/* A bag waits only while a further arc follows, since a shortcut takes two. */
static void wait_at_cursor(Eliminator *self, uint32_t bag) {
    const EliminationState *state = self->state;
    uint64_t arc = state->first_arc[bag] + self->cursor[bag - self->first];
    if (arc + 1 >= state->first_arc[bag + 1]) return;
    uint32_t *first = &self->first_waiter[state->head.items[arc]];
    self->next_waiter[bag - self->first] = *first;
    *first = bag;
}

static bool gather_shortcuts(Eliminator *self, BagRef tail, uint32_t via, Error *error) {
    const EliminationState *state = self->state;
    const BagRef *heads = &state->head.items[state->first_arc[via]];
    const Cost *weights = &state->weight.items[state->first_arc[via]];
    uint32_t count = (uint32_t)(state->first_arc[via + 1] - state->first_arc[via]);
    uint32_t to_tail = self->cursor[via - self->first];
    if (!VECTOR_RESERVE(&self->gathered, self->gathered.count + count, error)) return false;
    for (uint32_t to_head = to_tail + 1; to_head < count; to_head++) {
        Cost weight = cost_add(weights[to_tail], weights[to_head]);
        uint32_t *known = &self->gathered_at[heads[to_head]];
        if (*known == NO_INDEX) {
            *known = (uint32_t)self->gathered.count++;
        } else if (weight >= self->gathered.items[*known].weight) {
            continue;
        }
        self->gathered.items[*known] =
            (Link){tail, heads[to_head], weight, {via, to_tail | to_head << 16}};
    }
    return true;
}

static bool gather_from_waiters(Eliminator *self, BagRef tail, Error *error) {
    for (size_t at = 0; at < self->gathered.count; at++)
        self->gathered_at[self->gathered.items[at].head] = NO_INDEX;
    self->gathered.count = 0;
    for (uint32_t via = self->first_waiter[tail], next; via != NO_INDEX; via = next) {
        next = self->next_waiter[via - self->first];
        if (!gather_shortcuts(self, tail, via, error)) return false;
        self->cursor[via - self->first]++;
        wait_at_cursor(self, via);
    }
    self->first_waiter[tail] = NO_INDEX;
    return true;
}

static bool gather_links(Eliminator *self, const Links *links, uint32_t bag, Error *error) {
    for (uint32_t at = self->first_link[bag - self->first]; at != NO_INDEX;
         at = self->next_link[at]) {
        const Link *link = &links->items[at];
        uint32_t *known = &self->gathered_at[link->head];
        if (*known != NO_INDEX) {
            if (!elimination_keep_lighter(self->state, &self->gathered.items[*known], link, true,
                                          error))
                return false;
            continue;
        }
        *known = (uint32_t)self->gathered.count;
        if (!VECTOR_PUSH(&self->gathered, error, *link)) return false;
    }
    return true;
}

static bool send_gathered(Eliminator *self, bool in_core, Error *error) {
    EliminationState *state = self->state;
    for (size_t at = 0; at < self->gathered.count; at++) {
        const Link *link = &self->gathered.items[at];
        LinkMessage message = {
            .tail = bag_id_of(state, link->tail),
            .head = bag_id_of(state, link->head),
            .via = link->route.via == NO_INDEX ? NO_ID : bag_id_of(state, link->route.via),
            .weight = link->weight,
            .detail = link->route.detail};
        if (!elimination_send(state, self->mail, message, in_core, error)) return false;
    }
    return true;
}

static uint64_t key_of(const EliminationState *state, BagRef ref) {
    return elimination_key(state->stages, bag_id_of(state, ref));
}

/* By insertion, since the shortcuts from each waiting bag come in order already. */
static bool sort_gathered(Eliminator *self, Error *error) {
    if (!VECTOR_RESERVE(&self->sorted, self->gathered.count, error)) return false;
    Keyed *sorted = self->sorted.items;
    for (uint32_t item = 0; item < self->gathered.count; item++) {
        Keyed next = {key_of(self->state, self->gathered.items[item].head), item};
        uint32_t at = item;
        for (; at > 0 && sorted[at - 1].key > next.key; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = next;
    }
    return true;
}

static bool make_bag(Eliminator *self, uint32_t bag, Error *error) {
    EliminationState *state = self->state;
    size_t first = state->head.count, count = self->gathered.count;
    if (count == 0) return true;
    if (!sort_gathered(self, error) || !VECTOR_RESERVE(&state->head, first + count, error) ||
        !VECTOR_RESERVE(&state->weight, first + count, error) ||
        !VECTOR_RESERVE(&state->route, first + count, error))
        return false;
    for (size_t at = 0; at < count; at++) {
        const Link *link = &self->gathered.items[self->sorted.items[at].item];
        state->head.items[first + at] = link->head;
        state->weight.items[first + at] = link->weight;
        state->route.items[first + at] = link->route;
    }
    state->head.count = state->weight.count = state->route.count = first + count;
    state->first_arc[bag + 1] = first + count;
    wait_at_cursor(self, bag);
    BagRef parent = state->head.items[first];
    uint32_t *height = parent < state->count ? &state->height[parent]
                                             : &self->remote_height[parent - state->count];
    if (*height <= state->height[bag]) *height = state->height[bag] + 1;
    return true;
}

static bool eliminate_vertex(Eliminator *self, const Links *links, uint32_t bag, uint32_t max_width,
                             Error *error) {
    EliminationState *state = self->state;
    state->first_arc[bag + 1] = state->first_arc[bag];
    state->eliminated = bag + 1;
    if (!gather_from_waiters(self, bag, error) || !gather_links(self, links, bag, error))
        return false;
    if (self->gathered.count > max_width) state->flags[bag] = BAG_IN_CORE;
    return state->flags[bag] & BAG_IN_CORE ? send_gathered(self, true, error)
                                           : make_bag(self, bag, error);
}

static int by_key(const void *left, const void *right) {
    uint64_t a = ((const Keyed *)left)->key, b = ((const Keyed *)right)->key;
    return (a > b) - (a < b);
}

/* Lists the later vertices at which a bag waits or will wait, in elimination order. */
static bool list_later_vertices(Eliminator *self, Error *error) {
    const EliminationState *state = self->state;
    bool *listed = NULL, ok = ALLOCATE_ZEROED(listed, elimination_ref_count(state), error);
    self->sorted.count = 0;
    for (uint32_t bag = self->first; ok && bag < self->end; bag++) {
        for (uint64_t arc = state->first_arc[bag] + self->cursor[bag - self->first];
             ok && arc + 1 < state->first_arc[bag + 1]; arc++) {
            BagRef ref = state->head.items[arc];
            ok = listed[ref] || VECTOR_PUSH(&self->sorted, error, (Keyed){key_of(state, ref), ref});
            listed[ref] = true;
        }
    }
    deallocate(listed);
    if (ok && self->sorted.count)
        qsort(self->sorted.items, self->sorted.count, sizeof *self->sorted.items, by_key);
    return ok;
}

static bool send_cliques(Eliminator *self, Error *error) {
    bool ok = list_later_vertices(self, error);
    for (size_t at = 0; ok && at < self->sorted.count; at++)
        ok = gather_from_waiters(self, self->sorted.items[at].item, error) &&
             send_gathered(self, false, error);
    return ok;
}

/* One message for each parent, since a hub may have millions of children here. */
static bool send_heights(Eliminator *self, Error *error) {
    EliminationState *state = self->state;
    for (size_t at = 0; at < state->remote.ids.count; at++)
        if (self->remote_height[at] &&
            !send_height(self->mail, state->remote.ids.items[at], self->remote_height[at], error))
            return false;
    return true;
}

bool eliminate_stage(EliminationState *state, Mail *mail, uint32_t stage, uint32_t max_width,
                     Error *error) {
    const uint32_t *first = stages_of_shard(state->stages, state->id);
    Eliminator self = {
        .state = state, .mail = mail, .first = first[stage], .end = first[stage + 1]};
    if (self.first == self.end) return true;
    Links *links = &state->links[stage];
    bool ok = eliminator_open(&self, links, error);
    for (uint32_t bag = self.first; ok && bag < self.end; bag++)
        ok = eliminate_vertex(&self, links, bag, max_width, error);
    VECTOR_FREE(links);
    ok = ok && send_heights(&self, error) && send_cliques(&self, error);
    eliminator_close(&self);
    return ok;
}
