#include "src/local/enumerate/finish.h"

enum { BYTES_PER_WAYPOINT = 160, CHECK_EVERY = 1024 };

static bool reach(Finisher *finisher, Waypoint point, Error *error) {
    uint32_t vertex = point.step.to;
    point.to_go &= ~finisher->arena->groups[vertex];
    Cost key =
        cost_add(point.cost, finisher->rows[point.to_go | finisher->sapling->target][vertex]);
    finisher->arena->work++;
    if (key > finisher->limit) {
        finisher->cost = cost_min(finisher->cost, key);
        return true;
    }
    uint32_t *id = id_map_entry(&finisher->known, id_make(vertex, point.to_go), error);
    if (!id) return false;
    if (*id == NO_INDEX) {
        *id = (uint32_t)finisher->waypoints.count;
        if (!VECTOR_PUSH(&finisher->waypoints, error, point)) return false;
    } else if (point.cost < finisher->waypoints.items[*id].cost) {
        finisher->waypoints.items[*id] = point;
    } else {
        return true;
    }
    return frontier_push(&finisher->frontier, *id, key, error);
}

/* Each start leaves some of the groups to branches off the sapling as it is. */
static bool start(Finisher *finisher, Error *error) {
    const Sapling *sapling = finisher->sapling;
    GroupSet groups = sapling->lacking & ~sapling->target, set = 0;
    do {
        Waypoint point = {.cost = cost_add(sapling->cost, sapling->branches[groups ^ set]),
                          .step = {.to = sapling->tip, .edge = NO_INDEX},
                          .before = NO_INDEX,
                          .to_go = set};
        if (!reach(finisher, point, error)) return false;
        set = next_subset(set, groups);
    } while (set);
    return true;
}

static bool fork_branches(Finisher *finisher, uint32_t id, Error *error) {
    Waypoint from = finisher->waypoints.items[id];
    if (!sapling_may_fork(finisher->sapling, from.step.to)) return true;
    for (GroupSet set = next_subset(0, from.to_go); set; set = next_subset(set, from.to_go)) {
        Waypoint point = {.cost = cost_add(from.cost, finisher->branch_rows[set][from.step.to]),
                          .step = {.to = from.step.to, .edge = NO_INDEX},
                          .before = id,
                          .to_go = from.to_go ^ set};
        if (!reach(finisher, point, error)) return false;
    }
    return true;
}

static bool walk_on(Finisher *finisher, uint32_t id, Error *error) {
    Waypoint from = finisher->waypoints.items[id];
    FOR_NEIGHBOURS (next, &finisher->arena->graph, from.step.to) {
        Waypoint point = {.cost = cost_add(from.cost, next->weight),
                          .step = *next,
                          .before = id,
                          .to_go = from.to_go};
        if (sapling_may_enter(finisher->sapling, next->to, finisher->sapling->target) &&
            !reach(finisher, point, error))
            return false;
    }
    return true;
}

static bool list_path(Finisher *finisher, uint32_t id, Error *error) {
    const Waypoint *points = finisher->waypoints.items;
    finisher->cost = points[id].cost;
    for (; id != NO_INDEX; id = points[id].before)
        if (points[id].step.edge != NO_INDEX &&
            !VECTOR_PUSH(&finisher->path, error, points[id].step))
            return false;
    return true;
}

static void forget_last_search(Finisher *finisher) {
    id_map_free(&finisher->known); /* clearing would cost as much as the largest search so far */
    frontier_clear(&finisher->frontier);
    finisher->waypoints.count = finisher->path.count = 0;
    finisher->cost = COST_INFINITE;
}

bool finish_path(Finisher *finisher, Error *error) {
    forget_last_search(finisher);
    if (!start(finisher, error)) return false;
    for (uint32_t id, taken = 1; (id = frontier_pop(&finisher->frontier)) != NO_INDEX; taken++) {
        Waypoint *point = &finisher->waypoints.items[id];
        if (point->settled) continue;
        point->settled = true;
        bool arrived = finisher->arena->groups[point->step.to] & finisher->sapling->target;
        if (arrived && !point->to_go) return list_path(finisher, id, error);
        if (!fork_branches(finisher, id, error) || (!arrived && !walk_on(finisher, id, error)))
            return false;
        if (taken % CHECK_EVERY == 0 &&
            !arena_allows(finisher->arena, finisher->waypoints.count * BYTES_PER_WAYPOINT, error))
            return false;
    }
    return true;
}

void finisher_free(Finisher *finisher) {
    VECTOR_FREE(&finisher->path);
    VECTOR_FREE(&finisher->waypoints);
    id_map_free(&finisher->known);
    frontier_free(&finisher->frontier);
}
