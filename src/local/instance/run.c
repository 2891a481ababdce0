#include "src/local/instance/run.h"

#include "src/base/clock.h"

enum { STEPS_BETWEEN_LOOKS = 1 << 14 };

bool run_check_clock(Run *run) {
    run->next_look = run->steps + STEPS_BETWEEN_LOOKS;
    run->is_late = run->limits.deadline > 0 && clock_seconds() >= run->limits.deadline;
    return run->is_late;
}

uint64_t run_allow(Run *run, uint64_t steps) {
    uint64_t former = run->step_cap;
    if (steps < run_steps_left(run)) run->step_cap = run->steps + steps;
    return former;
}

bool run_unite(Run *run, Bundle *bundle, Bundle other) {
    if (*bundle == EMPTY_BUNDLE || other == EMPTY_BUNDLE) {
        if (other != EMPTY_BUNDLE) *bundle = other;
        return true;
    }
    size_t united = run->edge_count + run->unions.count;
    if (united >= EMPTY_BUNDLE)
        return FAIL(run->error, ERROR_LIMIT, "the graph is too large to reduce on one rank");
    if (!VECTOR_PUSH(&run->unions, run->error, (BundleUnion){*bundle, other})) return false;
    *bundle = (Bundle)united;
    return true;
}

bool run_unfold(Run *run, Bundle bundle) {
    if (bundle == EMPTY_BUNDLE) return true;
    Indices *edges = &run->best_edges;
    size_t at = edges->count;
    if (!VECTOR_PUSH(edges, run->error, bundle)) return false;
    for (; at < edges->count; at++)
        while (edges->items[at] >= run->edge_count) {
            BundleUnion halves = run->unions.items[edges->items[at] - run->edge_count];
            edges->items[at] = halves.left;
            if (!VECTOR_PUSH(edges, run->error, halves.right)) return false;
        }
    return true;
}

void run_free(Run *run) {
    VECTOR_FREE(&run->unions);
    VECTOR_FREE(&run->best_edges);
}
