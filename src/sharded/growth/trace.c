#include "src/sharded/growth/trace.h"

/* A label that is yet to be explained: by its bag, or where that is NO_INDEX, by its origin. With
 * an empty subset it is an arc to unpack, whose position in the bag is `origin`. */
typedef struct {
    Subset subset;
    uint32_t bag, origin;
} TraceStep;

typedef struct {
    Subset subset;
    uint32_t node;
} OpenLabel;

typedef struct {
    Search *search;
    Unpacker *unpacker;
    VECTOR(OpenLabel) open; /* in this shard */
    Error *error;
} Tracer;

static bool post_to_owner(Tracer *tracer, BagId bag, Subset subset) {
    TraceStep step = {subset, id_index(bag), NO_INDEX};
    return bag != NO_ID &&
           mail_post(tracer->search->mail, id_shard(bag), &step, sizeof step, tracer->error);
}

static uint32_t tail_of_arc(const Core *core, uint32_t arc, Error *error) {
    uint32_t low = 0, high = core->tail_count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (!GUARD(core->guard, &core->first_arc[middle], 1, error)) return NO_INDEX;
        *(core->first_arc[middle] <= arc ? &low : &high) = middle;
    }
    return low;
}

static bool follow_core_arc(Tracer *tracer, uint32_t arc, Subset subset) {
    const Core *core = &tracer->search->core;
    const Bags *bags = tracer->search->bags;
    Error *error = tracer->error;
    __builtin_prefetch(&core->route[arc]);
    uint32_t tail = tail_of_arc(core, arc, error);
    if (tail == NO_INDEX || !GUARD(core->guard, &core->route[arc], 1, error) ||
        !bags_check_ref(bags, core->route[arc].via, error))
        return false;
    BagId from = core_id(core, bags, tail, error), to = core_id(core, bags, core->head[arc], error);
    if (from == NO_ID || to == NO_ID) return false;
    Piece piece = piece_of_arc(bags, from, to, packed_at(core->weight, arc), core->route[arc]);
    return unpack_piece(tracer->unpacker, &piece, error) &&
           (tail < core->count ? VECTOR_PUSH(&tracer->open, error, (OpenLabel){subset, tail})
                               : post_to_owner(tracer, from, subset));
}

static bool unpack_link(Tracer *tracer, const Link *link) {
    const Search *search = tracer->search;
    if (link->node == NO_INDEX)
        return unpack_edge(tracer->unpacker,
                           &search->link_source.detours->displaced.items[link->position],
                           tracer->error);
    BagId bag = search_bag_of_node(search, link->node, tracer->error);
    return bag != NO_ID && unpack_arc(tracer->unpacker, bag, link->position, tracer->error);
}

static bool follow_link(Tracer *tracer, const Link *link, Subset subset) {
    const Search *search = tracer->search;
    Error *error = tracer->error;
    if (!unpack_link(tracer, link)) return false;
    return search_is_ghost(search, link->tail)
               ? post_to_owner(tracer, search_bag_of_node(search, link->tail, error), subset)
               : VECTOR_PUSH(&tracer->open, error, (OpenLabel){subset, link->tail});
}

static bool follow_origin(Tracer *tracer, uint32_t origin, Subset subset) {
    const Search *search = tracer->search;
    if (origin < search->core_arc_count) return follow_core_arc(tracer, origin, subset);
    for (int table = 0; table < 2; table++) {
        uint64_t at = origin - search_first_origin(search, table);
        if (at < search->tables[table]->links.count)
            return follow_link(tracer, &search->tables[table]->links.items[at], subset);
    }
    const LabelLetter *letter = &search->arrivals.items[origin - search_first_origin(search, 2)];
    TraceStep step = {subset, NO_INDEX, letter->origin};
    return mail_post(search->mail, letter->shard, &step, sizeof step, tracer->error);
}

