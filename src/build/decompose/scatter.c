#include "src/build/decompose/scatter.h"

#include "src/index/draft.h"

/* Bounds the memory that messages take. */
enum { RECORDS_PER_ROUND = 1 << 15 };

/* The draft gives back its memory in so many steps, as the links take theirs. */
enum { SHRINKING_STEPS = 32 };

/* Every rank gets the bags of the vertices that were read first. Hubs are mostly among those, so
 * their edges need not pass through their homes. */
enum { EARLY_VERTICES = 1 << 13 };

enum { LOOKAHEAD = 16 };

typedef struct {
    const BagId *of_vertex;
    const DraftEdge *edges;
    uint64_t vertex_count, edge_count;
    uint64_t unsent, kept; /* of the edges, which are sent from the last to the first */
} Draft;

typedef struct {
    VertexId vertex;
    uint64_t bag;
} Placement;

/* An input edge as one of its ends sees it. On its way to the home of that end, `near` is a vertex
 * and the tag runs towards it. From there to the shard that keeps it, `near` is a bag and the tag
 * runs in the direction of the link. */
typedef struct {
    uint32_t near;
    EdgeTag tag;
    BagId far;
    Cost weight;
} HalfEdge;

typedef struct {
    EliminationState *states; /* [local shards] */
    Draft *drafts;            /* [local shards] */
    Mail *to_homes, to_keepers;
    BagId *early_bags; /* [shards][early_count] of the first vertices of each home */
    size_t early_count;
} Scatter;

static uint64_t round_end(uint64_t first, uint64_t count) {
    return first + RECORDS_PER_ROUND < count ? first + RECORDS_PER_ROUND : count;
}

static bool view_draft(Draft *draft, const Shard *shard, Error *error) {
    return SHARD_VIEW(shard, ARRAY_BAG_OF_VERTEX, draft->of_vertex, &draft->vertex_count, error) &&
           SHARD_VIEW(shard, DRAFT_EDGES, draft->edges, &draft->edge_count, error) &&
           GUARD(shard->guard, draft->of_vertex, draft->vertex_count, error) &&
           GUARD(shard->guard, draft->edges, draft->edge_count, error);
}

static bool place_vertices(EliminationState *states, const Draft *drafts, Mail *mail,
                           uint64_t first, Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        for (uint64_t at = first; at < round_end(first, drafts[local].vertex_count); at++) {
            BagId bag = drafts[local].of_vertex[at];
            Placement placement = {vertex_at(states[local].id, (uint32_t)at), id_index(bag)};
            if (!mail_post(mail, id_shard(bag), &placement, sizeof placement, error)) return false;
        }
    }
    if (!mail_deliver_records(mail, sizeof(Placement), error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const Placement *placements = mail_records(mail, local, sizeof *placements, &count);
        for (size_t at = 0; at < count; at++)
            states[local].vertex[placements[at].bag] = placements[at].vertex;
    }
    return true;
}

/* A core arc is kept by its head, and any other link by its tail. Until the remote bags are sealed,
 * a reference to one holds its ticket. */
static inline bool keep_edge(EliminationState *state, uint32_t bag, EdgeTag tag, BagId other,
                             Cost weight, Error *error) {
    BagId near = id_make(state->id, bag);
    BagRef far = id_index(other);
    bool is_remote = id_shard(other) != state->id;
    if (state->remote.bitmap) {
        BagRef ticket = state->count + remote_bags_mark(&state->remote, other, is_remote);
        far ^= (far ^ ticket) & -(BagRef)is_remote;
    } else if (is_remote && !elimination_find_ref(state, other, &far, error)) {
        return false;
    }
    if (is_in_last_stage(state->stages, near))
        return VECTOR_PUSH(elimination_core_links(state), error,
                           (Link){far, bag, weight, {NO_INDEX, tag}});
    Links *links = &state->links[stage_of(state->stages, near)];
    if (links->count == NO_INDEX) return refuse_shard_size(error);
    return VECTOR_PUSH(links, error, (Link){bag, far, weight, {NO_INDEX, tag}});
}

