/* An edge goes to the home of its far end, unless the bag of that end is known here, and from there
 * to the shards that keep it. They hold what arrives in its narrow form until they have seen all
 * the remote bags that it names, and only then make links of it. */
#include "src/build/decompose/scatter.h"

#include "src/index/draft.h"
#include "src/team/narrow_mail.h"

/* What a shard sends in one round, which bounds the memory that messages take. */
enum { ROUND_BYTES = 1 << 19 };

/* The draft, and then what has arrived, give back their memory in so many steps. */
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
    Buffer arrived;        /* the half edges that the shard keeps */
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

enum { NEAR_AND_TAG, FAR, WEIGHT, HALF_EDGE_WORDS };

/* The most that any shard has, or that any of its edges has. */
enum { MOST_VERTICES, MOST_BAGS, MOST_EDGES, MOST_TAG, MOST_WEIGHT, MOST_COUNT };

typedef struct {
    EliminationState *states; /* [local shards] */
    Draft *drafts;            /* [local shards] */
    Mail *to_homes, to_keepers;
    NarrowLayout layout; /* of a half edge */
    size_t edges_a_round;
    BagId *early_bags; /* [shards][early_count] of the first vertices of each home */
    size_t early_count;
} Scatter;

static bool view_draft(Draft *draft, const Shard *shard, Error *error) {
    bool ok =
        SHARD_VIEW(shard, ARRAY_BAG_OF_VERTEX, draft->of_vertex, &draft->vertex_count, error) &&
        SHARD_VIEW(shard, DRAFT_EDGES, draft->edges, &draft->edge_count, error) &&
        GUARD(shard->guard, draft->of_vertex, draft->vertex_count, error) &&
        GUARD(shard->guard, draft->edges, draft->edge_count, error);
    draft->unsent = draft->kept = draft->edge_count;
    return ok;
}

static bool measure_drafts(const Scatter *scatter, uint64_t *most, Error *error) {
    const Mail *mail = scatter->to_homes;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        const Draft *draft = &scatter->drafts[local];
        uint64_t tags = 0, weights = 0;
        for (uint64_t at = 0; mail->shards.total > 1 && at < draft->edge_count; at++) {
            tags |= draft->edges[at].tag;
            weights |= draft->edges[at].weight;
        }
        const uint64_t own[] = {draft->vertex_count, scatter->states[local].count,
                                draft->edge_count, tags | TAG_REVERSED, weights};
        reduce_values(REDUCE_MAX, most, own, MOST_COUNT);
    }
    return team_max(mail->team, most, MOST_COUNT, error);
}

static NarrowLayout half_edge_layout(const uint64_t *most, uint32_t shards) {
    uint32_t index = (uint32_t)count_max(most[MOST_VERTICES], most[MOST_BAGS]);
    const uint64_t largest[] = {id_make((uint32_t)most[MOST_TAG], index),
                                id_make(shards - 1, (uint32_t)most[MOST_BAGS]),
                                largest_halves(most[MOST_WEIGHT])};
    return narrow_layout(largest, HALF_EDGE_WORDS);
}

static inline bool post_half(const Scatter *scatter, Mail *mail, GlobalId near, EdgeTag tag,
                             BagId far, Cost weight, Error *error) {
    const uint64_t words[] = {id_make(tag, id_index(near)), far, weight};
    return mail_post_narrow(mail, id_shard(near), &scatter->layout, words, HALF_EDGE_WORDS, error);
}

static inline HalfEdge read_half(const NarrowLayout *layout, const unsigned char *record) {
    uint64_t near_and_tag = narrow_word(layout, record, NEAR_AND_TAG);
    return (HalfEdge){id_index(near_and_tag), id_shard(near_and_tag),
                      narrow_word(layout, record, FAR), narrow_word(layout, record, WEIGHT)};
}

static bool place_vertices(const Scatter *scatter, uint64_t most_vertices, Error *error) {
    const uint64_t batch = ROUND_BYTES / sizeof(Placement);
    Mail *mail = scatter->to_homes;
    for (uint64_t first = 0; first < most_vertices; first += batch) {
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            const Draft *draft = &scatter->drafts[local];
            for (uint64_t at = first; at < count_min(first + batch, draft->vertex_count); at++) {
                BagId bag = draft->of_vertex[at];
                Placement placement = {vertex_at(mail->shards.first + local, (uint32_t)at),
                                       id_index(bag)};
                if (!mail_post(mail, id_shard(bag), &placement, sizeof placement, error))
                    return false;
            }
        }
        if (!mail_deliver_records(mail, sizeof(Placement), error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const Placement *placements = mail_records(mail, local, sizeof *placements, &count);
            for (size_t at = 0; at < count; at++)
                scatter->states[local].vertex[placements[at].bag] = placements[at].vertex;
        }
    }
    mail_clear(mail);
    return true;
}

