#include "src/build/decompose/core_build.h"

enum { BUCKETS = 512, LOOKAHEAD = 32, PREFETCH_BYTES = 128, SHRINKING_STEPS = 32 };

typedef struct {
    EliminationState *state;
    const NodeNumbering *numbering;
    Cost lightest_weight;
    uint32_t width;
    uint32_t *first_arc;
    uint16_t *lightest;
    Indices head; /* these three have room for the arcs, and no count */
    Buffer weight;
    VECTOR(Route) route;
    uint32_t *kept_at; /* [core vertices] a position in `kept`, or anything */
    Links kept;
} CoreBuilder;

/* From group_by_tail on, the ends of a link are tails of the core, and no longer references. */
static void write_arc(CoreBuilder *self, uint64_t arc, const Link *link) {
    self->head.items[arc] = link->head;
    packed_set(self->weight.items, self->width, arc, link->weight);
    self->route.items[arc] = link->route;
}

/* The buckets descend, so that the links of the first tails can be cut off the end. */
static uint32_t bucket_of(uint32_t tail, uint32_t shift) {
    return BUCKETS - 1 - (tail >> shift);
}

/* Moves each link to the run of its bucket of tails, in place. `end` has where the runs end. Every
 * swap settles one link. The other waits for a later pass, so that no swap depends on the last. */
static void group_by_bucket(Link *links, uint32_t shift, const uint64_t *end) {
    uint64_t next[BUCKETS] = {0};
    memcpy(next + 1, end, (BUCKETS - 1) * sizeof *next);
    for (bool has_moved = true; has_moved;) {
        has_moved = false;
        for (uint32_t bucket = 0; bucket < BUCKETS; bucket++) {
            has_moved |= next[bucket] < end[bucket];
            for (uint64_t at = next[bucket]; at < end[bucket]; at++) {
                Link link = links[at], *settled = &links[next[bucket_of(link.tail, shift)]++];
                __builtin_prefetch((char *)settled + PREFETCH_BYTES, 1);
                links[at] = *settled;
                *settled = link;
            }
        }
    }
}

/* Renames the ends of the links, and leaves the start of each tail's arcs in first_arc[tail]. */
static void count_arcs(CoreBuilder *self, Links *links) {
    const uint32_t *of_ref = self->numbering->of_ref;
    Link *link = links->items;
    for (size_t at = 0; at < links->count + LOOKAHEAD; at++) {
        if (at + LOOKAHEAD < links->count) {
            __builtin_prefetch(&of_ref[link[at + LOOKAHEAD].tail]);
            __builtin_prefetch(&of_ref[link[at + LOOKAHEAD].head]);
        }
        if (at < links->count) {
            link[at].tail = of_ref[link[at].tail];
            link[at].head = of_ref[link[at].head];
            __builtin_prefetch(&self->first_arc[link[at].tail + 1], 1);
        }
        if (at >= LOOKAHEAD) self->first_arc[link[at - LOOKAHEAD].tail + 1]++;
    }
    for (uint32_t tail = 0; tail < self->numbering->tail_count; tail++)
        self->first_arc[tail + 1] += self->first_arc[tail];
}

static bool reserve_arcs(CoreBuilder *self, uint64_t count, Error *error) {
    return VECTOR_RESERVE(&self->head, count, error) &&
           VECTOR_RESERVE(&self->weight, count * self->width, error) &&
           VECTOR_RESERVE(&self->route, count, error);
}

/* A counting sort. It leaves the end of each tail's arcs in first_arc[tail]. Going bucket by bucket
 * keeps the writes in cache, and lets the links give back their memory as the arcs take theirs. */
static bool group_by_tail(CoreBuilder *self, Links *links, Error *error) {
    uint32_t tails = self->numbering->tail_count, shift = 0;
    uint64_t total = links->count, end[BUCKETS];
    count_arcs(self, links);
    while (tails >> shift >= BUCKETS)
        shift++;
    for (uint64_t bucket = 0; bucket < BUCKETS; bucket++)
        end[bucket] = total - self->first_arc[count_min((BUCKETS - 1 - bucket) << shift, tails)];
    group_by_bucket(links->items, shift, end);
    for (uint32_t bucket = BUCKETS; bucket-- > 0;) {
        links->count = bucket ? end[bucket - 1] : 0;
        if (!reserve_arcs(self, total - links->count, error)) return false;
        for (size_t at = links->count; at < end[bucket]; at++)
            write_arc(self, self->first_arc[links->items[at].tail]++, &links->items[at]);
        if (links->capacity - links->count > total / SHRINKING_STEPS) VECTOR_TRIM(links);
    }
    return true;
}

static bool keep_lighter(CoreBuilder *self, Link *kept, Link rival, Error *error) {
    const BagRef *ref = self->numbering->tail_ref;
    Link winner = {ref[kept->tail], ref[kept->head], kept->weight, kept->route};
    rival.tail = winner.tail;
    rival.head = winner.head;
    bool ascends = bag_id_of(self->state, winner.tail) < bag_id_of(self->state, winner.head);
    if (!elimination_keep_lighter(self->state, &winner, &rival, ascends, error)) return false;
    kept->weight = winner.weight;
    kept->route = winner.route;
    return true;
}

