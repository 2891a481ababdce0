#include "src/local/portfolio/recombine.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "src/local/pruned/search.h"
#include "src/local/reduce/reduce.h"

static bool build_tree(Workshop *shop, Problem *problem, bool is_guided) {
    Run *run = shop->run;
    if (!is_guided) return construct_by_chance(shop) && local_search(shop, 0);
    DualOptions options = {.root = dual_pick_root(run, problem),
                           .stride = DUAL_FINE + random_below(&run->random, DUAL_COARSE)};
    Dual dual;
    bool ok = dual_ascend(run, problem, options, &dual) && construct_by_dual(shop, &dual) &&
              local_search(shop, 0);
    problem_raise_bound(problem, dual.bound);
    dual_free(&dual);
    return ok;
}

static bool search_union(Run *run, const Problem *problem, const bool *is_used) {
    size_t union_count = run->unions.count;
    Problem part = {0};
    Edit edit;
    bool fits, ok = edit_begin(run, problem, &edit);
    for (uint32_t vertex = 0; ok && vertex < problem->graph.vertex_count; vertex++)
        if (!is_used[vertex]) edit_delete_vertex(&edit, problem, vertex);
    ok = ok && edit_finish(&edit, &part);
    edit_free(&edit);
    ok = ok && reduce(run, &part, 1) &&
         (!problem_is_open(run, &part) || pruned_search(run, &part, &fits));
    problem_free(&part);
    run->unions.count = union_count;
    return ok;
}

bool recombine(Run *run, Problem *problem, uint32_t tree_count) {
    uint64_t start = run->steps;
    Workshop shop;
    bool *is_used, ok = workshop_open(run, problem, &shop);
    ok = ok && TAKE(&shop.scratch, is_used, problem->graph.vertex_count, SCRATCH_ZERO);
    for (uint32_t built = 0; ok && built < tree_count && problem_is_open(run, problem); built++) {
        ok = build_tree(&shop, problem, built % 2);
        for (uint32_t at = 0; ok && shop.tree.cost < COST_INFINITE && at < shop.tree.count; at++)
            is_used[shop.tree.order[at]] = true;
    }
    if (ok && problem_is_open(run, problem)) {
        uint64_t cap = run_allow(run, 2 * (run->steps - start));
        ok = search_union(run, problem, is_used);
        run->step_cap = cap;
    }
    workshop_close(&shop);
    return ok;
}
