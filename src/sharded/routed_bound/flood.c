#include "src/sharded/routed_bound/flood.h"

void flood_reset(ShardedGraph *graph) {
    FOR_PARTS (part, graph)
        for (size_t vertex = 0; vertex < part->count + part->ghosts.count; vertex++)
            part->labels[vertex] = (PathLabel){COST_INFINITE, NO_ID, NO_INDEX, 0};
}

static void offer(ShardAdjacency *part, PathLabel label) {
    if (label.distance >= part->labels[label.vertex].distance) return;
    part->labels[label.vertex] = label;
    heap_lower(&part->queue, label.vertex, label.distance);
}

void flood_seed(ShardedGraph *graph, BagId vertex, Cost distance, uint32_t base) {
    ShardAdjacency *part = sharded_graph_part(graph, vertex);
    if (part) offer(part, (PathLabel){distance, NO_ID, base, id_index(vertex)});
}

void flood_seed_group(ShardedGraph *graph, const Groups *groups, uint32_t group, uint32_t base) {
    for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++)
        flood_seed(graph, groups->members[at], 0, base);
}

void flood_hold_sources(ShardedGraph *graph) {
    FOR_PARTS (part, graph)
        heap_clear(&part->queue);
}

static bool drain(ShardAdjacency *part, Metric metric, Mail *mail, Error *error) {
    while (part->queue.count > 0) {
        uint32_t vertex = heap_pop(&part->queue).item;
        PathLabel label = part->labels[vertex];
        BagId id = part_id(part, vertex);
        if (vertex >= part->count) {
            label.vertex = id_index(id);
            if (!mail_post(mail, id_shard(id), &label, sizeof label, error)) return false;
            continue;
        }
        FOR_ARCS (arc, part, vertex) {
            Cost price = metric == BY_WEIGHT  ? arc->weight
                         : metric == BY_SLACK ? part->slack[arc - part->arcs]
                                              : 0;
            offer(part, (PathLabel){label.distance + price, id, label.base, arc->to});
        }
    }
    return true;
}

bool flood_run(ShardedGraph *graph, Metric metric, Error *error) {
    Mail *mail = graph->mail;
    do {
        FOR_PARTS (part, graph)
            if (!drain(part, metric, mail, error)) return false;
        if (!mail_deliver(mail, error)) return false;
        for (uint32_t local = 0; local < graph->count; local++) {
            size_t count;
            const PathLabel *labels = mail_records(mail, local, sizeof *labels, &count);
            for (size_t at = 0; at < count; at++)
                offer(&graph->parts[local], labels[at]);
        }
    } while (mail->delivered > 0);
    return true;
}

bool flood_update_ghosts(ShardedGraph *graph, Error *error) {
    Mail *mail = graph->mail;
    FOR_PARTS (part, graph)
        for (size_t at = 0; at < part->mirrors.count; at++) {
            Mirror mirror = part->mirrors.items[at];
            PathLabel label = part->labels[mirror.vertex];
            label.vertex = mirror.ghost;
            if (!mail_post(mail, mirror.shard, &label, sizeof label, error)) return false;
        }
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < graph->count; local++) {
        size_t count;
        const PathLabel *labels = mail_records(mail, local, sizeof *labels, &count);
        for (size_t at = 0; at < count; at++)
            graph->parts[local].labels[labels[at].vertex] = labels[at];
    }
    return true;
}

typedef struct {
    uint64_t member;
    Cost distance;
} MemberDistance;

bool flood_read_members(const ShardedGraph *graph, const Groups *groups, Cost *distances,
                        Error *error) {
    VECTOR(MemberDistance) own = {0};
    Buffer all = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < groups->first[groups->count]; at++) {
        const ShardAdjacency *part = sharded_graph_part(graph, groups->members[at]);
        distances[at] = part ? part->labels[id_index(groups->members[at])].distance : COST_INFINITE;
        if (part) ok = VECTOR_PUSH(&own, error, (MemberDistance){at, distances[at]});
    }
    ok = ok &&
         team_gather(graph->mail->team, own.items, own.count * sizeof(MemberDistance), &all, error);
    const MemberDistance *gathered = (const MemberDistance *)all.items;
    for (size_t at = 0; ok && at < all.count / sizeof(MemberDistance); at++)
        distances[gathered[at].member] = gathered[at].distance;
    VECTOR_FREE(&own);
    VECTOR_FREE(&all);
    return ok;
}
