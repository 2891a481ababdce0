#include "src/sharded/alternatives/candidates.h"

#include "src/base/bits.h"

#include <string.h>

static uint32_t end_of_bags(const Bags *bags) {
    return bags->stage_first[bags->stage_count - 1];
}

static bool guard_bags(ShardCandidates *shard, Error *error) {
    const Bags *bags = shard->search->bags;
    uint32_t end = end_of_bags(bags), most = 0;
    if (shard->most_arcs != NO_INDEX) return true;
    if (!GUARD(bags->guard, bags->first_arc, (size_t)end + 1, error)) return false;
    for (uint32_t bag = 0; bag < end; bag++)
        most = bags_arc_count(bags, bag) > most ? bags_arc_count(bags, bag) : most;
    shard->most_arcs = most;
    return GUARD(bags->guard, bags->head, bags->first_arc[end], error) &&
           GUARD(bags->guard, bags->remote, bags->remote_count, error);
}

bool candidates_open(Candidates *candidates, const Rounds *rounds, Error *error) {
    *candidates = (Candidates){.rounds = rounds};
    bool ok = ALLOCATE_ZEROED(candidates->shards, rounds->search_count, error);
    for (uint32_t local = 0; ok && local < rounds->search_count; local++) {
        ShardCandidates *shard = &candidates->shards[local];
        shard->search = &rounds->searches[local];
        shard->most_arcs = NO_INDEX;
        ok = ALLOCATE_ZEROED(shard->has_bag, shard->search->bags->count / 64 + 1, error) &&
             ALLOCATE_ZEROED(shard->has_core_node, shard->search->core.count / 64 + 1, error);
    }
    return ok;
}

void candidates_close(Candidates *candidates) {
    for (uint32_t local = 0; candidates->shards && local < candidates->rounds->search_count;
         local++) {
        ShardCandidates *shard = &candidates->shards[local];
        deallocate(shard->has_bag);
        deallocate(shard->has_core_node);
        VECTOR_FREE(&shard->core_nodes);
        VECTOR_FREE(&shard->core_edges);
    }
    deallocate(candidates->shards);
    VECTOR_FREE(&candidates->news);

    VECTOR_FREE(&candidates->exits);
    id_map_free(&candidates->marked);
    id_map_free(&candidates->exit_number);
}

/* `to` is NO_ID for a shortcut. */
static bool edge_of_arc(const Search *search, uint32_t tail, uint32_t arc, InputEdge *edge,
                        Error *error) {
    const Core *core = &search->core;
    *edge = (InputEdge){core_id(core, search->bags, tail, error), NO_ID, 0, 0};
    if (edge->from == NO_ID || !GUARD(core->guard, &core->route[arc], 1, error)) return false;
    if (core->route[arc].via != NO_INDEX) return true;
    *edge = (InputEdge){edge->from, core_id(core, search->bags, core->head[arc], error),
                        packed_at(core->weight, arc), core->route[arc].detail};
    return edge->to != NO_ID;
}

bool candidates_add_arc(Candidates *candidates, uint32_t local, uint32_t tail, uint32_t arc,
                        Error *error) {
    InputEdge edge;
    return edge_of_arc(candidates->shards[local].search, tail, arc, &edge, error) &&
           (edge.to == NO_ID || VECTOR_PUSH(&candidates->shards[local].core_edges, error, edge));
}

bool candidates_mark(Candidates *candidates, uint32_t local, uint32_t node, Error *error) {
    ShardCandidates *shard = &candidates->shards[local];
    BagId bag = search_bag_of_node(shard->search, node, error);
    if (bag == NO_ID) return false;
    if (has_bit(shard->has_bag, id_index(bag))) return true;
    set_bit(shard->has_bag, id_index(bag));
    if (node < shard->search->core.count) {
        set_bit(shard->has_core_node, node);
        if (!VECTOR_PUSH(&shard->core_nodes, error, node)) return false;
    }
    return VECTOR_PUSH(&candidates->news, error, bag);
}

static bool share_marks(Candidates *candidates, Error *error) {
    Buffer all = {0};
    uint32_t number;
    bool ok = team_gather(candidates->rounds->context->team, candidates->news.items,
                          candidates->news.count * sizeof(BagId), &all, error);
    for (size_t at = 0; ok && at < all.count / sizeof(BagId); at++)
        ok = id_map_number(&candidates->marked, ((const BagId *)all.items)[at], &number, error);
    candidates->news.count = 0;
    VECTOR_FREE(&all);
    return ok;
}

