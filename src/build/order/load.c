/* Gives both ends of every draft edge their neighbour: one pass counts, and a second inserts. */
#include "src/build/order/ordering.h"
#include "src/index/draft.h"

enum { PREFETCH_DISTANCE = 16 };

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

static bool post_arcs(Mail *mail, uint32_t shard, Draft draft, uint64_t first, uint64_t end,
                      Error *error) {
    for (uint64_t at = first; at < end && at < draft.count; at++) {
        const DraftEdge *edge = &draft.edges[at];
        Arc forth = {edge->from, vertex_home(edge->to), vertex_index(edge->to)};
        Arc back = {vertex_index(edge->to), shard, edge->from};
        if (!mail_post(mail, shard, &forth, sizeof forth, error) ||
            !mail_post(mail, vertex_home(edge->to), &back, sizeof back, error))
            return false;
    }
    return true;
}

static void count_arcs(ShardGraph *graph, const Arc *arcs, size_t count) {
    for (size_t at = 0; at < count; at++) {
        if (at + 2 * (size_t)PREFETCH_DISTANCE < count)
            __builtin_prefetch(&graph->rows[arcs[at + 2 * (size_t)PREFETCH_DISTANCE].vertex], 1);
        graph->rows[arcs[at].vertex].capacity++;
    }
}

static GlobalId neighbour_of(const Arc *arc) {
    return id_make(arc->neighbour_shard, arc->neighbour_index);
}

static void insert_arcs(ShardGraph *graph, const Arc *arcs, size_t count) {
    for (size_t at = 0; at < count; at++) {
        if (at + 2 * (size_t)PREFETCH_DISTANCE < count) {
            const Arc *soon = &arcs[at + PREFETCH_DISTANCE];
            __builtin_prefetch(&graph->rows[soon[PREFETCH_DISTANCE].vertex]);
            shard_graph_prefetch(graph, soon->vertex, neighbour_of(soon));
        }
        shard_graph_add(graph, arcs[at].vertex, neighbour_of(&arcs[at]));
    }
}

static bool pass_arcs(Ordering *ordering, const Draft *drafts,
                      void (*take)(ShardGraph *, const Arc *, size_t), Error *error) {
    const uint64_t step = ROUND_BYTES / (2 * sizeof(Arc));
    Mail *mail = &ordering->mail;
    for (uint64_t first = 0;; first += step) {
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!post_arcs(mail, ordering->shards.first + local, drafts[local], first, first + step,
                           error))
                return false;
        if (!mail_deliver(mail, error)) return false;
        if (mail->delivered == 0) return true;
        for (uint32_t local = 0; local < ordering->shards.count; local++) {
            size_t count;
            const Arc *arcs = mail_records(mail, local, sizeof *arcs, &count);
            take(&ordering->graphs[local], arcs, count);
        }
    }
}

bool ordering_load(Ordering *ordering, const Index *index, Error *error) {
    Draft *drafts;
    bool ok = ALLOCATE_ZEROED(drafts, ordering->shards.count, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = open_shard(ordering, local, &index->shards[local], &drafts[local], error);
    ok = ok && team_sum(ordering->team, &ordering->vertices, 1, error) &&
         pass_arcs(ordering, drafts, count_arcs, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = shard_graph_lay_out(&ordering->graphs[local], error);
    ok = ok && pass_arcs(ordering, drafts, insert_arcs, error);
    deallocate(drafts);
    return ok;
}
