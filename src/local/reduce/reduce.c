#include "src/local/reduce/reduce.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"

bool reduce_by(Run *run, Problem *problem, ReductionTest test) {
    Edit edit;
    bool ok = edit_begin(run, problem, &edit) && test(problem, &edit) &&
              (edit.changes == 0 || run->is_late || edit_finish(&edit, problem));
    edit_free(&edit);
    return ok;
}

static bool improve_tree(Run *run, const Problem *problem, const Dual *dual, bool is_quick) {
    Workshop shop;
    bool ok = workshop_open(run, problem, &shop) && construct_by_dual(&shop, dual) &&
              workshop_offer(&shop);
    if (ok && !problem_is_closed(run, problem))
        ok = local_search(&shop, is_quick ? dual_gap(run, problem, dual) / 32 : 0);
    workshop_close(&shop);
    return ok;
}

/* One dual ascent, a tree that it guides, and the deletions that they allow. */
static bool reduce_by_bounds(Run *run, Problem *problem, bool is_quick) {
    DualOptions options = {.root = dual_pick_root(run, problem),
                           .stride = is_quick ? DUAL_COARSE : DUAL_FINE};
    Dual dual;
    Edit edit = {0};
    bool ok = dual_ascend(run, problem, options, &dual);
    problem_raise_bound(problem, dual.bound);
    if (ok && problem_is_open(run, problem)) ok = improve_tree(run, problem, &dual, is_quick);
    if (ok && problem_is_open(run, problem)) {
        ok = dual_measure(run, problem, &dual) && edit_begin(run, problem, &edit);
        if (ok) test_reduced_costs(problem, &dual, &edit);
        ok = ok && (edit.changes == 0 || edit_finish(&edit, problem));
    }
    edit_free(&edit);
    dual_free(&dual);
    return ok;
}

static uint64_t size_of(const Problem *problem) {
    return (uint64_t)problem->graph.vertex_count + problem_edge_count(problem);
}

static bool has_shrunk(const Problem *problem, uint64_t before, uint64_t percent) {
    return size_of(problem) * 100 < before * (100 - percent);
}

bool reduce_quickly(Run *run, Problem *problem) {
    for (uint64_t before = UINT32_MAX;
         has_shrunk(problem, before, 33) && problem_is_open(run, problem);) {
        before = size_of(problem);
        if (!reduce_by_bounds(run, problem, true)) return false;
    }
    return true;
}

static bool reduce_by_distances(Run *run, Problem *problem) {
    static const ReductionTest tests[] = {test_detours, test_special_distances, test_short_links};
    enum { TEST_COUNT = sizeof tests / sizeof *tests };
    bool pays[TEST_COUNT] = {true, true, true};
    for (bool again = true; again;) {
        again = false;
        for (size_t at = 0; at < TEST_COUNT && problem_is_open(run, problem); at++) {
            uint64_t before = size_of(problem);
            if (pays[at] && !reduce_by(run, problem, tests[at])) return false;
            pays[at] = has_shrunk(problem, before, 1);
            again = again || has_shrunk(problem, before, 3);
        }
    }
    return true;
}

bool reduce(Run *run, Problem *problem, uint32_t patience) {
    uint64_t size_at_distances = UINT32_MAX;
    bool bounds_pay = true; /* they cost less than distances, and a deadline may be near */
    for (uint32_t idle = 0; idle <= patience && problem_is_open(run, problem);) {
        uint64_t before = size_of(problem);
        if (!bounds_pay && has_shrunk(problem, size_at_distances, 5)) {
            if (!reduce_by_distances(run, problem)) return false;
            size_at_distances = size_of(problem);
        }
        uint64_t between = size_of(problem);
        if (problem_is_open(run, problem) && !reduce_by_bounds(run, problem, bounds_pay))
            return false;
        idle = bounds_pay || has_shrunk(problem, before, 3) ? 0 : idle + 1;
        bounds_pay = has_shrunk(problem, between, 20);
    }
    return true;
}
