/* Gives both ends of every draft edge their neighbour: one pass counts, and a second inserts. */
#include "src/build/order/far_ends.h"
#include "src/build/order/ordering.h"
#include "src/index/draft.h"

/* The rounds of a large shard grow with it, so that each brings several arcs to a page of slots. */
enum { LEAST_EDGES_A_ROUND = 1 << 17, MOST_ROUNDS = 48 };
enum { PREFETCH_DISTANCE = 16 };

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
static Draft batch_of(Draft draft, uint64_t first, uint64_t count) {
    first = count_min(first, draft.count);
    return (Draft){draft.edges + first, count_min(draft.count - first, count)};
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

typedef enum { COUNTING, INSERTING } Pass;

/* The most that any shard has. */
enum { MOST_VERTICES, MOST_EDGES, MOST_COUNT };

static bool run_pass(Ordering *ordering, const Draft *drafts, const uint64_t *most, Pass pass,
                     Error *error) {
    Mail *mail = &ordering->mail;
    const uint64_t largest[] = {most[MOST_VERTICES],
                                id_make(mail->shards.total - 1, (uint32_t)most[MOST_VERTICES])};
    FarEnds arcs = {.layout = narrow_layout(largest, pass == COUNTING ? 1 : ARC_WORDS)};
    uint64_t step = count_max(LEAST_EDGES_A_ROUND, most[MOST_EDGES] / MOST_ROUNDS + 1);
    for (uint64_t first = 0; first < most[MOST_EDGES]; first += step) {
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!(pass == COUNTING ? post_far_ends : post_reverse_arcs)(
                    mail, arcs.layout, &ordering->graphs[local],
                    batch_of(drafts[local], first, step), error))
                return false;
        if (!mail_deliver_narrow(mail, error)) return false;
        for (uint32_t local = 0; local < ordering->shards.count; local++) {
            arcs.records = mail_records(mail, local, arcs.layout.bytes, &arcs.count);
            if (pass == COUNTING) {
                far_ends_count(&ordering->graphs[local], arcs);
            } else if (!far_ends_insert(&ordering->graphs[local], arcs, error)) {
                return false;
            }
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
         run_pass(ordering, drafts, most, COUNTING, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = shard_graph_lay_out(&ordering->graphs[local], error);
    ok = ok && run_pass(ordering, drafts, most, INSERTING, error);
    deallocate(drafts);
    return ok;
}
