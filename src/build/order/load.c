/* Gives both ends of every draft edge their neighbour: one pass counts, and a second inserts. */
#include "src/build/order/ordering.h"
#include "src/index/draft.h"

enum { PREFETCH_DISTANCE = 16, EDGES_A_ROUND = 1 << 17 };

typedef struct {
    uint32_t vertex, neighbour_shard, neighbour_index;
} Arc;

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

static bool post_far_ends(Mail *mail, ShardGraph *graph, Draft batch, Error *error) {
    for (const DraftEdge *edge = batch.edges; edge < batch.edges + batch.count; edge++) {
        uint32_t to = vertex_index(edge->to);
        graph->rows[edge->from].capacity++;
        if (!mail_post(mail, vertex_home(edge->to), &to, sizeof to, error)) return false;
    }
    return true;
}

static void count_far_ends(ShardGraph *graph, const void *records, size_t count) {
    const uint32_t *ends = records;
    for (size_t at = 0; at < count; at++) {
        if (at + 2 * (size_t)PREFETCH_DISTANCE < count)
            __builtin_prefetch(&graph->rows[ends[at + 2 * (size_t)PREFETCH_DISTANCE]], 1);
        graph->rows[ends[at]].capacity++;
    }
}

/* The draft is mostly sorted by the near end, whose rows are thus filled one after another. */
static bool post_reverse_arcs(Mail *mail, ShardGraph *graph, Draft batch, Error *error) {
    for (const DraftEdge *edge = batch.edges; edge < batch.edges + batch.count; edge++) {

        if (batch.edges + batch.count - edge > PREFETCH_DISTANCE)
            shard_graph_prefetch(graph, edge[PREFETCH_DISTANCE].from,
                                 edge[PREFETCH_DISTANCE].to.id);
        shard_graph_add(graph, edge->from, edge->to.id);
        Arc *back = mail_reserve(mail, vertex_home(edge->to), sizeof *back, error);
        if (!back) return false;
        *back = (Arc){vertex_index(edge->to), graph->shard, edge->from};
    }
    return true;
}

static GlobalId neighbour_of(const Arc *arc) {
    return id_make(arc->neighbour_shard, arc->neighbour_index);
}

static void insert_arcs(ShardGraph *graph, const void *records, size_t count) {
    const Arc *arcs = records;
    for (size_t at = 0; at < count; at++) {
        if (at + 2 * (size_t)PREFETCH_DISTANCE < count) {
            const Arc *soon = &arcs[at + PREFETCH_DISTANCE];
            __builtin_prefetch(&graph->rows[soon[PREFETCH_DISTANCE].vertex]);
            shard_graph_prefetch(graph, soon->vertex, neighbour_of(soon));
        }
        shard_graph_add(graph, arcs[at].vertex, neighbour_of(&arcs[at]));
    }
}

typedef struct {
    bool (*post)(Mail *mail, ShardGraph *graph, Draft batch, Error *error);
    void (*take)(ShardGraph *graph, const void *records, size_t count);
    size_t record_bytes;
} Pass;

static bool run_pass(Ordering *ordering, const Draft *drafts, Pass pass, Error *error) {
    Mail *mail = &ordering->mail;
    for (uint64_t first = 0;; first += EDGES_A_ROUND) {
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!pass.post(mail, &ordering->graphs[local], batch_of(drafts[local], first), error))
                return false;
        if (!mail_deliver_records(mail, pass.record_bytes, error)) return false;
        if (mail->delivered == 0) return true;
        for (uint32_t local = 0; local < ordering->shards.count; local++) {
            size_t count;
            const void *records = mail_records(mail, local, pass.record_bytes, &count);
            pass.take(&ordering->graphs[local], records, count);
        }
    }
}

bool ordering_load(Ordering *ordering, const Index *index, Error *error) {
    Draft *drafts;
    bool ok = ALLOCATE_ZEROED(drafts, ordering->shards.count, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = open_shard(ordering, local, &index->shards[local], &drafts[local], error);
    ok = ok && team_sum(ordering->team, &ordering->vertices, 1, error) &&
         run_pass(ordering, drafts, (Pass){post_far_ends, count_far_ends, sizeof(uint32_t)}, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = shard_graph_lay_out(&ordering->graphs[local], error);
    ok = ok &&
         run_pass(ordering, drafts, (Pass){post_reverse_arcs, insert_arcs, sizeof(Arc)}, error);
    deallocate(drafts);
    return ok;
}