enum { FILTER_BITS = 1 << 18 };

/* One shard's pass. */
typedef struct {
    Candidates *candidates;
    ShardCandidates *shard;
    const Bags *bags;
    EdgeVisitor visit;
    void *context;
    Error *error;
    /* A bit for the low end of each candidate's BagRef. Unlike `has_bag`, it stays in the cache. */
    uint64_t *filter;
} Pass;

static bool has_id(const Pass *pass, BagId id) {
    return id_shard(id) == pass->bags->shard
               ? has_bit(pass->shard->has_bag, id_index(id))
               : id_map_get(&pass->candidates->marked, id) != NO_INDEX;
}

static bool has_ref(const Pass *pass, BagRef ref) {
    return ref < pass->bags->count ? has_bit(pass->shard->has_bag, ref)
                                   : has_id(pass, bags_id(pass->bags, ref));
}

static bool add_exit(const Pass *pass, BagId id) {
    Candidates *candidates = pass->candidates;
    uint32_t number;
    if (!candidates->wants_exits) return true;
    return id_map_number(&candidates->exit_number, id, &number, pass->error) &&
           (number < candidates->exits.count || VECTOR_PUSH(&candidates->exits, pass->error, id));
}

static bool find_links(const Pass *pass, uint32_t bag, bool *has_links) {
    const Search *search = pass->shard->search;
    uint32_t node = search_node_of_bag(search, bag, pass->error);
    *has_links = node != NO_INDEX &&
                 (links_find(search->tables[0], node) || links_find(search->tables[1], node));
    return node != NO_INDEX;
}

static bool visit_own_arcs(const Pass *pass, uint32_t bag) {
    const Bags *bags = pass->bags;
    bool ok = bags_check(bags, bag, pass->error);
    for (uint64_t arc = bags->first_arc[bag]; ok && arc < bags->first_arc[bag + 1]; arc++) {
        InputEdge edge = {bags_id(bags, bag), bags_id(bags, bags->head[arc]), bags->weight[arc],
                          bags->route[arc].detail};
        if (!has_ref(pass, bags->head[arc]))
            ok = add_exit(pass, edge.from);
        else if (bags->route[arc].via == NO_INDEX)
            ok = pass->visit(pass->context, &edge, pass->error);
    }
    return ok;
}

/* With avoided vertices,
 * growth has links at some bags whose trees it does not see. A bag of one arc and no links is a
 * dead end. */
static bool decide_bag(const Pass *pass, uint32_t bag) {
    const Bags *bags = pass->bags;
    uint32_t above = 0;
    for (uint64_t arc = bags->first_arc[bag]; arc < bags->first_arc[bag + 1]; arc++)
        above += has_ref(pass, bags->head[arc]);
    if (above < (pass->candidates->wants_exits ? 1U : 2U) || has_bit(pass->shard->has_bag, bag))
        return true;
    bool has_links;
    if (!find_links(pass, bag, &has_links)) return false;
    bool is_unseen = !has_links || pass->candidates->rounds->query->avoided_count > 0;
    if (above > 1 && is_unseen && bag < bags->stage_first[1]) {
        set_bit(pass->shard->has_bag, bag);
        set_bit(pass->filter, bag % FILTER_BITS);
        return true;
    }
    if (bags_arc_count(bags, bag) == 1 && !has_links) return true;
    for (uint64_t arc = bags->first_arc[bag]; arc < bags->first_arc[bag + 1]; arc++)
        if (has_ref(pass, bags->head[arc]) && !add_exit(pass, bags_id(bags, bags->head[arc])))
            return false;
    return true;
}

static void fill_filter(const Pass *pass) {
    const Bags *bags = pass->bags;
    memset(pass->filter, 0, FILTER_BITS / 8);
    for (uint32_t word = 0; word <= bags->count / 64; word++)
        pass->filter[word % (FILTER_BITS / 64)] |= pass->shard->has_bag[word];
    for (uint32_t ref = bags->count; ref < bags->count + bags->remote_count; ref++)
        if (has_ref(pass, ref)) set_bit(pass->filter, ref % FILTER_BITS);
}

/* The bag of an arc, which is `bag` or an earlier one. */
static uint32_t bag_of_arc(const Bags *bags, uint32_t bag, uint64_t arc) {
    for (uint32_t stride = 64; bag >= stride && bags->first_arc[bag - stride] > arc;)
        bag -= stride;
    while (bags->first_arc[bag] > arc)
        bag--;
    return bag;
}

