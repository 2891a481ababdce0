#include "src/local/instance/run.h"

uint64_t run_allow(Run *run, uint64_t steps) {
    uint64_t former = run->step_cap;
    if (steps < run_steps_left(run)) run->step_cap = run->steps + steps;
    return former;
}

bool run_unite(Run *run, EdgeSet *edge_set, EdgeSet other) {
    if (*edge_set == EMPTY_EDGE_SET || other == EMPTY_EDGE_SET) {
        if (other != EMPTY_EDGE_SET) *edge_set = other;
        return true;
    }
    size_t united = run->edge_count + run->unions.count;
    if (united >= EMPTY_EDGE_SET)
        return FAIL(run->error, ERROR_LIMIT, "the graph is too large to reduce on one rank");
    if (!VECTOR_PUSH(&run->unions, run->error, (EdgeSetUnion){*edge_set, other})) return false;
    *edge_set = (EdgeSet)united;
    return true;
}

/* Replaces the sets by the edges in them. */
static bool expand(const Run *run, Indices *sets) {
    size_t kept = 0;
    for (size_t at = 0; at < sets->count; at++) {
        EdgeSet set = sets->items[at];
        if (set == EMPTY_EDGE_SET) continue;
        while (set >= run->edge_count) {
            EdgeSetUnion halves = run->unions.items[set - run->edge_count];
            if (!VECTOR_PUSH(sets, run->error, halves.right)) return false;
            set = halves.left;
        }
        sets->items[kept++] = set;
    }
    sets->count = kept;
    return true;
}

bool run_improve(Run *run, Indices *edge_sets, Cost cost) {
    bool ok = expand(run, edge_sets);
    if (ok) {
        Indices former = run->best_edges;
        run->best_edges = *edge_sets;
        run->best_cost = cost;
        *edge_sets = former;
    }
    VECTOR_FREE(edge_sets);
    return ok;
}

void run_free(Run *run) {
    VECTOR_FREE(&run->unions);
    VECTOR_FREE(&run->best_edges);
}
