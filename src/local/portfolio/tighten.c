#include "src/local/portfolio/tighten.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/lagrange.h"
#include "src/local/bounded/local_search.h"
#include "src/local/portfolio/recombine.h"
#include "src/local/reduce/reduce.h"

/* With values, the degree tests also contract terminals that are neighbours. */
static bool contract_terminals(Run *run, Subproblem *problem) {
    Edit edit;
    bool ok = edit_begin(run, problem, &edit) && (edit.values || edit_take_values(&edit)) &&
              edit_finish(&edit, problem);
    edit_free(&edit);
    return ok;
}

static bool build_guided_tree(Run *run, const Subproblem *problem, const Dual *dual) {
    Heuristics heuristics;
    bool ok = heuristics_open(run, problem, &heuristics) && construct_by_dual(&heuristics, dual) &&
              local_search(&heuristics, 0);
    heuristics_close(&heuristics);
    return ok;
}

/* Solves what would be left if the gap were only so large. */
static bool search_within(Run *run, const Subproblem *problem, const Dual *dual, Cost gap,
                          uint64_t steps) {
    Edit edit;
    uint64_t cap = run_allow(run, steps);
    bool ok = edit_begin(run, problem, &edit);
    if (ok) delete_by_reduced_costs(problem, dual, gap, &edit);
    ok = ok && solve_part(&edit, true);
    run->step_cap = cap;
    edit_free(&edit);
    return ok;
}

/* Each search of a part gets `steps`. */
static bool use_dual(Run *run, Subproblem *problem, Dual *dual, uint64_t steps) {
    bool ok = build_guided_tree(run, problem, dual) && dual_measure(run, problem, dual);
    for (Cost share = 16; ok && share > 1 && subproblem_is_open(run, problem); share /= 4)
        ok = search_within(run, problem, dual, dual_gap(run, problem, dual) / share + 1, steps);
    return ok && (subproblem_is_closed(run, problem) || reduce_by_dual(run, problem, dual));
}

static bool tighten_once(Run *run, Subproblem *problem) {
    uint64_t start = run->steps, cap = run_allow(run, run_steps_left(run) / 3 * 2);
    Dual dual;
    bool ok = lagrange_dual(run, problem, &dual);
    run->step_cap = cap;
    subproblem_raise_bound(problem, dual.bound);
    if (ok && subproblem_is_open(run, problem))
        ok = use_dual(run, problem, &dual, (run->steps - start) / 4);
    dual_free(&dual);
    return ok;
}

bool tighten(Run *run, Subproblem *problem) {
    for (uint32_t before = UINT32_MAX; subproblem_is_open(run, problem) &&
                                       subproblem_edge_count(problem) < before - before / 8;) {
        before = subproblem_edge_count(problem);
        if (!contract_terminals(run, problem)) return false;
        if (!subproblem_is_open(run, problem) || !lagrange_can_serve(run, problem)) break;
        if (!tighten_once(run, problem)) return false;
    }
    return true;
}
