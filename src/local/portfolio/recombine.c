#include "src/local/portfolio/recombine.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "src/local/pruned/branch.h"
#include "src/local/pruned/search.h"
#include "src/local/reduce/reduce.h"

static bool build_tree(Heuristics *heuristics, Subproblem *problem, bool is_guided) {
    Run *run = heuristics->run;
    if (!is_guided) return construct_by_chance(heuristics) && local_search(heuristics, 0);
    DualOptions options = {.root = dual_pick_root(run, problem),
                           .stride = DUAL_FINE + random_below(&run->random, DUAL_COARSE)};
    Dual dual;
    bool ok = dual_ascend(run, problem, options, &dual) && construct_by_dual(heuristics, &dual) &&
              local_search(heuristics, 0);
    subproblem_raise_bound(problem, dual.bound);
    dual_free(&dual);
    return ok;
}

bool solve_part(Edit *edit, bool has_many_ties) {
    Run *run = edit->run;
    size_t union_count = run->unions.count;
    Subproblem part = {0};
    double progress;
    bool fits, ok = edit_finish(edit, &part);
    edit_free(edit);
    ok = ok && reduce(run, &part, 1);
    bool branches = has_many_ties || !subproblem_is_plain(&part);
    uint64_t cap = run_allow(run, branches ? run_steps_left(run) / 3 * 2 : UINT64_MAX);
    if (ok && subproblem_is_open(run, &part) && subproblem_is_plain(&part))
        ok = pruned_search(run, &part, &fits);
    run->step_cap = cap;
    if (ok && branches && subproblem_is_open(run, &part))
        ok = branch_and_bound(run, &part, &progress);
    subproblem_free(&part);
    run->unions.count = union_count;
    return ok;
}

static bool search_union(Run *run, const Subproblem *problem, const bool *is_used) {
    Edit edit;
    bool ok = edit_begin(run, problem, &edit);
    for (uint32_t vertex = 0; ok && vertex < problem->graph.vertex_count; vertex++)
        if (!is_used[vertex]) edit_delete_vertex(&edit, problem, vertex);
    ok = ok && solve_part(&edit, false);
    edit_free(&edit);
    return ok;
}

bool recombine(Run *run, Subproblem *problem, uint32_t tree_count) {
    uint64_t start = run->steps;
    Heuristics heuristics;
    bool *is_used, ok = heuristics_open(run, problem, &heuristics);
    ok = ok && TAKE(&heuristics.scratch, is_used, problem->graph.vertex_count, SCRATCH_ZERO);
    for (uint32_t built = 0; ok && built < tree_count && subproblem_is_open(run, problem);
         built++) {
        ok = build_tree(&heuristics, problem, built % 2);
        for (uint32_t at = 0;
             ok && heuristics.tree.cost < COST_INFINITE && at < heuristics.tree.count; at++)
            is_used[heuristics.tree.order[at]] = true;
    }
    if (ok && subproblem_is_open(run, problem)) {
        uint64_t cap = run_allow(run, 2 * (run->steps - start));
        ok = search_union(run, problem, is_used);
        run->step_cap = cap;
    }
    heuristics_close(&heuristics);
    return ok;
}
