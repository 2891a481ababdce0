#include "src/sharded/routed_bound/flood.h"

void flood_reset(SpreadGraph *spread) {
    FOR_TRACTS (tract, spread)
        for (size_t vertex = 0; vertex < tract->count + tract->ghosts.count; vertex++)
            tract->marks[vertex] = (Mark){COST_INFINITE, NO_ID, NO_INDEX, 0};
}

static void offer(Tract *tract, Mark mark) {
    if (mark.distance >= tract->marks[mark.vertex].distance) return;
    tract->marks[mark.vertex] = mark;
    heap_lower(&tract->queue, mark.vertex, mark.distance);
}

void flood_seed(SpreadGraph *spread, BagId vertex, Cost distance, uint32_t base) {
    Tract *tract = spread_graph_tract(spread, vertex);
    if (tract) offer(tract, (Mark){distance, NO_ID, base, id_index(vertex)});
}

void flood_seed_group(SpreadGraph *spread, const Groups *groups, uint32_t group, uint32_t base) {
    for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++)
        flood_seed(spread, groups->members[at], 0, base);
}

void flood_dam(SpreadGraph *spread) {
    FOR_TRACTS (tract, spread)
        heap_clear(&tract->queue);
}

static bool drain(Tract *tract, Fare fare, Mail *mail, Error *error) {
    while (tract->queue.count > 0) {
        uint32_t vertex = heap_pop(&tract->queue).item;
        Mark mark = tract->marks[vertex];
        BagId id = tract_id(tract, vertex);
        if (vertex >= tract->count) {
            mark.vertex = id_index(id);
            if (!mail_post(mail, id_shard(id), &mark, sizeof mark, error)) return false;
            continue;
        }
        FOR_SPOKES (spoke, tract, vertex) {
            Cost price = fare == BY_WEIGHT  ? spoke->weight
                         : fare == BY_SLACK ? tract->slack[spoke - tract->spokes]
                                            : 0;
            offer(tract, (Mark){mark.distance + price, id, mark.base, spoke->to});
        }
    }
    return true;
}

bool flood_run(SpreadGraph *spread, Fare fare, Error *error) {
    Mail *mail = spread->mail;
    do {
        FOR_TRACTS (tract, spread)
            if (!drain(tract, fare, mail, error)) return false;
        if (!mail_deliver(mail, error)) return false;
        for (uint32_t local = 0; local < spread->count; local++) {
            size_t count;
            const Mark *marks = mail_records(mail, local, sizeof *marks, &count);
            for (size_t at = 0; at < count; at++)
                offer(&spread->tracts[local], marks[at]);
        }
    } while (mail->delivered > 0);
    return true;
}

bool flood_reflect(SpreadGraph *spread, Error *error) {
    Mail *mail = spread->mail;
    FOR_TRACTS (tract, spread)
        for (size_t at = 0; at < tract->reflections.count; at++) {
            Reflection reflection = tract->reflections.items[at];
            Mark mark = tract->marks[reflection.vertex];
            mark.vertex = reflection.ghost;
            if (!mail_post(mail, reflection.shard, &mark, sizeof mark, error)) return false;
        }
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < spread->count; local++) {
        size_t count;
        const Mark *marks = mail_records(mail, local, sizeof *marks, &count);
        for (size_t at = 0; at < count; at++)
            spread->tracts[local].marks[marks[at].vertex] = marks[at];
    }
    return true;
}

typedef struct {
    uint64_t member;
    Cost distance;
} MemberDistance;

bool flood_read_members(const SpreadGraph *spread, const Groups *groups, Cost *distances,
                        Error *error) {
    VECTOR(MemberDistance) own = {0};
    Buffer all = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < groups->first[groups->count]; at++) {
        const Tract *tract = spread_graph_tract(spread, groups->members[at]);
        distances[at] =
            tract ? tract->marks[id_index(groups->members[at])].distance : COST_INFINITE;
        if (tract) ok = VECTOR_PUSH(&own, error, (MemberDistance){at, distances[at]});
    }
    ok = ok && team_gather(spread->mail->team, own.items, own.count * sizeof(MemberDistance), &all,
                           error);
    const MemberDistance *gathered = (const MemberDistance *)all.items;
    for (size_t at = 0; ok && at < all.count / sizeof(MemberDistance); at++)
        distances[gathered[at].member] = gathered[at].distance;
    VECTOR_FREE(&own);
    VECTOR_FREE(&all);
    return ok;
}
