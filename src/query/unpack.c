#include "src/query/unpack.h"

bool unpacker_open(Unpacker *unpacker, Mail *mail, const Bags *bags, Error *error) {
    *unpacker = (Unpacker){.mail = mail, .bags = bags};
    return ALLOCATE_ZEROED(unpacker->pending, mail->shards.count, error);
}

void unpacker_close(Unpacker *unpacker) {
    for (uint32_t local = 0; unpacker->pending && local < unpacker->mail->shards.count; local++)
        deallocate(unpacker->pending[local].items);
    deallocate(unpacker->pending);
    deallocate(unpacker->elsewhere.items);
    deallocate(unpacker->chains.items);
    deallocate(unpacker->edges.items);
    deallocate(unpacker->gathered.items);
    *unpacker = (Unpacker){0};
}

#define TOUCH(vector, total, error)                                                                \
    (VECTOR_RESERVE((vector), (total), (error)) &&                                                 \
     memset((vector)->items, 0, (total) * sizeof *(vector)->items))

bool unpacker_warm(Unpacker *unpacker, Tree *tree, Error *error) {
    enum { EDGES = 4096 };
    size_t arcs_a_shard = 2 * (size_t)EDGES / count_max(unpacker->mail->shards.count, 1) + 1;
    bool ok = TOUCH(&unpacker->chains, EDGES, error) && TOUCH(&unpacker->edges, EDGES, error) &&
              TOUCH(&tree->edges, EDGES, error);
    for (uint32_t local = 0; ok && local < unpacker->mail->shards.count; local++)
        ok = TOUCH(&unpacker->pending[local], arcs_a_shard, error);
    return ok;
}

void unpacker_clear(Unpacker *unpacker) {
    for (uint32_t local = 0; local < unpacker->mail->shards.count; local++)
        unpacker->pending[local].count = 0;
    unpacker->elsewhere.count = unpacker->chains.count = unpacker->edges.count = 0;
}

bool unpack_arc(Unpacker *unpacker, BagId bag, uint32_t position, Error *error) {
    ShardRange own = unpacker->mail->shards;
    BagArc arc = {id_index(bag), position};
    if (range_has_shard(own, id_shard(bag)))
        return VECTOR_PUSH(&unpacker->pending[id_shard(bag) - own.first], error, arc);
    return VECTOR_PUSH(&unpacker->elsewhere, error, (RemoteArc){id_shard(bag), arc});
}

bool unpack_edge(Unpacker *unpacker, const InputEdge *edge, Error *error) {
    return VECTOR_PUSH(&unpacker->edges, error, *edge);
}

bool unpack_piece(Unpacker *unpacker, const Piece *piece, Error *error) {
    if (piece->via == NO_ID)
        return unpack_edge(
            unpacker, &(InputEdge){piece->from, piece->to, piece->weight, piece->detail}, error);
    return unpack_arc(unpacker, piece->via, piece->detail & UINT16_MAX, error) &&
           unpack_arc(unpacker, piece->via, piece->detail >> 16, error);
}

static bool check_arc(const Bags *bags, BagArc arc, Error *error) {
    if (!bags_check_blocks(bags, arc.bag, error)) return false;
    BagRef via = bags->route[bags->first_arc[arc.bag] + arc.position].via;
    return via >= bags->count || GUARD(bags->guard, &bags->chain[via], 1, error);
}

/* Breadth first, so that the loads for one arc need not wait for those of the arc before. Every
 * outcome is written and one is kept, since no predictor can tell edges from shortcuts. */
static bool expand_run(Unpacker *unpacker, uint32_t local, size_t first, size_t end, Error *error) {
    static const Chain no_chain = {0, 0};
    const Bags *bags = &unpacker->bags[local];
    BagArcs *pending = &unpacker->pending[local];
    if (!VECTOR_RESERVE(pending, end + 2 * (end - first), error) ||
        !VECTOR_RESERVE(&unpacker->chains, unpacker->chains.count + end - first, error) ||
        !VECTOR_RESERVE(&unpacker->edges, unpacker->edges.count + end - first, error))
        return false;
    BagArc *queue = pending->items, *queued = queue + end;
    Chain *chain = unpacker->chains.items + unpacker->chains.count;
    InputEdge *edge = unpacker->edges.items + unpacker->edges.count;
    for (size_t at = first; !guard_is_done(bags->guard) && at < end; at++)
        if (!check_arc(bags, queue[at], error)) return false;
    const uint64_t cached_arc = bags->first_arc[queue[0].bag] + queue[0].position;
    for (size_t at = first; at < end; at++)
        __builtin_prefetch(&bags->route[bags->first_arc[queue[at].bag] + queue[at].position]);
    for (size_t at = first; at < end; at++) {
        uint32_t bag = queue[at].bag;
        uint64_t arc = bags->first_arc[bag] + queue[at].position;
        Route route = bags->route[arc];
        bool is_own = route.via < bags->count;
        Chain through = *chain = *(is_own ? &bags->chain[route.via] : &no_chain);
        __builtin_prefetch(&bags->first_arc[is_own ? route.via : bag]);
        queued[0] = (BagArc){route.via, route.detail & UINT16_MAX};
        queued[1] = (BagArc){route.via, route.detail >> 16};
        /* Only an edge needs its head and weight; a shortcut reads those of a cached arc. */
        arc = route.via == NO_INDEX ? arc : cached_arc;
        *edge = (InputEdge){id_make(bags->shard, bag), bags_id(bags, bags->head[arc]),
                            bags->weight[arc], route.detail};
        edge += route.via == NO_INDEX;
        chain += through.count > 0;
        queued += 2 * (size_t)(is_own & (through.count == 0));
        if (route.via - bags->count >= bags->remote_count) continue;
        for (int half = 0; half < 2; half++) {
            BagId via = bags_id(bags, route.via);
            RemoteArc remote = {id_shard(via), {id_index(via), queued[half].position}};
            if (!VECTOR_PUSH(&unpacker->elsewhere, error, remote)) return false;
        }
    }
    pending->count = (size_t)(queued - queue);
    unpacker->chains.count = (size_t)(chain - unpacker->chains.items);
    unpacker->edges.count = (size_t)(edge - unpacker->edges.items);
    return true;
}

