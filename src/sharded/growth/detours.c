#include "src/sharded/growth/detours.h"

/* What a rank has found out about a vertex. */
typedef struct {
    BagId vertex;
    uint32_t mark;
    uint32_t is_next; /* a parent in another shard, from which its owner goes on */
} Finding;

static bool note(Buffer *findings, Finding finding, Error *error) {
    return buffer_append(findings, &finding, sizeof finding, error);
}

static bool climb_from(const QueryContext *context, BagId vertex, Buffer *findings, Error *error) {
    ShardRange own = context->index->range;
    if (!range_has_shard(own, id_shard(vertex))) return true;
    const Bags *bags = &context->bags[id_shard(vertex) - own.first];
    while (vertex != NO_ID && id_shard(vertex) == bags->shard) {
        uint32_t bag = id_index(vertex);
        if (!bags_check(bags, bag, error)) return false;
        if (bags_arc_count(bags, bag) == 0) return true;
        if (!note(findings, (Finding){vertex, MARK_BROKEN, false}, error)) return false;
        for (uint64_t arc = bags->first_arc[bag]; arc < bags->first_arc[bag + 1]; arc++)
            if (!note(findings, (Finding){bags_id(bags, bags->head[arc]), MARK_AFFECTED, false},
                      error))
                return false;
        vertex = bags_parent(bags, bag);
    }
    return note(findings, (Finding){vertex, MARK_AFFECTED, true}, error);
}

/* Enters what all ranks have found, and replaces `own` by what this rank finds from there. */
static bool follow_findings(Detours *detours, const QueryContext *context, const Buffer *all,
                            Buffer *own, Error *error) {
    const Finding *findings = (const Finding *)all->items;
    own->count = 0;
    for (size_t at = 0; at < all->count / sizeof *findings; at++) {
        uint32_t *mark = id_map_entry(&detours->marks, findings[at].vertex, error);
        if (!mark) return false;
        bool was_broken = *mark == MARK_BROKEN;
        if (!was_broken) *mark = findings[at].mark;
        if (findings[at].is_next && !was_broken &&
            !climb_from(context, findings[at].vertex, own, error))
            return false;
    }
    return true;
}

static bool list_displaced(const Detours *detours, const Bags *bags, Buffer *edges, Error *error) {
    if (!GUARD(bags->guard, bags->displaced, bags->displaced_count, error)) return false;
    for (const DisplacedEdge *at = bags->displaced; at < bags->displaced + bags->displaced_count;
         at++) {
        if (!detours_affect(detours, at->from) || !detours_affect(detours, at->to)) continue;
        InputEdge edge = {at->from, at->to, at->weight, (EdgeTag)at->tag};
        if (!buffer_append(edges, &edge, sizeof edge, error)) return false;
    }
    return true;
}

static bool share_displaced(Detours *detours, const QueryContext *context, Buffer *own, Buffer *all,
                            Error *error) {
    own->count = 0;
    for (uint32_t local = 0; local < context->index->range.count; local++)
        if (!list_displaced(detours, &context->bags[local], own, error)) return false;
    if (!team_gather(context->team, own->items, own->count, all, error)) return false;
    for (size_t at = 0; at < all->count / sizeof(InputEdge); at++)
        if (!VECTOR_PUSH(&detours->displaced, error, ((const InputEdge *)all->items)[at]))
            return false;
    return true;
}

bool detours_find(Detours *detours, const QueryContext *context, const Query *query, Error *error) {
    id_map_clear(&detours->marks);
    detours->displaced.count = 0;
    if (query->avoided_count == 0) return true;
    Buffer own = {0}, all = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < query->avoided_count; at++)
        ok = climb_from(context, query->avoided[at], &own, error);
    do {
        ok = ok && team_gather(context->team, own.items, own.count, &all, error) &&
             follow_findings(detours, context, &all, &own, error);
    } while (ok && all.count > 0);
    ok = ok && (detours->marks.count == 0 || share_displaced(detours, context, &own, &all, error));
    VECTOR_FREE(&own);
    VECTOR_FREE(&all);
    return ok;
}

void detours_free(Detours *detours) {
    id_map_free(&detours->marks);
    VECTOR_FREE(&detours->displaced);
}
