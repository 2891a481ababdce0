#include "src/plan/reduced.h"

#include "src/base/bits.h"
#include "src/index/core.h"
#include "src/index/skeleton.h"

typedef struct {
    const Bags *bags;
    Skeleton skeleton;
    uint64_t *is_kept; /* a bit for each interior node */
    Indices nodes;
    Buffer *pieces;
} Reducer;

static bool is_kept(const Reducer *self, uint32_t node) {
    return node < self->skeleton.runs.first_interior || has_bit(self->is_kept, node);
}

static bool keep_run(Reducer *self, uint32_t first, uint32_t end, Error *error) {
    for (uint32_t node = first; node < end; node++) {
        set_bit(self->is_kept, node);
        if (!skeleton_check(&self->skeleton, node, error) ||
            !VECTOR_PUSH(&self->nodes, error, node))
            return false;
    }
    return true;
}

static bool find_node(const Reducer *self, uint32_t bag, uint32_t *node, Error *error) {
    if (!GUARD(self->skeleton.guard, &self->skeleton.node_of_bag[bag], 1, error)) return false;
    *node = self->skeleton.node_of_bag[bag];
    return true;
}

/* Keeps each cut-out subtree on the way up, whole. Its root is the node that lies outside its
 * parent's run. */
static bool keep_above(Reducer *self, uint32_t node, Error *error) {
    const Skeleton *skeleton = &self->skeleton;
    for (uint32_t parent; node != NO_INDEX && !is_kept(self, node); node = parent) {
        if (!skeleton_check(skeleton, node, error)) return false;
        parent = skeleton_node(skeleton, node)->parent;
        if (parent != NO_INDEX && !skeleton_check(skeleton, parent, error)) return false;
        bool is_cut = parent == NO_INDEX || node >= skeleton_node(skeleton, parent)->end;
        if (is_cut && !keep_run(self, node, skeleton_node(skeleton, node)->end, error))
            return false;
    }
    return true;
}

static bool add_piece(Reducer *self, Piece piece, Error *error) {
    Piece *room = buffer_extend(self->pieces, sizeof piece, error);
    if (room) *room = piece;
    return room != NULL;
}

/* A shortcut through a vertex that is kept is the sum of two shorter distances. */
static bool list_arcs_of_node(Reducer *self, uint32_t node, Error *error) {
    const Skeleton *skeleton = &self->skeleton;
    const Bags *bags = self->bags;
    const Node *record = skeleton_node(skeleton, node);
    uint32_t bag = skeleton->bag[node - skeleton->runs.first_separator];
    if (!bags_check(bags, bag, error)) return false;
    for (uint32_t at = 0; at < node_arc_count(record); at++) {
        uint64_t arc = bags->first_arc[bag] + skeleton->position[record->first_arc + at];
        Route route = bags->route[arc];
        uint32_t via = NO_INDEX;
        if (route.via < bags->count && !find_node(self, route.via, &via, error)) return false;
        if (via != NO_INDEX && is_kept(self, via)) continue;
        if (!add_piece(self,
                       piece_of_arc(bags, bags_id(bags, bag), bags_id(bags, bags->head[arc]),
                                    bags->weight[arc], route),
                       error))
            return false;
    }
    return true;
}

static bool list_core(Reducer *self, const Shard *shard, Error *error) {
    const Bags *bags = self->bags;
    Core core;
    if (!core_view(&core, shard, error) || !GUARD(core.guard, core.ref, core.count, error))
        return false;
    for (uint32_t tail = 0; tail < core.tail_count; tail++) {
        BagId from = core_id(&core, bags, tail, error);
        if (from == NO_ID || !core_check(&core, tail, error)) return false;
        for (uint64_t arc = core.first_arc[tail]; arc < core.first_arc[tail + 1]; arc++) {
            BagId to = bags_id(bags, core.ref[core.head[arc]]);
            if (from > to) continue;
            if (!GUARD(core.guard, &core.route[arc], 1, error) ||
                !bags_check_ref(bags, core.route[arc].via, error) ||
                !add_piece(
                    self,
                    piece_of_arc(bags, from, to, packed_at(core.weight, arc), core.route[arc]),
                    error))
                return false;
        }
    }
    return true;
}

bool reduced_graph_list(const Shard *shard, const Bags *bags, const Groups *groups, Buffer *pieces,
                        Error *error) {
    Reducer self = {.bags = bags, .pieces = pieces};
    const NodeRuns *runs = &self.skeleton.runs;
    bool ok = skeleton_view(&self.skeleton, shard, error) &&
              ALLOCATE_ZEROED(self.is_kept, runs->count / 64 + 1, error) &&
              keep_run(&self, runs->first_separator, runs->end_of_roots, error);
    for (size_t at = 0; ok && groups->count > 0 && at < groups->first[groups->count]; at++) {
        uint32_t node = NO_INDEX;
        if (id_shard(groups->members[at]) != shard->id) continue;
        ok = find_node(&self, id_index(groups->members[at]), &node, error) &&
             keep_above(&self, node, error);
    }
    for (size_t at = 0; ok && at < self.nodes.count; at++)
        ok = list_arcs_of_node(&self, self.nodes.items[at], error);
    ok = ok && list_core(&self, shard, error);
    deallocate(self.is_kept);
    deallocate(self.nodes.items);
    return ok;
}
