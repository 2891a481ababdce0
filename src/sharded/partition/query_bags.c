#include "src/sharded/partition/query_bags.h"

#include "src/base/id_map.h"

/* With all that the schedule and the prices need for it. */
enum { BYTES_PER_ARC = 400 };

typedef struct {
    QueryBags *query_bags;
    const QueryContext *context;
    const Query *query;
    bool **needed; /* [local shards][bags] */
    uint64_t meets_core, width;
    IdMap vertex_of; /* by bag, for the stages that are gathered */
    VECTOR(QueryBagArc) found;
    Buffer gathered;
} Collector;

/* Whether the bag can have a table. */
static bool admit(Collector *collector, uint32_t local, uint32_t bag) {
    const Bags *bags = &collector->context->bags[local];
    collector->needed[local][bag] = true;
    if (bags->flags[bag] & BAG_IN_CORE) {
        collector->meets_core = true;
        return false;
    }
    uint32_t width = bags_arc_count(bags, bag);
    if (width > collector->width) collector->width = width;
    return width < JOIN_SLOTS;
}

static bool mark_path(void *context, BagId id, Error *error) {
    Collector *collector = context;
    Mail *mail = collector->context->mail;
    while (id != NO_ID) {
        if (!range_has_shard(mail->shards, id_shard(id)))
            return mail_post(mail, id_shard(id), &id, sizeof id, error);
        uint32_t local = id_shard(id) - mail->shards.first, bag = id_index(id);
        const Bags *bags = &collector->context->bags[local];
        if (collector->needed[local][bag]) break;
        if (!bags_check(bags, bag, error)) return false;
        id = admit(collector, local, bag) ? bags_parent(bags, bag) : NO_ID;
    }
    return true;
}

static bool mark_paths(Collector *collector, Error *error) {
    Mail *mail = collector->context->mail;
    const Groups *groups = &collector->query->groups;
    for (size_t at = 0; at < groups->first[groups->count]; at++)
        if (range_has_shard(mail->shards, id_shard(groups->members[at])) &&
            !mark_path(collector, groups->members[at], error))
            return false;
    return mail_relay(mail, mark_path, collector, error);
}

/* Parents come before their children: from the same stage and shard, or from a later stage. */
static bool mark_unskippable(Collector *collector, uint32_t local, uint32_t stage, Error *error) {
    const Bags *bags = &collector->context->bags[local];
    uint32_t first = bags->stage_first[stage], end = bags->stage_first[stage + 1];
    if (!GUARD(bags->guard, bags->flags + first, end - first, error)) return false;
    for (uint32_t bag = end; bag-- > first;) {
        if (bags->flags[bag] & (BAG_SKIPPABLE | BAG_IN_CORE) || collector->needed[local][bag])
            continue;
        if (!bags_check(bags, bag, error)) return false;
        BagId parent = bags_parent(bags, bag);
        if (parent != NO_ID && (id_shard(parent) == bags->shard
                                    ? collector->needed[local][id_index(parent)]
                                    : id_map_get(&collector->vertex_of, parent) != NO_INDEX))
            admit(collector, local, bag);
    }
    return true;
}

static bool list_arcs(Collector *collector, const Bags *bags, uint32_t bag, Error *error) {
    QueryBagArc arc = {.bag = id_make(bags->shard, bag), .head = NO_ID};
    if (bags_arc_count(bags, bag) == 0) return VECTOR_PUSH(&collector->found, error, arc);
    for (; arc.position < bags_arc_count(bags, bag); arc.position++) {
        uint64_t at = bags->first_arc[bag] + arc.position;
        arc.head = bags_id(bags, bags->head[at]);
        arc.via = bags->route[at].via == NO_INDEX ? NO_ID : bags_id(bags, bags->route[at].via);
        arc.weight = bags->weight[at];
        if (!VECTOR_PUSH(&collector->found, error, arc)) return false;
    }
    return true;
}

static bool list_stage(Collector *collector, uint32_t stage, Error *error) {
    collector->found.count = 0;
    for (uint32_t local = 0; local < collector->context->mail->shards.count; local++) {
        const Bags *bags = &collector->context->bags[local];
        if (!mark_unskippable(collector, local, stage, error)) return false;
        for (uint32_t bag = bags->stage_first[stage]; bag < bags->stage_first[stage + 1]; bag++)
            if (collector->needed[local][bag] && !list_arcs(collector, bags, bag, error))
                return false;
    }
    return true;
}