/* Field by field, since a copy of a record that has just been put together stalls the processor. */
static inline bool post_half(Mail *mail, GlobalId near, EdgeTag tag, BagId far, Cost weight,
                             Error *error) {
    HalfEdge *half = mail_reserve(mail, id_shard(near), sizeof *half, error);
    if (half) *half = (HalfEdge){id_index(near), tag, far, weight};
    return half != NULL;
}

static inline bool send_edge(EliminationState *state, Mail *mail, BagId near, EdgeTag tag,
                             BagId far, Cost weight, Error *error) {
    return mail->shards.total == 1 ? keep_edge(state, id_index(near), tag, far, weight, error)
                                   : post_half(mail, near, tag, far, weight, error);
}

/* `forth` is the tag from `from` to `to`. */
static inline bool post_to_keepers(EliminationState *state, Mail *mail, BagId from, BagId to,
                                   EdgeTag forth, Cost weight, Error *error) {
    const Stages *stages = state->stages;
    EdgeTag back = forth ^ TAG_REVERSED;
    if (is_in_last_stage(stages, from) && is_in_last_stage(stages, to))
        return send_edge(state, mail, to, forth, from, weight, error) &&
               send_edge(state, mail, from, back, to, weight, error);
    return elimination_key(stages, from) < elimination_key(stages, to)
               ? send_edge(state, mail, from, forth, to, weight, error)
               : send_edge(state, mail, to, back, from, weight, error);
}

/* Where this shard has the bag of a vertex; NULL if only its home has. */
static const BagId *known_bag(const Scatter *scatter, const Draft *draft, uint32_t shard,
                              VertexId vertex) {
    uint32_t home = vertex_home(vertex), index = vertex_index(vertex);
    if (home == shard) return &draft->of_vertex[index];
    return index < scatter->early_count ? &scatter->early_bags[home * scatter->early_count + index]
                                        : NULL;
}

static bool post_next_edges(Scatter *scatter, uint32_t local, Error *error) {
    EliminationState *state = &scatter->states[local];
    Draft *draft = &scatter->drafts[local];
    uint64_t end = draft->unsent;
    draft->unsent -= count_min(end, RECORDS_PER_ROUND);
    for (uint64_t at = draft->unsent; at < end; at++) {
        const DraftEdge *edge = &draft->edges[at];
        VertexId soon = edge[at + LOOKAHEAD < end ? LOOKAHEAD : 0].to;
        uint32_t is_at_home = -(uint32_t)(vertex_home(soon) == state->id);
        __builtin_prefetch(&draft->of_vertex[vertex_index(soon) & is_at_home]);
        const BagId from = draft->of_vertex[edge->from],
                    *to = known_bag(scatter, draft, state->id, edge->to);

        if (to ? !post_to_keepers(state, &scatter->to_keepers, from, *to, edge->tag, edge->weight,
                                  error)
               : !post_half(scatter->to_homes, edge->to.id, edge->tag, from, edge->weight, error))
            return false;
    }
    if (draft->kept - draft->unsent > draft->edge_count / SHRINKING_STEPS)
        draft->edges = shard_shorten(state->shard, DRAFT_EDGES, draft->kept = draft->unsent);
    return true;
}

static bool pass_on_edges(Scatter *scatter, uint32_t local, Error *error) {
    const BagId *of_vertex = scatter->drafts[local].of_vertex;
    size_t count;
    const HalfEdge *halves = mail_records(scatter->to_homes, local, sizeof *halves, &count);
    for (size_t at = 0; at < count; at++) {
        if (at + LOOKAHEAD < count) __builtin_prefetch(&of_vertex[halves[at + LOOKAHEAD].near]);
        if (!post_to_keepers(&scatter->states[local], &scatter->to_keepers, halves[at].far,
                             of_vertex[halves[at].near], halves[at].tag, halves[at].weight, error))
            return false;
    }
    return true;
}

