#include "src/local/reduce/reduce.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"

bool reduce_by(Run *run, Subproblem *problem, ReductionTest test) {
    Edit edit;
    bool ok = edit_begin(run, problem, &edit) && test(problem, &edit) &&
              (edit.changes == 0 || run->clock.has_passed || edit_finish(&edit, problem));
    edit_free(&edit);
    return ok;
}

bool reduce_by_dual(Run *run, Subproblem *problem, const Dual *dual) {
    Edit edit;
    bool ok = edit_begin(run, problem, &edit);
    if (ok) test_reduced_costs(problem, dual, &edit);
    ok = ok && (edit.changes == 0 || edit_finish(&edit, problem));
    edit_free(&edit);
    return ok;
}

static bool improve_tree(Run *run, const Subproblem *problem, const Dual *dual, bool is_quick) {
    Heuristics heuristics;
    bool ok = heuristics_open(run, problem, &heuristics) && construct_by_dual(&heuristics, dual) &&
              heuristics_offer(&heuristics);
    if (ok && !subproblem_is_closed(run, problem))
        ok = local_search(&heuristics, is_quick ? dual_gap(run, problem, dual) / 32 : 0);
    heuristics_close(&heuristics);
    return ok;
}

/* One dual ascent, a tree that it guides, and the deletions that they allow. */
static bool reduce_by_bounds(Run *run, Subproblem *problem, bool is_quick) {
    DualOptions options = {.root = dual_pick_root(run, problem),
                           .stride = is_quick ? DUAL_COARSE : DUAL_FINE};
    Dual dual;
    bool ok = dual_ascend(run, problem, options, &dual);
    subproblem_raise_bound(problem, dual.bound);
    if (ok && subproblem_is_open(run, problem)) ok = improve_tree(run, problem, &dual, is_quick);
    if (ok && subproblem_is_open(run, problem))
        ok = dual_measure(run, problem, &dual) && reduce_by_dual(run, problem, &dual);
    dual_free(&dual);
    return ok;
}

static uint64_t size_of(const Subproblem *problem) {
    return (uint64_t)problem->graph.vertex_count + subproblem_edge_count(problem);
}

static bool has_shrunk(const Subproblem *problem, uint64_t before, uint64_t percent) {
    return size_of(problem) * 100 < before * (100 - percent);
}

bool reduce_quickly(Run *run, Subproblem *problem) {
    for (uint64_t before = UINT32_MAX;
         has_shrunk(problem, before, 33) && subproblem_is_open(run, problem);) {
        before = size_of(problem);
        if (!reduce_by_bounds(run, problem, true)) return false;
    }
    return true;
}

static bool reduce_by_distances(Run *run, Subproblem *problem) {
    for (uint64_t before = UINT32_MAX; !subproblem_is_plain(problem);) {
        if (!has_shrunk(problem, before, 3) || !subproblem_is_open(run, problem)) return true;
        before = size_of(problem);
        if (!reduce_by(run, problem, test_prize_detours)) return false;
    }
    static const ReductionTest tests[] = {test_detours, test_special_distances, test_short_links};
    enum { TEST_COUNT = sizeof tests / sizeof *tests };
    bool pays[TEST_COUNT] = {true, true, true};
    for (bool again = true; again;) {
        again = false;
        for (size_t at = 0; at < TEST_COUNT && subproblem_is_open(run, problem); at++) {
            uint64_t before = size_of(problem);
            if (pays[at] && !reduce_by(run, problem, tests[at])) return false;
            pays[at] = has_shrunk(problem, before, 1);
            again = again || has_shrunk(problem, before, 3);
        }
    }
    return true;
}

bool reduce(Run *run, Subproblem *problem, uint32_t patience) {
    uint64_t size_at_distances = UINT32_MAX;
    bool bounds_pay = true; /* they cost less than distances, and a deadline may be near */
    for (uint32_t idle = 0; idle <= patience && subproblem_is_open(run, problem);) {
        uint64_t before = size_of(problem);
        if (!bounds_pay && has_shrunk(problem, size_at_distances, 5)) {
            if (!reduce_by_distances(run, problem)) return false;
            size_at_distances = size_of(problem);
        }
        uint64_t between = size_of(problem);
        if (subproblem_is_open(run, problem) && !reduce_by_bounds(run, problem, bounds_pay))
            return false;
        idle = bounds_pay || has_shrunk(problem, before, 3) ? 0 : idle + 1;
        bounds_pay = has_shrunk(problem, between, 20);
    }
    return true;
}
