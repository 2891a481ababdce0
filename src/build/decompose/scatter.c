#include "src/build/decompose/scatter.h"

#include "src/index/draft.h"

/* Bounds the memory that messages take. */
enum { RECORDS_PER_ROUND = 1 << 15 };

/* The draft gives back its memory in so many steps, as the links take theirs. */
enum { SHRINKING_STEPS = 32 };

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

/* An edge on its way to the home of its second end, which knows that end's bag. */
typedef struct {
    BagId from;
    uint32_t to;
    EdgeTag tag;
    Cost weight;
} HalfPlacedEdge;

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
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const Placement *placements = mail_records(mail, local, sizeof *placements, &count);
        for (size_t at = 0; at < count; at++)
            states[local].vertex[placements[at].bag] = placements[at].vertex;
    }
    return true;
}

static bool post_half_placed(Draft *draft, Shard *shard, Mail *mail, Error *error) {
    uint64_t end = draft->unsent;
    draft->unsent -= count_min(end, RECORDS_PER_ROUND);
    for (uint64_t at = draft->unsent; at < end; at++) {
        const DraftEdge *edge = &draft->edges[at];
        HalfPlacedEdge half = {draft->of_vertex[edge->from], vertex_index(edge->to), edge->tag,
                               edge->weight};
        if (!mail_post(mail, vertex_home(edge->to), &half, sizeof half, error)) return false;
    }
    if (draft->kept - draft->unsent > draft->edge_count / SHRINKING_STEPS)
        draft->edges = shard_shorten(shard, DRAFT_EDGES, draft->kept = draft->unsent);
    return true;
}

static bool send_links(EliminationState *state, const Draft *draft, Mail *mail, Error *error) {
    enum { LOOKAHEAD = 16 };
    size_t count;
    const HalfPlacedEdge *halves =
        mail_records(mail, state->id - mail->shards.first, sizeof *halves, &count);
    for (size_t at = 0; at < count; at++) {
        if (at + LOOKAHEAD < count)
            __builtin_prefetch(&draft->of_vertex[halves[at + LOOKAHEAD].to]);
        LinkMessage link = {.tail = halves[at].from,
                            .head = draft->of_vertex[halves[at].to],
                            .via = NO_ID,
                            .weight = halves[at].weight,
                            .detail = halves[at].tag};
        if (!elimination_send(state, mail, link, false, error)) return false;
    }
    return true;
}

static bool place_edges(EliminationState *states, Draft *drafts, Mail *mail, Error *error) {
    bool ok = true;
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = post_half_placed(&drafts[local], states[local].shard, mail, error);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = send_links(&states[local], &drafts[local], mail, error);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = elimination_receive(&states[local], mail, error);
    return ok;
}

bool scatter_draft(EliminationState *states, Mail *mail, Error *error) {
    Draft *drafts = NULL;
    uint64_t most[2] = {0, 0}; /* vertices, edges */
    bool ok = ALLOCATE_ZEROED(drafts, mail->shards.count, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        ok = view_draft(&drafts[local], states[local].shard, error);
        drafts[local].unsent = drafts[local].kept = drafts[local].edge_count;
        most[0] = count_max(most[0], drafts[local].vertex_count);
        most[1] = count_max(most[1], drafts[local].edge_count);
    }
    ok = ok && team_max(mail->team, most, 2, error);
    for (uint64_t first = 0; ok && first < most[0]; first += RECORDS_PER_ROUND)
        ok = place_vertices(states, drafts, mail, first, error);
    for (uint64_t first = 0; ok && first < most[1]; first += RECORDS_PER_ROUND)
        ok = place_edges(states, drafts, mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++) {
        shard_drop(states[local].shard, DRAFT_PREFIX);
        for (uint32_t stage = 0; stage < states[local].stages->count; stage++)
            VECTOR_TRIM(&states[local].links[stage]);
    }
    deallocate(drafts);
    return ok;
}
