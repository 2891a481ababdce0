#include "src/sharded/routed_bound/spread_graph.h"

#include "src/base/id_map.h"

#include <math.h>

enum {
    BYTES_PER_VERTEX = sizeof(Mark) + sizeof(HeapEntry) + 24,
    BYTES_PER_SPOKE = sizeof(Spoke) + sizeof(Cost),
    BYTES_PER_CROSSING = 3 * sizeof(InputEdge), /* in the mail, and later for its ghost */
};

typedef struct {
    Mail *mail;
    Tract *tract;
    IdMap ghost_of;
    uint64_t bytes, limit;
    double even_share; /* what a rank takes if no edge crosses shards */
} Spreader;

/* An edge as its other end holds it. */
static InputEdge reversed(const InputEdge *edge) {
    return (InputEdge){edge->to, edge->from, edge->weight, edge->tag ^ TAG_REVERSED};
}

static bool take_memory(Spreader *spreader, uint64_t bytes, Error *error) {
    char needed[SIZE_TEXT_SIZE], limit[SIZE_TEXT_SIZE];
    return (spreader->bytes += bytes) <= spreader->limit ||
           FAIL(error, ERROR_LIMIT,
                "a bounded answer needs at least %s for the edges of one rank, and the limit is "
                "%s; raise --memory, or use more ranks",
                size_text(fmax((double)spreader->bytes, spreader->even_share), needed),
                size_text((double)spreader->limit, limit));
}

static bool count_or_post(Spreader *spreader, InputEdge edge, Error *error) {
    if (id_shard(edge.from) != spreader->tract->shard)
        return take_memory(spreader, BYTES_PER_CROSSING, error) &&
               mail_post(spreader->mail, id_shard(edge.from), &edge, sizeof edge, error);
    spreader->tract->first[id_index(edge.from)]++;
    return true;
}

static bool count_both_ends(void *spreader, const InputEdge *edge, Error *error) {
    return count_or_post(spreader, *edge, error) && count_or_post(spreader, reversed(edge), error);
}

static bool add_ghost(Spreader *spreader, BagId id, uint32_t *number, Error *error) {
    Tract *tract = spreader->tract;
    uint32_t *known = id_map_entry(&spreader->ghost_of, id, error);
    if (!known) return false;
    if (*known == NO_INDEX) {
        if (tract->count + tract->ghosts.count >= NO_INDEX)
            return FAIL(error, ERROR_LIMIT, "a shard has too many neighbours; use more --shards");
        *known = tract->count + (uint32_t)tract->ghosts.count;
        Reflection reflection = {id_index(id), tract->shard, *known};
        if (!take_memory(spreader, BYTES_PER_VERTEX, error) ||
            !VECTOR_PUSH(&tract->ghosts, error, id) ||
            !mail_post(spreader->mail, id_shard(id), &reflection, sizeof reflection, error))
            return false;
    }
    *number = *known;
    return true;
}

static bool place_if_own(Spreader *spreader, InputEdge edge, Error *error) {
    Tract *tract = spreader->tract;
    if (id_shard(edge.from) != tract->shard) return true;
    Spoke *spoke = &tract->spokes[--tract->first[id_index(edge.from)]];
    *spoke = (Spoke){id_index(edge.to), edge.tag, edge.weight};
    return id_shard(edge.to) == tract->shard || add_ghost(spreader, edge.to, &spoke->to, error);
}

static bool place_both_ends(void *spreader, const InputEdge *edge, Error *error) {
    return place_if_own(spreader, *edge, error) && place_if_own(spreader, reversed(edge), error);
}

static bool count_spokes(Spreader *spreader, const Shard *shard, const Bags *bags, Error *error) {
    Tract *tract = spreader->tract;
    *tract = (Tract){.shard = bags->shard, .count = bags->count};
    return take_memory(spreader, (uint64_t)tract->count * BYTES_PER_VERTEX, error) &&
           ALLOCATE_ZEROED(tract->first, (size_t)tract->count + 1, error) &&
           shard_visit_edges(shard, count_both_ends, spreader, error);
}

static bool place_spokes(Spreader *spreader, const Shard *shard, uint32_t local, Error *error) {
    Tract *tract = spreader->tract;
    size_t count;
    const InputEdge *received = mail_records(spreader->mail, local, sizeof *received, &count);
    for (size_t at = 0; at < count; at++)
        tract->first[id_index(received[at].from)]++;
    for (uint32_t vertex = 0; vertex < tract->count; vertex++)
        tract->first[vertex + 1] += tract->first[vertex];
    id_map_clear(&spreader->ghost_of);
    bool ok = take_memory(spreader, tract->first[tract->count] * BYTES_PER_SPOKE, error) &&
              ALLOCATE(tract->spokes, tract->first[tract->count], error) &&
              shard_visit_edges(shard, place_both_ends, spreader, error);
    for (size_t at = 0; ok && at < count; at++)
        ok = place_if_own(spreader, received[at], error);
    return ok;
}

static bool finish_tract(Tract *tract, const Mail *mail, uint32_t local, Error *error) {
    size_t count;
    const Reflection *received = mail_records(mail, local, sizeof *received, &count);
    for (size_t at = 0; at < count; at++)
        if (!VECTOR_PUSH(&tract->reflections, error, received[at])) return false;
    uint32_t known = tract->count + (uint32_t)tract->ghosts.count;
    return ALLOCATE(tract->marks, known, error) && heap_reserve(&tract->queue, known, error);
}

bool spread_graph_open(SpreadGraph *spread, const QueryContext *context, uint64_t memory_limit,
                       Error *error) {
    Mail *mail = context->mail;
    const Shard *shards = context->index->shards;
    *spread = (SpreadGraph){.mail = mail};
    if (!ALLOCATE_ZEROED(spread->tracts, mail->shards.count, error)) return false;
    spread->count = mail->shards.count;
    const Facts *facts = &context->index->facts;
    double whole = (double)facts_number(facts, FACT_VERTICES) * BYTES_PER_VERTEX +
                   (double)facts_number(facts, FACT_EDGES) * 2 * BYTES_PER_SPOKE;
    Spreader spreader = {
        .mail = mail, .limit = memory_limit, .even_share = whole / context->team->size};
    bool ok = true;
    for (uint32_t local = 0; ok && local < spread->count; local++) {
        spreader.tract = &spread->tracts[local];
        ok = count_spokes(&spreader, &shards[local], &context->bags[local], error);
    }
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < spread->count; local++) {
        spreader.tract = &spread->tracts[local];
        ok = place_spokes(&spreader, &shards[local], local, error);
    }
    id_map_free(&spreader.ghost_of);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < spread->count; local++)
        ok = finish_tract(&spread->tracts[local], mail, local, error);
    mail_release(mail);
    return ok;
}

void spread_graph_close(SpreadGraph *spread) {
    for (uint32_t local = 0; local < spread->count; local++) {
        Tract *tract = &spread->tracts[local];
        deallocate(tract->first);
        deallocate(tract->spokes);
        deallocate(tract->slack);
        VECTOR_FREE(&tract->ghosts);
        VECTOR_FREE(&tract->reflections);
        deallocate(tract->marks);
        heap_free(&tract->queue);
    }
    deallocate(spread->tracts);
    *spread = (SpreadGraph){0};
}