static bool agree_on_obstacles(Collector *collector, Error *error) {
    QueryBags *query_bags = collector->query_bags;
    const QueryContext *context = collector->context;
    uint64_t most[] = {collector->meets_core, collector->width,
                       context->mail->shards.count ? context->bags[0].stage_count : 0};
    uint64_t arcs = collector->found.count;
    if (!team_max(context->team, most, 3, error) || !team_sum(context->team, &arcs, 1, error))
        return false;
    query_bags->meets_core = most[0];
    query_bags->width = (uint32_t)most[1];
    query_bags->stage_count = (uint32_t)most[2];
    query_bags->too_wide = query_bags->width >= JOIN_SLOTS;
    arcs += query_bags->arcs.count;
    query_bags->bytes = arcs * BYTES_PER_ARC;
    query_bags->too_large =
        arcs > INT32_MAX / 2 || query_bags->bytes > collector->query->memory_limit;
    return true;
}

static bool gather_stage(Collector *collector, uint32_t stage, Error *error) {
    QueryBags *query_bags = collector->query_bags;
    if (!team_gather(collector->context->team, collector->found.items,
                     collector->found.count * sizeof(QueryBagArc), &collector->gathered, error))
        return false;
    const QueryBagArc *arcs = (const QueryBagArc *)collector->gathered.items;
    for (size_t at = collector->gathered.count / sizeof *arcs; at-- > 0;) {
        if (arcs[at].head != NO_ID && !VECTOR_PUSH(&query_bags->arcs, error, arcs[at]))
            return false;
        if (arcs[at].position > 0) continue;
        uint32_t *vertex = id_map_entry(&collector->vertex_of, arcs[at].bag, error);
        if (!vertex || !VECTOR_PUSH(&query_bags->bags, error, arcs[at].bag) ||
            !VECTOR_PUSH(&query_bags->sites, error, (Site){stage, id_shard(arcs[at].bag)}))
            return false;
        *vertex = query_bags->instance.vertex_count++;
    }
    return true;
}

static bool add_edges(Collector *collector, Error *error) {
    QueryBags *query_bags = collector->query_bags;
    const IdMap *vertex_of = &collector->vertex_of;
    for (size_t at = 0; at < query_bags->arcs.count; at++) {
        QueryBagArc arc = query_bags->arcs.items[at];
        if (arc.weight >= COST_INFINITE ||
            (arc.via != NO_ID && id_map_get(vertex_of, arc.via) != NO_INDEX))
            continue;
        query_bags->arcs.items[query_bags->instance.edges.count] = arc;
        InstanceEdge edge = {id_map_get(vertex_of, arc.bag), id_map_get(vertex_of, arc.head),
                             arc.weight};
        if (!VECTOR_PUSH(&query_bags->instance.edges, error, edge)) return false;
    }
    query_bags->arcs.count = query_bags->instance.edges.count;
    return true;
}

static bool add_groups(Collector *collector, Error *error) {
    const Groups *groups = &collector->query->groups;
    Indices members = {0};
    bool ok = true;
    for (uint32_t group = 0; ok && group < groups->count; group++) {
        members.count = 0;
        for (size_t at = groups->first[group]; ok && at < groups->first[group + 1]; at++)
            ok = VECTOR_PUSH(&members, error,
                             id_map_get(&collector->vertex_of, groups->members[at]));
        ok = ok && instance_add_group(&collector->query_bags->instance, members.items,
                                      members.count, error);
    }
    VECTOR_FREE(&members);
    return ok;
}

static bool collect(Collector *collector, Error *error) {
    const QueryBags *query_bags = collector->query_bags;
    if (!mark_paths(collector, error) || !agree_on_obstacles(collector, error)) return false;
    for (uint32_t stage = query_bags->stage_count; query_bags_is_whole(query_bags) && stage-- > 0;)
        if (!list_stage(collector, stage, error) || !agree_on_obstacles(collector, error) ||
            (query_bags_is_whole(query_bags) && !gather_stage(collector, stage, error)))
            return false;
    return !query_bags_is_whole(query_bags) ||
           (add_edges(collector, error) && add_groups(collector, error));
}

bool query_bags_build(QueryBags *query_bags, const QueryContext *context, const Query *query,
                      Error *error) {
    *query_bags = (QueryBags){0};
    Collector collector = {.query_bags = query_bags, .context = context, .query = query};
    uint32_t shards = context->mail->shards.count;
    bool ok = ALLOCATE_ZEROED(collector.needed, shards, error);
    for (uint32_t local = 0; ok && local < shards; local++)
        ok = ALLOCATE_ZEROED(collector.needed[local], context->bags[local].count, error);
    ok = ok && collect(&collector, error);
    for (uint32_t local = 0; collector.needed && local < shards; local++)
        deallocate(collector.needed[local]);
    deallocate(collector.needed);
    id_map_free(&collector.vertex_of);
    VECTOR_FREE(&collector.found);
    VECTOR_FREE(&collector.gathered);
    return ok;
}

void query_bags_free(QueryBags *query_bags) {
    instance_free(&query_bags->instance);
    VECTOR_FREE(&query_bags->bags);
    VECTOR_FREE(&query_bags->sites);
    VECTOR_FREE(&query_bags->arcs);
}