static bool check_chain(const Bags *bags, Chain chain, Error *error) {
    const ChainEdge *edges = &bags->chain_edges[chain.first];
    bool ok = GUARD(bags->guard, edges, chain.count, error);
    for (uint32_t at = 0; ok && at < chain.count; at++)
        ok = bags_check_ref(bags, edges[at].to, error);
    return ok;
}

static bool copy_chains(Unpacker *unpacker, const Bags *bags, Error *error) {
    const Chain *chains = unpacker->chains.items;
    size_t count = unpacker->chains.count, total = unpacker->edges.count;
    unpacker->chains.count = 0;
    for (size_t at = 0; at < count; at++) {
        if (!guard_is_done(bags->guard) && !check_chain(bags, chains[at], error)) return false;
        __builtin_prefetch(&bags->chain_edges[chains[at].first]);
        __builtin_prefetch(&bags->chain_edges[chains[at].first + chains[at].count - 1]);
        total += chains[at].count;
    }
    if (!VECTOR_RESERVE(&unpacker->edges, total, error)) return false;
    InputEdge *edge = unpacker->edges.items + unpacker->edges.count;
    const Bags view = *bags;
    for (size_t at = 0; at < count; at++) {
        const ChainEdge *from = &view.chain_edges[chains[at].first];
        for (const ChainEdge *end = from + chains[at].count; from < end; from++)
            *edge++ = (InputEdge){id_make(view.shard, from->from), bags_id(&view, from->to),
                                  from->weight, from->tag};
    }
    unpacker->edges.count = total;
    return true;
}

bool unpack_locally(Unpacker *unpacker, Error *error) {
    for (uint32_t local = 0; local < unpacker->mail->shards.count; local++) {
        BagArcs *pending = &unpacker->pending[local];
        for (size_t first = 0, end; (end = pending->count) > first; first = end)
            if (!expand_run(unpacker, local, first, end, error)) return false;
        pending->count = 0;
        if (!copy_chains(unpacker, &unpacker->bags[local], error)) return false;
    }
    return true;
}

static bool pass_on(Unpacker *unpacker, Error *error) {
    Mail *mail = unpacker->mail;
    for (size_t at = 0; at < unpacker->elsewhere.count; at++) {
        const RemoteArc *remote = &unpacker->elsewhere.items[at];
        if (!mail_post(mail, remote->shard, &remote->arc, sizeof remote->arc, error)) return false;
    }
    unpacker->elsewhere.count = 0;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const BagArc *arcs = mail_records(mail, local, sizeof *arcs, &count);
        for (size_t at = 0; at < count; at++)
            if (!VECTOR_PUSH(&unpacker->pending[local], error, arcs[at])) return false;
    }
    return true;
}

bool unpack_share_edges(Unpacker *unpacker, Tree *tree, Error *error) {
    Team *team = unpacker->mail->team;
    InputEdges own = unpacker->edges;
    unpacker->edges.count = 0;
    if (team->size == 1) {
        unpacker->edges = (InputEdges){tree->edges.items, 0, tree->edges.capacity};
        tree->edges = own;
        return true;
    }
    Buffer *all = &unpacker->gathered;
    if (!team_gather(team, own.items, own.count * sizeof *own.items, all, error) ||
        !VECTOR_RESERVE(&tree->edges, all->count / sizeof *own.items, error))
        return false;
    if (all->count) memcpy(tree->edges.items, all->items, all->count);
    tree->edges.count = all->count / sizeof *own.items;
    return true;
}

bool unpack_finish(Unpacker *unpacker, Tree *tree, Error *error) {
    Mail *mail = unpacker->mail;
    bool has_partners = mail->shards.total > 1 || mail->team->size > 1;
    do {
        if (!unpack_locally(unpacker, error) || (has_partners && !pass_on(unpacker, error)))
            return false;
    } while (has_partners && mail->delivered);
    return unpack_share_edges(unpacker, tree, error);
}