/* Labels only fall, so the parts of a merge still add up to no more than it. */
static bool explain(Tracer *tracer, OpenLabel label) {
    const Labels *labels = &tracer->search->labels;
    uint32_t vertex = labels_find(labels, label.node);
    Cost cost = labels_cost(labels, vertex, label.subset);
    Subset upper = label.subset & (label.subset - 1);
    if (cost == 0) return true;
    for (Subset part = upper; part; part = (part - 1) & upper) {
        Subset rest = label.subset ^ part;
        Cost first = labels_cost(labels, vertex, part);
        if (first <= cost && first + labels_cost(labels, vertex, rest) <= cost)
            return VECTOR_PUSH(&tracer->open, tracer->error, (OpenLabel){part, label.node}) &&
                   VECTOR_PUSH(&tracer->open, tracer->error, (OpenLabel){rest, label.node});
    }
    return follow_origin(tracer, labels_origin(labels, vertex, label.subset), label.subset);
}

static bool take_step(Tracer *tracer, TraceStep step) {
    if (step.subset == 0)
        return unpack_arc(tracer->unpacker, id_make(tracer->search->bags->shard, step.bag),
                          step.origin, tracer->error);
    if (step.bag == NO_INDEX) {
        if (!follow_origin(tracer, step.origin, step.subset)) return false;
    } else {
        uint32_t node = search_node_of_bag(tracer->search, step.bag, tracer->error);
        if (node == NO_INDEX ||
            !VECTOR_PUSH(&tracer->open, tracer->error, (OpenLabel){step.subset, node}))
            return false;
    }
    while (tracer->open.count)
        if (!explain(tracer, tracer->open.items[--tracer->open.count])) return false;
    return true;
}

/* Of the shards' cheapest labels of a subset, that at the least bag is the root. */
static bool find_root(const Search *searches, const QueryContext *context, Subset subset,
                      BagId *root, Error *error) {
    *root = NO_ID;
    for (const Search *search = searches; search < searches + context->index->range.count;
         search++) {
        FoundTree found = search->found.items[subset];
        if (*root != NO_ID || found.cost > search->bounds->found[subset]) continue;
        *root = search_bag_of_node(search, search->labels.vertices.items[found.vertex].node, error);
        if (*root == NO_ID) return false;
    }
    return team_min(context->team, root, 1, error);
}

/* Arcs are unpacked in the same rounds as labels are explained. */
static bool post_arcs(Unpacker *unpacker, Error *error) {
    if (!unpack_locally(unpacker, error)) return false;
    for (size_t at = 0; at < unpacker->elsewhere.count; at++) {
        const RemoteArc *remote = &unpacker->elsewhere.items[at];
        TraceStep step = {0, remote->arc.bag, remote->arc.position};
        if (!mail_post(unpacker->mail, remote->shard, &step, sizeof step, error)) return false;
    }
    unpacker->elsewhere.count = 0;
    return true;
}

static bool start_at_root(Tracer *tracer, Search *searches, BagId root, Subset subset) {
    ShardRange own = tracer->unpacker->mail->shards;
    if (!range_has_shard(own, id_shard(root))) return true;
    tracer->search = &searches[id_shard(root) - own.first];
    return take_step(tracer, (TraceStep){subset, id_index(root), NO_INDEX});
}

static bool follow_all(Tracer *tracer, Search *searches, Mail *mail) {
    do {
        if (!post_arcs(tracer->unpacker, tracer->error) || !mail_deliver(mail, tracer->error))
            return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const TraceStep *steps = mail_records(mail, local, sizeof *steps, &count);
            tracer->search = &searches[local];
            for (size_t at = 0; at < count; at++)
                if (!take_step(tracer, steps[at])) return false;
        }
    } while (mail->delivered > 0);
    return true;
}

bool trace_labels(Search *searches, const QueryContext *context, const Subset *subsets,
                  uint32_t count, Tree *tree, Error *error) {
    Tracer tracer = {.search = searches, .unpacker = context->unpacker, .error = error};
    bool ok = true;
    tree->root = NO_ID;
    tree->other_roots.count = 0;
    for (uint32_t at = 0; ok && at < count; at++) {
        BagId root = NO_ID;
        ok = find_root(searches, context, subsets[at], &root, error) &&
             (at == 0 || VECTOR_PUSH(&tree->other_roots, error, root)) &&
             start_at_root(&tracer, searches, root, subsets[at]);
        if (at == 0) tree->root = root;
    }
    ok = ok && follow_all(&tracer, searches, context->mail) &&
         unpack_share_edges(context->unpacker, tree, error);
    VECTOR_FREE(&tracer.open);
    tree->cost = 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        tree->cost = cost_add(tree->cost, tree->edges.items[at].weight);
    return ok;
}