/* A core arc is kept by its head, and any other link by its tail. */
static inline bool keep_edge(EliminationState *state, uint32_t bag, EdgeTag tag, BagRef far,
                             Cost weight, Error *error) {
    BagId near = id_make(state->id, bag);
    if (is_in_last_stage(state->stages, near))
        return VECTOR_PUSH(elimination_core_links(state), error,
                           (Link){far, bag, weight, {NO_INDEX, tag}});
    Links *links = &state->links[stage_of(state->stages, near)];
    if (links->count == NO_INDEX) return refuse_shard_size(error);
    return VECTOR_PUSH(links, error, (Link){bag, far, weight, {NO_INDEX, tag}});
}

static inline bool send_edge(Scatter *scatter, BagId near, EdgeTag tag, BagId far, Cost weight,
                             Error *error) {
    return scatter->to_keepers.shards.total == 1
               ? keep_edge(scatter->states, id_index(near), tag, id_index(far), weight, error)
               : post_half(scatter, &scatter->to_keepers, near, tag, far, weight, error);
}

/* `forth` is the tag from `from` to `to`. */
static inline bool post_to_keepers(Scatter *scatter, BagId from, BagId to, EdgeTag forth,
                                   Cost weight, Error *error) {
    const Stages *stages = scatter->states->stages;
    EdgeTag back = forth ^ TAG_REVERSED;
    if (is_in_last_stage(stages, from) && is_in_last_stage(stages, to))
        return send_edge(scatter, to, forth, from, weight, error) &&
               send_edge(scatter, from, back, to, weight, error);
    return elimination_key(stages, from) < elimination_key(stages, to)
               ? send_edge(scatter, from, forth, to, weight, error)
               : send_edge(scatter, to, back, from, weight, error);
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
    draft->unsent -= count_min(end, scatter->edges_a_round);
    for (uint64_t at = draft->unsent; at < end; at++) {
        const DraftEdge *edge = &draft->edges[at];
        VertexId soon = edge[at + LOOKAHEAD < end ? LOOKAHEAD : 0].to;
        uint32_t is_at_home = -(uint32_t)(vertex_home(soon) == state->id);
        __builtin_prefetch(&draft->of_vertex[vertex_index(soon) & is_at_home]);
        const BagId from = draft->of_vertex[edge->from],
                    *to = known_bag(scatter, draft, state->id, edge->to);
        if (to ? !post_to_keepers(scatter, from, *to, edge->tag, edge->weight, error)
               : !post_half(scatter, scatter->to_homes, edge->to.id, edge->tag, from, edge->weight,
                            error))
            return false;
    }
    if (draft->kept - draft->unsent > draft->edge_count / SHRINKING_STEPS)
        draft->edges = shard_shorten(state->shard, DRAFT_EDGES, draft->kept = draft->unsent);
    return true;
}

static bool pass_on_edges(Scatter *scatter, uint32_t local, Error *error) {
    const NarrowLayout layout = scatter->layout;
    const BagId *of_vertex = scatter->drafts[local].of_vertex;
    size_t count;
    const unsigned char *record = mail_records(scatter->to_homes, local, layout.bytes, &count);
    for (; count > 0; count--, record += layout.bytes) {
        if (count > LOOKAHEAD)
            __builtin_prefetch(
                &of_vertex[read_half(&layout, record + LOOKAHEAD * layout.bytes).near]);
        HalfEdge half = read_half(&layout, record);
        if (!post_to_keepers(scatter, half.far, of_vertex[half.near], half.tag, half.weight, error))
            return false;
    }
    return true;
}

static bool hold_arrivals(Scatter *scatter, uint32_t local, Error *error) {
    const NarrowLayout layout = scatter->layout;
    EliminationState *state = &scatter->states[local];
    const Buffer *inbox = &scatter->to_keepers.inboxes[local];
    for (size_t offset = 0; state->remote.bitmap && offset < inbox->count; offset += layout.bytes) {
        BagId far = narrow_word(&layout, inbox->items + offset, FAR);
        remote_bags_mark(&state->remote, far, id_shard(far) != state->id);
    }
    return buffer_append(&scatter->drafts[local].arrived, inbox->items, inbox->count, error);
}