static bool keep_edges(EliminationState *state, const Mail *mail, Error *error) {
    size_t count;
    const HalfEdge *edges =
        mail_records(mail, state->id - mail->shards.first, sizeof *edges, &count);
    for (size_t at = 0; at < count; at++)
        if (!keep_edge(state, edges[at].near, edges[at].tag, edges[at].far, edges[at].weight,
                       error))
            return false;
    return true;
}

/* One step of a pipeline of two rounds. Each shard posts to the keepers in one go, so that their
 * inboxes are in the order of the shards whatever the number of ranks. */
static bool place_edges(Scatter *scatter, Error *error) {
    uint32_t count = scatter->to_homes->shards.count;
    bool ok = true;
    for (uint32_t local = 0; ok && local < count; local++)
        ok = pass_on_edges(scatter, local, error) && post_next_edges(scatter, local, error);
    ok = ok && mail_deliver_records(scatter->to_homes, sizeof(HalfEdge), error) &&
         mail_deliver_records(&scatter->to_keepers, sizeof(HalfEdge), error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = keep_edges(&scatter->states[local], &scatter->to_keepers, error);
    return ok;
}

static bool share_early_bags(Scatter *scatter, Error *error) {
    const Mail *mail = scatter->to_homes;
    size_t each = scatter->early_count = EARLY_VERTICES / mail->shards.total;
    BagId *own;
    Buffer all = {0};
    if (!ALLOCATE_ZEROED(own, each * mail->shards.count, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        memcpy(own + local * each, scatter->drafts[local].of_vertex,
               count_min(each, scatter->drafts[local].vertex_count) * sizeof *own);
    bool ok = team_gather(mail->team, own, each * mail->shards.count * sizeof *own, &all, error);
    scatter->early_bags = (BagId *)all.items;
    deallocate(own);
    return ok;
}

static bool redeem_tickets(EliminationState *state, Error *error) {
    if (!remote_bags_seal(&state->remote, error)) return false;
    for (uint32_t stage = 0; stage < state->stages->count; stage++) {
        Links *links = &state->links[stage];
        bool in_core = links == elimination_core_links(state);
        VECTOR_TRIM(links);
        for (size_t at = 0; state->remote.marked && at < links->count; at++) {
            BagRef *far = in_core ? &links->items[at].tail : &links->items[at].head;
            BagRef is_ticket = -(BagRef)(*far >= state->count);
            BagRef ref = state->count +
                         remote_bags_redeem(&state->remote, (*far - state->count) & is_ticket);
            *far ^= (*far ^ ref) & is_ticket;
        }
    }
    return true;
}

bool scatter_draft(EliminationState *states, Mail *mail, Error *error) {
    Draft *drafts = NULL;
    uint64_t most[2] = {0, 0}; /* vertices, edges */
    bool ok = ALLOCATE_ZEROED(drafts, mail->shards.count, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        ok = view_draft(&drafts[local], states[local].shard, error) &&
             remote_bags_expect(&states[local].remote, states[local].stages->bags_before,
                                mail->shards.total, drafts[local].edge_count, error);
        drafts[local].unsent = drafts[local].kept = drafts[local].edge_count;
        most[0] = count_max(most[0], drafts[local].vertex_count);
        most[1] = count_max(most[1], drafts[local].edge_count);
    }
    ok = ok && team_max(mail->team, most, 2, error);
    for (uint64_t first = 0; ok && first < most[0]; first += RECORDS_PER_ROUND)
        ok = place_vertices(states, drafts, mail, first, error);
    mail_clear(mail);
    Scatter scatter = {.states = states, .drafts = drafts, .to_homes = mail};
    ok = ok && mail_open(&scatter.to_keepers, mail->team, mail->shards.total, error) &&
         share_early_bags(&scatter, error);
    for (uint64_t first = 0; ok && first < most[1] + RECORDS_PER_ROUND; first += RECORDS_PER_ROUND)
        ok = place_edges(&scatter, error);
    mail_close(&scatter.to_keepers);
    mail_release(mail);
    deallocate(scatter.early_bags);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        shard_drop(states[local].shard, DRAFT_PREFIX);
        ok = redeem_tickets(&states[local], error);
    }
    deallocate(drafts);
    return ok;
}
