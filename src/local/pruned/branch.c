#include "src/local/pruned/branch.h"

#include "src/local/bounded/construct.h"
#include "src/local/reduce/reductions.h"

typedef struct {
    Subproblem problem;
    size_t union_count; /* the run's edge sets that it may refer to */
    double share;       /* of the whole search, if all branches were alike */
} Branch;

typedef struct {
    Run *run;
    VECTOR(Branch) stack;
    uint64_t bytes; /* of the problems on the stack */
    double progress;
} Brancher;

static uint64_t bytes_of(const Subproblem *problem) {
    return 16 * (uint64_t)problem->graph.vertex_count +
           52 * (uint64_t)subproblem_edge_count(problem);
}

/* Makes the edit a branch on the stack. */
static bool push(Brancher *brancher, Edit *edit, double share) {
    Branch branch = {.share = share};
    bool ok = edit_finish(edit, &branch.problem);
    branch.union_count = brancher->run->unions.count;
    ok = ok && VECTOR_PUSH(&brancher->stack, brancher->run->error, branch);
    if (ok)
        brancher->bytes += bytes_of(&branch.problem);
    else
        subproblem_free(&branch.problem);
    return ok;
}

/* The vertex with the most edges in the tree, and then the most free arcs. NO_INDEX if all are
 * terminals. */
static uint32_t choose_vertex(const Subproblem *problem, const Dual *dual, const RootedTree *tree) {
    if (subproblem_terminal_count(problem) == 0) return rooted_tree_richest(problem, tree);
    uint32_t chosen = NO_INDEX;
    uint64_t best = 0;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        if (problem->is_terminal[vertex] || (best >> 32 && !tree->inside[vertex])) continue;
        uint64_t score = tree->inside[vertex] ? (uint64_t)tree->children[vertex] << 32 : 1;
        for (uint32_t at = problem->adjacency.first[vertex];
             at < problem->adjacency.first[vertex + 1]; at++)
            score += (uint64_t)(dual->entering[at] == 0) + (dual->leaving[at] == 0);
        if (score <= best) continue;
        best = score;
        chosen = vertex;
    }
    return chosen;
}

/* A branch that has lost many edges is bounded again before it is split. */
static bool split(Brancher *brancher, const Branch *branch, const Dual *dual, uint32_t vertex) {
    enum { WORTH_ANOTHER_BOUND = 5 };
    const Subproblem *problem = &branch->problem;
    bool ok = true, is_whole = false;
    for (int side = 0; ok && side < 2 && !is_whole; side++) {
        Edit edit;
        ok = edit_begin(brancher->run, problem, &edit);
        if (ok) {
            test_reduced_costs(problem, dual, &edit);
            is_whole =
                side == 0 && edit.changes > subproblem_edge_count(problem) / WORTH_ANOTHER_BOUND;
            if (side == 1)
                edit.is_terminal[vertex] = true;
            else if (!is_whole)
                edit_delete_vertex(&edit, problem, vertex);
            ok = push(brancher, &edit, is_whole ? branch->share : branch->share / 2);
        }
        edit_free(&edit);
    }
    return ok;
}

/* Closes the branch or pushes what replaces it, unless the run ends first. */
static bool explore(Brancher *brancher, Branch *branch, bool *is_replaced) {
    Run *run = brancher->run;
    Subproblem *problem = &branch->problem;
    DualOptions options = {random_below(&run->random, subproblem_terminal_count(problem)), false,
                           .stride = DUAL_FINE};
    Dual dual;
    Heuristics heuristics = {0};
    bool ok = dual_ascend(run, problem, options, &dual);
    subproblem_raise_bound(problem, dual.bound);
    if (ok && subproblem_is_open(run, problem))
        ok = heuristics_open(run, problem, &heuristics) && construct_by_dual(&heuristics, &dual) &&
             heuristics_offer(&heuristics);
    if (ok && subproblem_is_open(run, problem)) {
        uint32_t vertex = choose_vertex(problem, &dual, &heuristics.tree);
        *is_replaced = vertex != NO_INDEX;
        if (*is_replaced)
            ok = dual_measure(run, problem, &dual) && split(brancher, branch, &dual, vertex);
        else /* the tree spans all vertices, and so is the cheapest */
            problem->lower_bound = COST_INFINITE;
    }
    heuristics_close(&heuristics);
    dual_free(&dual);
    return ok;
}

bool branch_and_bound(Run *run, Subproblem *problem, double *progress) {
    Brancher brancher = {.run = run};
    size_t union_count = run->unions.count;
    Cost least = COST_INFINITE; /* over the branches that are left open */
    Edit edit;
    bool ok = edit_begin(run, problem, &edit) && push(&brancher, &edit, 1);
    edit_free(&edit);
    while (brancher.stack.count > 0) {
        Branch branch = brancher.stack.items[--brancher.stack.count];
        bool is_replaced = false;
        run->unions.count = branch.union_count;
        if (ok && subproblem_is_open(run, &branch.problem) &&
            brancher.bytes <= run->limits.memory / 2)
            ok = explore(&brancher, &branch, &is_replaced);
        if (!is_replaced) least = cost_min(least, branch.problem.lower_bound);
        if (!is_replaced && subproblem_is_closed(run, &branch.problem))
            brancher.progress += branch.share;
        brancher.bytes -= bytes_of(&branch.problem);
        subproblem_free(&branch.problem);
    }
    VECTOR_FREE(&brancher.stack);
    run->unions.count = union_count;
    if (ok) problem->lower_bound = cost_max(problem->lower_bound, least);
    *progress = brancher.progress;
    return ok;
}
