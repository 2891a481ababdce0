/* Gives both ends of every draft edge their neighbour: one pass counts, and a second inserts. */
#include "src/build/order/ordering.h"
#include "src/index/draft.h"
#include "src/team/narrow_mail.h"

enum { PREFETCH_DISTANCE = 16, EDGES_A_ROUND = 1 << 17 };

/* The words of an arc on its way to the home of its vertex. The first pass sends only the first. */
enum { VERTEX, NEIGHBOUR, ARC_WORDS };

typedef struct {
    const DraftEdge *edges;
    uint64_t count;
} Draft;

static bool open_shard(Ordering *ordering, uint32_t local, const Shard *shard, Draft *draft,
                       Error *error) {
    const uint64_t *count;
    ShardGraph *graph = &ordering->graphs[local];
    HomeVertices *home = &ordering->homes[local];
    if (!SHARD_VIEW(shard, DRAFT_VERTEX_COUNT, count, NULL, error) ||
        !SHARD_VIEW(shard, DRAFT_EDGES, draft->edges, &draft->count, error) ||
        !shard_graph_create(graph, ordering->shards.first + local, (uint32_t)*count, error))
        return false;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        graph->mass[vertex] = 1;
    ordering->vertices += *count;
    return ALLOCATE(home->place, *count, error) && ALLOCATE_ZEROED(home->region, *count, error);
}

/* The edges of one round, as far as the draft has them. */
static Draft batch_of(Draft draft, uint64_t first) {
    first = count_min(first, draft.count);
    return (Draft){draft.edges + first, count_min(draft.count - first, EDGES_A_ROUND)};
}

static bool post_far_ends(Mail *mail, NarrowLayout layout, ShardGraph *graph, Draft batch,
                          Error *error) {
    for (const DraftEdge *edge = batch.edges; edge < batch.edges + batch.count; edge++) {
        uint64_t vertex = vertex_index(edge->to);
        graph->rows[edge->from].capacity++;
        if (!mail_post_narrow(mail, vertex_home(edge->to), &layout, &vertex, 1, error))
            return false;
    }
    return true;
}

static uint32_t vertex_of(const NarrowLayout *layout, const unsigned char *arcs, size_t at) {
    return (uint32_t)narrow_word(layout, arcs + at * layout->bytes, VERTEX);
}

static GlobalId neighbour_of(const NarrowLayout *layout, const unsigned char *arcs, size_t at) {
    return narrow_word(layout, arcs + at * layout->bytes, NEIGHBOUR);
}

static void count_far_ends(ShardGraph *graph, NarrowLayout layout, const unsigned char *arcs,
                           size_t count) {
    for (size_t at = 0, later = 2 * (size_t)PREFETCH_DISTANCE; at < count; at++, later++) {
        if (later < count) __builtin_prefetch(&graph->rows[vertex_of(&layout, arcs, later)], 1);
        graph->rows[vertex_of(&layout, arcs, at)].capacity++;
    }
}

/* The draft is mostly sorted by the near end, whose rows are thus filled one after another. */
static bool post_reverse_arcs(Mail *mail, NarrowLayout layout, ShardGraph *graph, Draft batch,
                              Error *error) {
    for (const DraftEdge *edge = batch.edges; edge < batch.edges + batch.count; edge++) {
        if (batch.edges + batch.count - edge > PREFETCH_DISTANCE)
            shard_graph_prefetch(graph, edge[PREFETCH_DISTANCE].from,
                                 edge[PREFETCH_DISTANCE].to.id);
        shard_graph_add(graph, edge->from, edge->to.id);
        const uint64_t back[] = {vertex_index(edge->to), id_make(graph->shard, edge->from)};
        if (!mail_post_narrow(mail, vertex_home(edge->to), &layout, back, ARC_WORDS, error))
            return false;
    }
    return true;
}

static void insert_arcs(ShardGraph *graph, NarrowLayout layout, const unsigned char *arcs,
                        size_t count) {
    for (size_t at = 0; at < count; at++) {
        size_t soon = at + PREFETCH_DISTANCE, later = soon + PREFETCH_DISTANCE;
        if (later < count) {
            __builtin_prefetch(&graph->rows[vertex_of(&layout, arcs, later)]);
            shard_graph_prefetch(graph, vertex_of(&layout, arcs, soon),
                                 neighbour_of(&layout, arcs, soon));
        }
        shard_graph_add(graph, vertex_of(&layout, arcs, at), neighbour_of(&layout, arcs, at));
    }
}

typedef struct {
    bool (*post)(Mail *mail, NarrowLayout layout, ShardGraph *graph, Draft batch, Error *error);
    void (*take)(ShardGraph *graph, NarrowLayout layout, const unsigned char *arcs, size_t count);
    size_t word_count;
} Pass;

/* The most that any shard has. */
enum { MOST_VERTICES, MOST_EDGES, MOST_COUNT };

static bool run_pass(Ordering *ordering, const Draft *drafts, const uint64_t *most, Pass pass,
                     Error *error) {
    Mail *mail = &ordering->mail;
    const uint64_t largest[] = {most[MOST_VERTICES],
                                id_make(mail->shards.total - 1, (uint32_t)most[MOST_VERTICES])};
    NarrowLayout layout = narrow_layout(largest, pass.word_count);
    for (uint64_t first = 0; first < most[MOST_EDGES]; first += EDGES_A_ROUND) {
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!pass.post(mail, layout, &ordering->graphs[local], batch_of(drafts[local], first),
                           error))
                return false;
        if (!mail_deliver_narrow(mail, error)) return false;
        for (uint32_t local = 0; local < ordering->shards.count; local++) {
            size_t count;
            const unsigned char *arcs = mail_records(mail, local, layout.bytes, &count);
            pass.take(&ordering->graphs[local], layout, arcs, count);
        }
    }
    return true;
}

bool ordering_load(Ordering *ordering, const Index *index, Error *error) {
    Draft *drafts;
    uint64_t most[MOST_COUNT] = {0};
    bool ok = ALLOCATE_ZEROED(drafts, ordering->shards.count, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++) {
        ok = open_shard(ordering, local, &index->shards[local], &drafts[local], error);
        most[MOST_VERTICES] = count_max(most[MOST_VERTICES], ordering->graphs[local].count);
        most[MOST_EDGES] = count_max(most[MOST_EDGES], drafts[local].count);
    }
    ok = ok && team_sum(ordering->team, &ordering->vertices, 1, error) &&
         team_max(ordering->team, most, MOST_COUNT, error) &&
         run_pass(ordering, drafts, most, (Pass){post_far_ends, count_far_ends, 1}, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = shard_graph_lay_out(&ordering->graphs[local], error);
    ok = ok &&
         run_pass(ordering, drafts, most, (Pass){post_reverse_arcs, insert_arcs, ARC_WORDS}, error);
    deallocate(drafts);
    return ok;
}
