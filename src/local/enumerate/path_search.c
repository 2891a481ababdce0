#include "src/local/enumerate/path_search.h"

enum { BYTES_PER_STATE = 160, CHECK_EVERY = 1024 };

static bool reach(PathSearch *paths, PathState state, Error *error) {
    uint32_t vertex = state.step.to;
    state.to_go &= ~paths->graph->groups[vertex];
    Cost key = cost_add(state.cost, paths->rows[state.to_go | paths->partial->target][vertex]);
    paths->graph->work++;
    if (key > paths->limit) {
        paths->cost = cost_min(paths->cost, key);
        return true;
    }
    uint32_t *id = id_map_entry(&paths->known, id_make(vertex, state.to_go), error);
    if (!id) return false;
    if (*id == NO_INDEX) {
        *id = (uint32_t)paths->states.count;
        if (!VECTOR_PUSH(&paths->states, error, state)) return false;
    } else if (state.cost < paths->states.items[*id].cost) {
        paths->states.items[*id] = state;
    } else {
        return true;
    }
    return frontier_push(&paths->frontier, *id, key, error);
}

/* Each start leaves some of the groups to branches off the partial tree as it is. */
static bool start(PathSearch *paths, Error *error) {
    const PartialTree *partial = paths->partial;
    GroupSet groups = partial->lacking & ~partial->target, set = 0;
    do {
        PathState state = {.cost = cost_add(partial->cost, partial->branches[groups ^ set]),
                           .step = {.to = partial->tip, .edge = NO_INDEX},
                           .before = NO_INDEX,
                           .to_go = set};
        if (!reach(paths, state, error)) return false;
        set = next_subset(set, groups);
    } while (set);
    return true;
}

static bool fork_branches(PathSearch *paths, uint32_t id, Error *error) {
    PathState from = paths->states.items[id];
    if (!partial_tree_may_fork(paths->partial, from.step.to)) return true;
    for (GroupSet set = next_subset(0, from.to_go); set; set = next_subset(set, from.to_go)) {
        PathState state = {.cost = cost_add(from.cost, paths->branch_rows[set][from.step.to]),
                           .step = {.to = from.step.to, .edge = NO_INDEX},
                           .before = id,
                           .to_go = from.to_go ^ set};
        if (!reach(paths, state, error)) return false;
    }
    return true;
}

static bool walk_on(PathSearch *paths, uint32_t id, Error *error) {
    PathState from = paths->states.items[id];
    FOR_NEIGHBOURS (next, &paths->graph->adjacency, from.step.to) {
        PathState state = {.cost = cost_add(from.cost, next->weight),
                           .step = *next,
                           .before = id,
                           .to_go = from.to_go};
        if (partial_tree_may_enter(paths->partial, next->to, paths->partial->target) &&
            !reach(paths, state, error))
            return false;
    }
    return true;
}

static bool list_path(PathSearch *paths, uint32_t id, Error *error) {
    const PathState *states = paths->states.items;
    paths->cost = states[id].cost;
    for (; id != NO_INDEX; id = states[id].before)
        if (states[id].step.edge != NO_INDEX && !VECTOR_PUSH(&paths->path, error, states[id].step))
            return false;
    return true;
}

static void forget_last_search(PathSearch *paths) {
    id_map_free(&paths->known); /* clearing would cost as much as the largest search so far */
    frontier_clear(&paths->frontier);
    paths->states.count = paths->path.count = 0;
    paths->cost = COST_INFINITE;
}

bool path_search_run(PathSearch *paths, Error *error) {
    forget_last_search(paths);
    if (!start(paths, error)) return false;
    for (uint32_t id, taken = 1; (id = frontier_pop(&paths->frontier)) != NO_INDEX; taken++) {
        PathState *state = &paths->states.items[id];
        if (state->settled) continue;
        state->settled = true;
        bool arrived = paths->graph->groups[state->step.to] & paths->partial->target;
        if (arrived && !state->to_go) return list_path(paths, id, error);
        if (!fork_branches(paths, id, error) || (!arrived && !walk_on(paths, id, error)))
            return false;
        if (taken % CHECK_EVERY == 0 &&
            !listing_graph_allows(paths->graph, paths->states.count * BYTES_PER_STATE, error))
            return false;
    }
    return true;
}

void path_search_free(PathSearch *paths) {
    VECTOR_FREE(&paths->path);
    VECTOR_FREE(&paths->states);
    id_map_free(&paths->known);
    frontier_free(&paths->frontier);
}
