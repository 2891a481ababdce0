#include "src/sharded/routed_bound/sharded_graph.h"

#include "src/base/id_map.h"

#include <math.h>

enum {
    BYTES_PER_VERTEX = sizeof(PathLabel) + sizeof(HeapEntry) + 24,
    BYTES_PER_ARC = sizeof(Arc) + sizeof(Cost),
    BYTES_PER_CROSSING = 3 * sizeof(InputEdge), /* in the mail, and later for its ghost */
};

typedef struct {
    Mail *mail;
    ShardAdjacency *part;
    IdMap ghost_of;
    uint64_t bytes, limit;
    double even_share; /* what a rank takes if no edge crosses shards */
} GraphBuilder;

/* An edge as its other end holds it. */
static InputEdge reversed(const InputEdge *edge) {
    return (InputEdge){edge->to, edge->from, edge->weight, edge->tag ^ TAG_REVERSED};
}

static bool take_memory(GraphBuilder *builder, uint64_t bytes, Error *error) {
    char needed[SIZE_TEXT_SIZE], limit[SIZE_TEXT_SIZE];
    return (builder->bytes += bytes) <= builder->limit ||
           FAIL(error, ERROR_LIMIT,
                "a bounded answer needs at least %s for the edges of one rank, and the limit is "
                "%s; raise --memory, or use more ranks",
                size_text(fmax((double)builder->bytes, builder->even_share), needed),
                size_text((double)builder->limit, limit));
}

static bool count_or_post(GraphBuilder *builder, InputEdge edge, Error *error) {
    if (id_shard(edge.from) != builder->part->shard)
        return take_memory(builder, BYTES_PER_CROSSING, error) &&
               mail_post(builder->mail, id_shard(edge.from), &edge, sizeof edge, error);
    builder->part->first[id_index(edge.from)]++;
    return true;
}

static bool count_both_ends(void *builder, const InputEdge *edge, Error *error) {
    return count_or_post(builder, *edge, error) && count_or_post(builder, reversed(edge), error);
}

static bool add_ghost(GraphBuilder *builder, BagId id, uint32_t *number, Error *error) {
    ShardAdjacency *part = builder->part;
    uint32_t *known = id_map_entry(&builder->ghost_of, id, error);
    if (!known) return false;
    if (*known == NO_INDEX) {
        if (part->count + part->ghosts.count >= NO_INDEX)
            return FAIL(error, ERROR_LIMIT, "a shard has too many neighbours; use more --shards");
        *known = part->count + (uint32_t)part->ghosts.count;
        Mirror mirror = {id_index(id), part->shard, *known};
        if (!take_memory(builder, BYTES_PER_VERTEX, error) ||
            !VECTOR_PUSH(&part->ghosts, error, id) ||
            !mail_post(builder->mail, id_shard(id), &mirror, sizeof mirror, error))
            return false;
    }
    *number = *known;
    return true;
}

static bool place_if_own(GraphBuilder *builder, InputEdge edge, Error *error) {
    ShardAdjacency *part = builder->part;
    if (id_shard(edge.from) != part->shard) return true;
    Arc *arc = &part->arcs[--part->first[id_index(edge.from)]];
    *arc = (Arc){id_index(edge.to), edge.tag, edge.weight};
    return id_shard(edge.to) == part->shard || add_ghost(builder, edge.to, &arc->to, error);
}

static bool place_both_ends(void *builder, const InputEdge *edge, Error *error) {
    return place_if_own(builder, *edge, error) && place_if_own(builder, reversed(edge), error);
}

static bool count_arcs(GraphBuilder *builder, const Shard *shard, const Bags *bags, Error *error) {
    ShardAdjacency *part = builder->part;
    *part = (ShardAdjacency){.shard = bags->shard, .count = bags->count};
    return take_memory(builder, (uint64_t)part->count * BYTES_PER_VERTEX, error) &&
           ALLOCATE_ZEROED(part->first, (size_t)part->count + 1, error) &&
           shard_visit_edges(shard, count_both_ends, builder, error);
}

static bool place_arcs(GraphBuilder *builder, const Shard *shard, uint32_t local, Error *error) {
    ShardAdjacency *part = builder->part;
    size_t count;
    const InputEdge *received = mail_records(builder->mail, local, sizeof *received, &count);
    for (size_t at = 0; at < count; at++)
        part->first[id_index(received[at].from)]++;
    for (uint32_t vertex = 0; vertex < part->count; vertex++)
        part->first[vertex + 1] += part->first[vertex];
    id_map_clear(&builder->ghost_of);
    bool ok = take_memory(builder, part->first[part->count] * BYTES_PER_ARC, error) &&
              ALLOCATE(part->arcs, part->first[part->count], error) &&
              shard_visit_edges(shard, place_both_ends, builder, error);
    for (size_t at = 0; ok && at < count; at++)
        ok = place_if_own(builder, received[at], error);
    return ok;
}

static bool finish_part(ShardAdjacency *part, const Mail *mail, uint32_t local, Error *error) {
    size_t count;
    const Mirror *received = mail_records(mail, local, sizeof *received, &count);
    for (size_t at = 0; at < count; at++)
        if (!VECTOR_PUSH(&part->mirrors, error, received[at])) return false;
    uint32_t known = part->count + (uint32_t)part->ghosts.count;
    return ALLOCATE(part->labels, known, error) && heap_reserve(&part->queue, known, error);
}

bool sharded_graph_open(ShardedGraph *graph, const QueryContext *context, uint64_t memory_limit,
                        Error *error) {
    Mail *mail = context->mail;
    const Shard *shards = context->index->shards;
    *graph = (ShardedGraph){.mail = mail};
    if (!ALLOCATE_ZEROED(graph->parts, mail->shards.count, error)) return false;
    graph->count = mail->shards.count;
    const Facts *facts = &context->index->facts;
    double whole = (double)facts_number(facts, FACT_VERTICES) * BYTES_PER_VERTEX +
                   (double)facts_number(facts, FACT_EDGES) * 2 * BYTES_PER_ARC;
    GraphBuilder builder = {
        .mail = mail, .limit = memory_limit, .even_share = whole / context->team->size};
    bool ok = true;
    for (uint32_t local = 0; ok && local < graph->count; local++) {
        builder.part = &graph->parts[local];
        ok = count_arcs(&builder, &shards[local], &context->bags[local], error);
    }
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < graph->count; local++) {
        builder.part = &graph->parts[local];
        ok = place_arcs(&builder, &shards[local], local, error);
    }
    id_map_free(&builder.ghost_of);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < graph->count; local++)
        ok = finish_part(&graph->parts[local], mail, local, error);
    mail_release(mail);
    return ok;
}

void sharded_graph_close(ShardedGraph *graph) {
    for (uint32_t local = 0; local < graph->count; local++) {
        ShardAdjacency *part = &graph->parts[local];
        deallocate(part->first);
        deallocate(part->arcs);
        deallocate(part->slack);
        VECTOR_FREE(&part->ghosts);
        VECTOR_FREE(&part->mirrors);
        deallocate(part->labels);
        heap_free(&part->queue);
    }
    deallocate(graph->parts);
    *graph = (ShardedGraph){0};
}
