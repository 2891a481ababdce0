#include "src/build/ingest/placement.h"

/* A vertex counts as a hub from about MEAN_SAMPLE_GAP * HUB_SAMPLES edges on. */
enum { MEAN_SAMPLE_GAP = 512, HUB_SAMPLES = 32, EDGES_A_ROUND = 1 << 17 };

bool placement_open(Placement *placement, Team *team, uint32_t shard_total, Error *error) {
    return mail_open(&placement->mail, team, shard_total, error) &&
           ALLOCATE_ZEROED(placement->held, placement->mail.shards.count, error);
}

void placement_close(Placement *placement) {
    for (uint32_t local = 0; placement->held && local < placement->mail.shards.count; local++)
        deallocate(placement->held[local].items);
    deallocate(placement->held);
    mail_close(&placement->mail);
    id_map_free(&placement->samples);
    id_map_free(&placement->hubs);
    *placement = (Placement){0};
}

static bool look_for_hubs(Placement *placement, uint32_t shard, const RawEdge *edges, size_t count,
                          Error *error) {
    size_t at = placement->until_sample;
    for (; at < count; at += 1 + random_below(&placement->random, 2 * MEAN_SAMPLE_GAP)) {
        if (edges[at].passed_on) continue;
        VertexId holder = vertex_at(shard, edges[at].from);
        uint32_t *samples = id_map_entry(&placement->samples, holder.id, error);
        if (!samples) return false;
        *samples = *samples == NO_INDEX ? 1 : *samples + 1;
        if (*samples != HUB_SAMPLES) continue;
        uint32_t *member = id_map_entry(&placement->hubs, holder.id, error);
        if (!member) return false;
        *member = 1;
    }
    placement->until_sample = at - count;
    return true;
}

/* Passes on the hubs' edges from `*cursor` on, at most `limit` of them, and closes the gaps. */
static bool pass_on(Placement *placement, uint32_t local, size_t *cursor, size_t limit,
                    Error *error) {
    RawEdges *held = &placement->held[local];
    while (placement->hubs.count > 0 && *cursor < held->count && limit > 0) {
        RawEdge edge = held->items[*cursor];
        VertexId holder = vertex_at(placement->mail.shards.first + local, edge.from);
        if (edge.passed_on || id_map_get(&placement->hubs, holder.id) == NO_INDEX) {
            ++*cursor;
            continue;
        }
        held->items[*cursor] = held->items[--held->count];
        RawEdge *passed = placement_post_at(placement, raw_edge_to(&edge), holder,
                                            edge.tag ^ TAG_REVERSED, error);
        if (!passed) return false;
        passed->digits = edge.digits;
        passed->exponent = edge.exponent;
        passed->ascending = edge.ascending;
        passed->passed_on = 1;
        limit--;
    }
    return true;
}

bool placement_deliver(Placement *placement, Error *error) {
    Mail *mail = &placement->mail;
    if (!mail_deliver_records(mail, sizeof(RawEdge), error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        RawEdges *held = &placement->held[local];
        size_t count, first = held->count;
        const RawEdge *edges = mail_records(mail, local, sizeof *edges, &count);
        if (count == 0) continue;
        if (!VECTOR_RESERVE(held, first + count, error)) return false;
        memcpy(held->items + first, edges, count * sizeof *edges);
        held->count += count;
        if (mail->shards.total > 1 &&
            !(look_for_hubs(placement, mail->shards.first + local, edges, count, error) &&
              pass_on(placement, local, &first, SIZE_MAX, error)))
            return false;
    }
    return true;
}

/* What is left is the edges that a hub took before it was known as one. */
bool placement_finish(Placement *placement, Error *error) {
    Mail *mail = &placement->mail;
    size_t *cursors = NULL;
    bool ok = ALLOCATE_ZEROED(cursors, mail->shards.count, error);
    do {
        for (uint32_t local = 0; ok && local < mail->shards.count; local++)
            ok = pass_on(placement, local, &cursors[local], EDGES_A_ROUND, error);
        ok = ok && placement_deliver(placement, error);
    } while (ok && mail->delivered > 0);
    deallocate(cursors);
    mail_release(mail);
    return ok;
}
