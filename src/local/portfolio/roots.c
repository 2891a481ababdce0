#include "src/local/portfolio/roots.h"

#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "src/local/reduce/edit.h"

static bool choose_root(Run *run, const Subproblem *problem, uint32_t *root) {
    Dual dual;
    Heuristics heuristics = {0};
    bool ok = dual_ascend(run, problem, (DualOptions){.stride = DUAL_FINE}, &dual) &&
              heuristics_open(run, problem, &heuristics) && construct_by_dual(&heuristics, &dual) &&
              local_search(&heuristics, 0);
    if (ok) *root = rooted_tree_richest(problem, &heuristics.tree);
    heuristics_close(&heuristics);
    dual_free(&dual);
    return ok;
}

bool split_at_root(Run *run, Subproblem *problem, Subproblem *rooted) {
    uint32_t root = 0;
    Edit with = {0}, without = {0};
    rooted->lower_bound = problem->lower_bound;
    bool ok = choose_root(run, problem, &root) && edit_begin(run, problem, &with);
    if (ok) edit_require(&with, root);
    ok = ok && edit_finish(&with, rooted);
    edit_free(&with);
    ok = ok && edit_begin(run, problem, &without);
    if (ok) edit_delete_vertex(&without, problem, root);
    ok = ok && edit_finish(&without, problem);
    edit_free(&without);
    return ok;
}
