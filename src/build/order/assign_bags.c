/* Sends every vertex to the shard of its bag, which numbers them. */
#include "src/build/order/ordering.h"
#include "src/build/order/subgraph.h"
#include "src/index/draft.h"

static bool post_placed_vertices(Ordering *ordering, uint32_t local, Error *error) {
    HomeVertices *home = &ordering->homes[local];
    uint32_t count = ordering->graphs[local].count;
    shard_graph_free(&ordering->graphs[local]);
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        PlacedVertex placed = {vertex_at(ordering->shards.first + local, vertex),
                               home->parent[vertex], home->place[vertex]};
        if (!mail_post(&ordering->mail, place_shard(placed.place), &placed, sizeof placed, error))
            return false;
    }
    deallocate(home->parent);
    home->parent = NULL;
    return true;
}

static bool number_shard(Ordering *ordering, uint32_t local, Shard *shard, Error *error) {
    size_t count;
    const PlacedVertex *placed = mail_records(&ordering->mail, local, sizeof *placed, &count);
    if (count >= NO_INDEX)
        return FAIL(error, ERROR_LIMIT, "a shard would hold %zu bags; use more --shards", count);
    uint32_t stages = ordering_core_stage(ordering) + 1, *index = NULL, *stage_first = NULL;
    bool ok = ALLOCATE(index, count, error) && ALLOCATE(stage_first, stages + 1, error) &&
              number_bags(placed, (uint32_t)count, stages, index, stage_first, error) &&
              SHARD_ADOPT(shard, ARRAY_STAGE_FIRST, stage_first, stages + 1, error);
    for (size_t at = 0; ok && at < count; at++) {
        VertexResult result = {vertex_index(placed[at].vertex), index[at]};
        ok = mail_post(&ordering->mail, vertex_home(placed[at].vertex), &result, sizeof result,
                       error);
    }
    VECTOR_FREE(&ordering->mail.inboxes[local]);
    deallocate(index);
    deallocate(stage_first);
    return ok;
}

/* Turns the places into bags where they lie. */
static bool take_bags(Ordering *ordering, uint32_t local, Shard *shard, Error *error) {
    HomeVertices *home = &ordering->homes[local];
    size_t count;
    const VertexResult *results = mail_records(&ordering->mail, local, sizeof *results, &count);
    for (size_t at = 0; at < count; at++) {
        Place *place = &home->place[results[at].vertex];
        *place = id_make(place_shard(*place), results[at].value);
    }
    return SHARD_ADOPT(shard, ARRAY_BAG_OF_VERTEX, home->place, count, error);
}

bool ordering_number(Ordering *ordering, Index *index, Error *error) {
    uint32_t count = ordering->shards.count;
    for (uint32_t local = 0; local < count; local++)
        if (!post_placed_vertices(ordering, local, error)) return false;
    if (!mail_deliver_records(&ordering->mail, sizeof(PlacedVertex), error)) return false;
    for (uint32_t local = 0; local < count; local++)
        if (!number_shard(ordering, local, &index->shards[local], error)) return false;
    if (!mail_deliver_records(&ordering->mail, sizeof(VertexResult), error)) return false;
    for (uint32_t local = 0; local < count; local++)
        if (!take_bags(ordering, local, &index->shards[local], error)) return false;
    return true;
}