/* Runs through the arcs, and looks at a bag only where two of them that are near enough to be its
 * own pass the filter. For exits, one is enough. */
static bool pass_down_the_bags(const Pass *pass) {
    if (!guard_bags(pass->shard, pass->error)) return false;
    fill_filter(pass);
    const Bags *bags = pass->bags;
    const BagRef *heads = bags->head;
    const uint64_t *filter = pass->filter;
    uint32_t bag = end_of_bags(bags);
    uint64_t near = pass->candidates->wants_exits ? UINT64_MAX : pass->shard->most_arcs;
    for (uint64_t arc = bags->first_arc[bag], previous = arc; arc-- > 0;) {
        if (!has_bit(filter, heads[arc] % FILTER_BITS)) continue;
        if (previous - arc < near) {
            bag = bag_of_arc(bags, bag, arc);
            if (previous < bags->first_arc[bag + 1] || pass->candidates->wants_exits) {
                if (!decide_bag(pass, bag)) return false;
                arc = bags->first_arc[bag];
            }
        }
        previous = arc;
    }
    return true;
}

static bool visit_bag_arcs(const Pass *pass) {
    uint32_t end = end_of_bags(pass->bags);
    for (uint32_t word = 0; word <= end / 64; word++)
        for (uint64_t rest = pass->shard->has_bag[word]; rest; rest &= rest - 1) {
            uint32_t bag = 64 * word + (uint32_t)__builtin_ctzll(rest);
            if (bag < end && !visit_own_arcs(pass, bag)) return false;
        }
    return true;
}

/* No covered tree needs more edges than the labels have shown. But those between candidates often
 * make further trees, so they are taken where that costs no scan of a hub. */
static bool visit_core_arcs(const Pass *pass, uint32_t node) {
    enum { MOST_ARCS = 2048 };
    const Search *search = pass->shard->search;
    const Core *core = &search->core;
    BagId id = core_id(core, pass->bags, node, pass->error);
    if (id == NO_ID || !add_exit(pass, id) ||
        !GUARD(core->guard, &core->first_arc[node], 2, pass->error))
        return false;
    if (core->first_arc[node + 1] - core->first_arc[node] > MOST_ARCS) return true;
    bool ok = core_check(core, node, pass->error);
    for (uint32_t arc = core->first_arc[node]; ok && arc < core->first_arc[node + 1]; arc++) {
        InputEdge edge;
        if (has_bit(pass->shard->has_core_node, core->head[arc]))
            ok = edge_of_arc(search, node, arc, &edge, pass->error) &&
                 (edge.to == NO_ID || pass->visit(pass->context, &edge, pass->error));
    }
    return ok;
}

static bool visit_displaced(const Pass *pass) {
    const Bags *bags = pass->bags;
    bool ok = GUARD(bags->guard, bags->displaced, bags->displaced_count, pass->error);
    for (uint64_t at = 0; ok && at < bags->displaced_count; at++) {
        const DisplacedEdge *displaced = &bags->displaced[at];
        InputEdge edge = {displaced->from, displaced->to, displaced->weight,
                          (EdgeTag)displaced->tag};
        if (has_id(pass, edge.from) && has_id(pass, edge.to))
            ok = pass->visit(pass->context, &edge, pass->error);
    }
    return ok;
}

bool candidates_visit_edges(Candidates *candidates, EdgeVisitor visit, void *context,
                            Error *error) {
    uint64_t *filter = NULL;
    bool ok = share_marks(candidates, error) && ALLOCATE(filter, FILTER_BITS / 64, error);
    candidates->exits.count = 0;
    id_map_clear(&candidates->exit_number);
    for (uint32_t local = 0; ok && local < candidates->rounds->search_count; local++) {
        ShardCandidates *shard = &candidates->shards[local];
        Pass pass = {candidates, shard, shard->search->bags, visit, context, error, filter};
        ok = (candidates->is_quick || (pass_down_the_bags(&pass) && visit_displaced(&pass))) &&
             visit_bag_arcs(&pass);
        for (size_t at = 0; ok && at < shard->core_nodes.count; at++)
            ok = visit_core_arcs(&pass, shard->core_nodes.items[at]);
        for (size_t at = 0; ok && at < shard->core_edges.count; at++)
            ok = visit(context, &shard->core_edges.items[at], error);
    }
    deallocate(filter);
    return ok;
}