/* One step of a pipeline of two rounds. Each shard posts to the keepers in one go, so that their
 * inboxes are in the order of the shards whatever the number of ranks. */
static bool place_edges(Scatter *scatter, Error *error) {
    uint32_t count = scatter->to_homes->shards.count;
    bool ok = true;
    for (uint32_t local = 0; ok && local < count; local++)
        ok = pass_on_edges(scatter, local, error) && post_next_edges(scatter, local, error);
    ok = ok && mail_deliver_narrow(scatter->to_homes, error) &&
         mail_deliver_narrow(&scatter->to_keepers, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = hold_arrivals(scatter, local, error);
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

static bool make_links(EliminationState *state, NarrowLayout layout, const Buffer *arrived,
                       size_t first, Error *error) {
    for (size_t offset = first; offset < arrived->count; offset += layout.bytes) {
        HalfEdge half = read_half(&layout, arrived->items + offset);
        BagRef far = id_index(half.far);
        if (state->remote.bitmap) {
            /* No branch could predict whether the bag is remote. */
            BagRef remote = state->count + remote_bags_marked_position(&state->remote, half.far);
            far ^= (far ^ remote) & -(BagRef)(id_shard(half.far) != state->id);
        } else if (!elimination_find_ref(state, half.far, &far, error)) {
            return false;
        }
        if (!keep_edge(state, half.near, half.tag, far, half.weight, error)) return false;
    }
    return true;
}

static bool keep_arrivals(EliminationState *state, NarrowLayout layout, Buffer *arrived,
                          Error *error) {
    size_t step = (arrived->count / layout.bytes / SHRINKING_STEPS + 1) * layout.bytes;
    if (!remote_bags_seal(&state->remote, error) ||
        !VECTOR_RESERVE(arrived, arrived->count + sizeof(uint64_t), error))
        return false;
    while (arrived->count > 0) {
        size_t first = arrived->count - count_min(arrived->count, step);
        if (!make_links(state, layout, arrived, first, error)) return false;
        arrived->count = first;
        arrived->capacity = first + sizeof(uint64_t);
        arrived->items = shrink(arrived->items, arrived->capacity);
    }
    for (uint32_t stage = 0; stage < state->stages->count; stage++)
        VECTOR_TRIM(&state->links[stage]);
    state->input_core_links = elimination_core_links(state)->count;
    state->input_remote_bags = state->remote.ids.count;
    return true;
}

static bool send_drafts(Scatter *scatter, Error *error) {
    Mail *mail = scatter->to_homes;
    uint64_t most[MOST_COUNT] = {0};
    bool ok = measure_drafts(scatter, most, error) &&
              place_vertices(scatter, most[MOST_VERTICES], error) &&
              mail_open(&scatter->to_keepers, mail->team, mail->shards.total, error) &&
              share_early_bags(scatter, error);
    scatter->layout = half_edge_layout(most, mail->shards.total);
    size_t batch = scatter->edges_a_round = ROUND_BYTES / scatter->layout.bytes;
    for (uint64_t first = 0; ok && first < most[MOST_EDGES] + batch; first += batch)
        ok = place_edges(scatter, error);
    mail_close(&scatter->to_keepers);
    mail_release(mail);
    deallocate(scatter->early_bags);
    return ok;
}

bool scatter_draft(EliminationState *states, Mail *mail, Error *error) {
    Scatter scatter = {.states = states, .to_homes = mail};
    bool ok = ALLOCATE_ZEROED(scatter.drafts, mail->shards.count, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = view_draft(&scatter.drafts[local], states[local].shard, error) &&
             remote_bags_expect(&states[local].remote, states[local].stages->bags_before,
                                mail->shards.total, scatter.drafts[local].edge_count, error);
    ok = ok && send_drafts(&scatter, error);
    for (uint32_t local = 0; scatter.drafts && local < mail->shards.count; local++) {
        Buffer *arrived = &scatter.drafts[local].arrived;
        if (ok) shard_drop(states[local].shard, DRAFT_PREFIX);
        ok = ok && keep_arrivals(&states[local], scatter.layout, arrived, error);
        VECTOR_FREE(arrived);
    }
    deallocate(scatter.drafts);
    return ok;
}
