#include "src/build/decompose/skeleton_build.h"

/* Testing boundary arcs costs about as much as two nodes, so smaller subtrees have none. */
enum { MIN_NODES_FOR_BOUNDARY = 6 };

typedef struct {
    const EliminationState *state;
    const NodeNumbering *numbering;
    const bool *needed;
    Cost *boundary_weight; /* [bag arcs] the lightest needed arc from the head into the bag's
                              subtree */
    Node *nodes;
    uint32_t *head;
    void *weight;
    uint16_t *position;
    uint32_t width;
    uint64_t arc_count;
} SkeletonBuilder;

static void find_boundary_arcs(SkeletonBuilder *self) {
    const EliminationState *state = self->state;
    for (size_t arc = 0; arc < state->head.count; arc++)
        self->boundary_weight[arc] = self->needed[arc] ? state->weight.items[arc] : COST_INFINITE;
    for (uint32_t bag = 0; bag < state->count; bag++) {
        uint32_t parent = state->flags[bag] ? NO_INDEX : interior_parent(state, bag);
        if (parent == NO_INDEX) continue;
        uint64_t upper = state->first_arc[parent];
        for (uint64_t arc = state->first_arc[bag] + 1; arc < state->first_arc[bag + 1]; arc++) {
            while (state->head.items[upper] != state->head.items[arc])
                upper++;
            self->boundary_weight[upper] =
                cost_min(self->boundary_weight[upper], self->boundary_weight[arc]);
        }
    }
}

/* An only child has nearly its parent's subtree, so its boundary arcs would tell little new. */
static bool has_boundary_arcs(const SkeletonBuilder *self, uint32_t bag) {
    const uint32_t *size = self->numbering->size;
    if (self->state->flags[bag] || !is_interior(self->state, bag) ||
        size[bag] < MIN_NODES_FOR_BOUNDARY)
        return false;
    uint32_t parent = interior_parent(self->state, bag);
    return parent == NO_INDEX || size[parent] > size[bag] + 1 + size[bag] / 16;
}

/* Adds a bag's needed arcs or its boundary arcs. While `head` is NULL it only counts them. */
static uint32_t add_arcs(SkeletonBuilder *self, uint32_t bag, bool boundary) {
    const EliminationState *state = self->state;
    uint64_t first = state->first_arc[bag], before = self->arc_count;
    for (uint64_t arc = first; arc < state->first_arc[bag + 1]; arc++) {
        if (boundary ? self->boundary_weight[arc] == COST_INFINITE : !self->needed[arc]) continue;
        uint64_t at = self->arc_count++;
        if (!self->head) continue;
        self->head[at] = self->numbering->of_ref[state->head.items[arc]];
        self->position[at] = (uint16_t)(arc - first);
        packed_set(self->weight, self->width, at,
                   boundary ? self->boundary_weight[arc] : state->weight.items[arc]);
    }
    return (uint32_t)(self->arc_count - before);
}

static void add_nodes(SkeletonBuilder *self) {
    const NodeNumbering *numbering = self->numbering;
    const NodeRuns *runs = &numbering->runs;
    self->arc_count = 0;
    for (uint32_t node = runs->first_separator; node < runs->count; node++) {
        uint32_t bag = numbering->bag[node - runs->first_separator];
        bool interior = node >= runs->first_interior;
        uint32_t parent = interior ? interior_parent(self->state, bag) : NO_INDEX;
        Node *record = &self->nodes[node - runs->first_separator];
        record->first_arc = (uint32_t)self->arc_count;
        record->counts = add_arcs(self, bag, false);
        if (has_boundary_arcs(self, bag)) record->counts |= add_arcs(self, bag, true) << 16;
        record->parent = parent == NO_INDEX ? NO_INDEX : numbering->of_ref[parent];
        record->end = node + (interior ? numbering->size[bag] : 1);
    }
}

/* Any terminal may be the one that opens the largest cut-out subtree. */
static void measure(const SkeletonBuilder *self, SkeletonSize *size) {
    const NodeRuns *runs = &self->numbering->runs;
    const Node *nodes = self->nodes;
    uint32_t count = runs->count - runs->first_separator, largest = 0, largest_size = 0;
    uint32_t end_of_roots = runs->end_of_roots - runs->first_separator;
    for (uint32_t at = end_of_roots; at < count; at = nodes[at].end - runs->first_separator) {
        uint32_t subtree = nodes[at].end - runs->first_separator - at;
        if (subtree <= largest_size) continue;
        largest = at;
        largest_size = subtree;
    }
    size->nodes = end_of_roots + largest_size;
    for (uint32_t at = 0; at < count; at++)
        if (at < end_of_roots || at - largest < largest_size)
            size->arcs += node_arc_count(&nodes[at]);
}

static bool allocate_arcs(SkeletonBuilder *self, Error *error) {
    if (self->arc_count > UINT32_MAX) return refuse_shard_size(error);
    self->weight = allocate(self->arc_count, self->width, error);
    return self->weight && ALLOCATE(self->position, self->arc_count, error) &&
           ALLOCATE(self->head, self->arc_count, error);
}

bool skeleton_lay_out(EliminationState *state, const NodeNumbering *numbering, const bool *needed,
                      SkeletonSize *size, Error *error) {
    SkeletonBuilder self = {.state = state, .numbering = numbering, .needed = needed};
    size_t count = numbering->runs.count - numbering->runs.first_separator;
    *size = (SkeletonSize){0};
    for (size_t arc = 0; arc < state->head.count; arc++)
        if (needed[arc]) size->heaviest = cost_max(size->heaviest, state->weight.items[arc]);
    self.width = packed_width_for(size->heaviest);
    bool ok = ALLOCATE(self.boundary_weight, state->head.count, error) &&
              ALLOCATE(self.nodes, count, error);
    if (ok) {
        find_boundary_arcs(&self);
        add_nodes(&self);
        ok = allocate_arcs(&self, error);
    }
    if (ok) {
        add_nodes(&self);
        measure(&self, size);
    }
    Shard *shard = state->shard;
    ok = ok && SHARD_ADOPT_RECORDS(shard, "skeleton/nodes", 4, self.nodes, count, error) &&
         SHARD_ADOPT(shard, "skeleton/head", self.head, self.arc_count, error) &&
         SHARD_ADOPT(shard, "skeleton/position", self.position, self.arc_count, error) &&
         SHARD_ADOPT_PACKED(shard, "skeleton/weight", self.width, self.weight, self.arc_count,
                            error);
    deallocate(self.boundary_weight);
    deallocate(self.nodes);
    deallocate(self.head);
    deallocate(self.weight);
    deallocate(self.position);
    return ok;
}