/* Input edges are distinct already, so only a tail with shortcuts can have parallel arcs. */
static bool keep_distinct(CoreBuilder *self, uint32_t tail, uint64_t first, uint64_t end,
                          Error *error) {
    bool has_shortcuts = false;
    self->kept.count = 0;
    if (!VECTOR_RESERVE(&self->kept, end - first, error)) return false;
    for (uint64_t arc = first; arc < end; arc++)
        has_shortcuts |= self->route.items[arc].via != NO_INDEX;
    for (uint64_t arc = first; arc < end; arc++) {
        if (has_shortcuts && arc + LOOKAHEAD < end)
            __builtin_prefetch(&self->kept_at[self->head.items[arc + LOOKAHEAD]]);
        Link link = {tail, self->head.items[arc], packed_get(self->weight.items, self->width, arc),
                     self->route.items[arc]};
        uint32_t *at = &self->kept_at[self->head.items[arc]];
        if (has_shortcuts && *at < self->kept.count && self->kept.items[*at].head == link.head) {
            if (!keep_lighter(self, &self->kept.items[*at], link, error)) return false;
            continue;
        }
        if (has_shortcuts) *at = (uint32_t)self->kept.count;
        self->kept.items[self->kept.count++] = link;
    }
    return true;
}

static int by_weight(const void *left, const void *right) {
    const Link *a = left, *b = right;
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    return (a->head > b->head) - (a->head < b->head);
}

/* Writes the lightest arcs as they come, and sorts only the rest. Returns the next free arc. */
static uint64_t write_by_weight(CoreBuilder *self, uint32_t tail, uint64_t arc) {
    size_t heavier = 0;
    Link *links = self->kept.items;
    for (size_t at = 0; at < self->kept.count; at++) {
        if (links[at].weight == self->lightest_weight) {
            write_arc(self, arc++, &links[at]);
        } else {
            links[heavier++] = links[at];
        }
    }
    self->lightest[tail] = (uint16_t)count_min(self->kept.count - heavier, UINT16_MAX);
    if (heavier > 1) qsort(links, heavier, sizeof *links, by_weight);
    for (size_t at = 0; at < heavier; at++)
        write_arc(self, arc++, &links[at]);
    return arc;
}

static bool tidy_tails(CoreBuilder *self, Error *error) {
    uint64_t first = 0, written = 0;
    for (uint32_t tail = 0; tail < self->numbering->tail_count; tail++) {
        uint64_t end = self->first_arc[tail];
        if (!keep_distinct(self, tail, first, end, error)) return false;
        self->first_arc[tail] = (uint32_t)written;
        written = write_by_weight(self, tail, written);
        first = end;
    }
    self->first_arc[self->numbering->tail_count] = (uint32_t)written;
    return true;
}

static bool store(CoreBuilder *self, uint64_t arcs, Error *error) {
    Shard *shard = self->state->shard;
    size_t tails = self->numbering->tail_count;
    uint32_t *count = NULL;
    if (!ALLOCATE(count, 1, error)) return false;
    *count = self->numbering->runs.first_ghost;
    return SHARD_ADOPT(shard, "core/count", count, 1, error) &&
           SHARD_ADOPT(shard, "core/first_arc", self->first_arc, tails + 1, error) &&
           SHARD_ADOPT(shard, "core/lightest", self->lightest, tails, error) &&
           SHARD_ADOPT(shard, "core/head", self->head.items, arcs, error) &&
           SHARD_ADOPT_PACKED(shard, "core/weight", self->width, self->weight.items, arcs, error) &&
           SHARD_ADOPT_RECORDS(shard, "core/route", 4, self->route.items, arcs, error);
}

bool core_build(EliminationState *state, const NodeNumbering *numbering, CoreWeights weights,
                uint64_t *arcs, Error *error) {
    Links *links = elimination_core_links(state);
    if (links->count > UINT32_MAX) return refuse_shard_size(error);
    CoreBuilder self = {.state = state,
                        .numbering = numbering,
                        .lightest_weight = weights.lightest,
                        .width = packed_width_for(weights.heaviest)};
    bool ok = ALLOCATE_ZEROED(self.first_arc, (size_t)numbering->tail_count + 1, error) &&
              group_by_tail(&self, links, error);
    VECTOR_FREE(links);
    ok = ok && ALLOCATE(self.lightest, numbering->tail_count, error) &&
         ALLOCATE_ZEROED(self.kept_at, numbering->runs.first_ghost, error) &&
         tidy_tails(&self, error);
    *arcs = ok ? self.first_arc[numbering->tail_count] : 0;
    ok = ok && store(&self, *arcs, error);
    deallocate(self.first_arc);
    deallocate(self.lightest);
    deallocate(self.head.items);
    deallocate(self.weight.items);
    deallocate(self.route.items);
    deallocate(self.kept_at);
    deallocate(self.kept.items);
    return ok;
}
