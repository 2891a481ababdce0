#include "src/local/portfolio/turns.h"

#include "src/base/clock.h"
#include "src/base/keyed_sort.h"
#include "src/local/bounded/construct.h"
#include "src/local/bounded/local_search.h"
#include "src/local/partition/partition.h"
#include "src/local/portfolio/recombine.h"
#include "src/local/portfolio/roots.h"
#include "src/local/portfolio/tighten.h"
#include "src/local/pruned/branch.h"
#include "src/local/pruned/search.h"
#include "src/local/reduce/reduce.h"

#include <math.h>

#define STEPS_A_SECOND 4e8 /* converts the partition method's forecast */

enum {
    GROWTH = 4,
    LEAST_STEPS = 1 << 18,
    LATE_STEPS = 1 << 29,
    PLANNING_STEPS_AN_EDGE = 2000,
    QUICK_STEPS = 20000000, /* what METHOD_BOUNDED adds to its first bounds */
};

static bool is_open(Turns *turns) {
    return subproblem_is_open(turns->run, turns->problem);
}

/* The search knows no prizes, so it waits until reductions remove them. */
static bool is_open_and_plain(Turns *turns) {
    return is_open(turns) && subproblem_is_plain(turns->problem);
}

static bool plan_partition(const Turns *turns, PartitionPlan *plan) {
    const Subproblem *problem = turns->problem;
    Error *error = turns->run->error;
    KeyedItems places = {0};
    Indices order = {0};
    bool ok = true;
    for (uint32_t vertex = 0; ok && turns->has_order && vertex < problem->graph.vertex_count;
         vertex++)
        ok = VECTOR_PUSH(&places, error, (HeapEntry){problem->place[vertex], vertex});
    ok = ok && keyed_sort(&places, error);
    for (size_t at = 0; ok && at < places.count; at++)
        ok = VECTOR_PUSH(&order, error, places.items[at].item);
    /* Most of the time that is left is kept for acting on the plan. */
    double deadline = turns->run->limits.deadline;
    if (deadline > 0) deadline -= (deadline - clock_seconds()) * 2 / 3;
    ok = ok && partition_plan(&problem->graph, order.items, order.count, deadline, plan, error);
    VECTOR_FREE(&places);
    VECTOR_FREE(&order);
    return ok;
}

static bool solve_by_partition(Turns *turns, const PartitionPlan *plan) {
    Run *run = turns->run;
    Subproblem *problem = turns->problem;
    Solution solution = {.cost = subproblem_budget(run, problem)};
    Limits limits = run->limits;
    if (!turns->must_prove && turns->method != METHOD_PARTITION)
        limits.effort = GROWTH * run_steps_left(run) + 1;
    Instance instance;
    bool ok = subproblem_as_instance(problem, &instance, run->error) &&
              partition_solve(&instance, plan, &limits, &solution, run->error) &&
              (solution.edges.count == 0 || subproblem_offer(run, problem, &solution.edges));
    turns->closed_by_partition = ok && solution.lower_bound == solution.cost;
    if (turns->closed_by_partition) problem->lower_bound = COST_INFINITE;
    turns->partition_has_failed = !turns->closed_by_partition;
    deallocate(solution.edges.items);
    instance_free(&instance);
    return ok || overcome_limit(run->error);
}

/* Runs the partition method if its forecast is below `steps`. It cannot be resumed. */
static bool try_partition(Turns *turns, double steps) {
    uint32_t edges = subproblem_edge_count(turns->problem);
    bool has_changed = edges < turns->planned_edges - turns->planned_edges / 4;
    if (!is_open(turns) || turns->partition_has_failed ||
        (turns->partition_steps >= steps && !has_changed))
        return true;
    PartitionPlan plan = {0};
    bool ok = plan_partition(turns, &plan);
    turns->partition_steps = plan.seconds * STEPS_A_SECOND;
    turns->planned_edges = edges;
    ok = ok && (turns->partition_steps >= steps || solve_by_partition(turns, &plan));
    partition_plan_free(&plan);
    turns->run->clock.next_reading = 0; /* time has passed, but no steps were counted */
    return ok;
}

/* What the partition method may take in a round of `steps`; 0 if even planning is too dear. */
static double partition_allowance(const Turns *turns, uint64_t steps) {
    const Run *run = turns->run;
    double allowance = GROWTH * (double)steps;
    if (turns->method == METHOD_PRUNED) return 0;
    if (!turns->must_prove) allowance = fmin(allowance, (double)run_steps_left(run));
    if (run->limits.deadline > 0)
        allowance = fmin(allowance, (run->limits.deadline - clock_seconds()) * STEPS_A_SECOND);
    return allowance > (double)PLANNING_STEPS_AN_EDGE * subproblem_edge_count(turns->problem)
               ? allowance
               : 0;
}

static bool try_search(Turns *turns, uint64_t steps) {
    if (!is_open_and_plain(turns)) return true;
    uint64_t cap = run_allow(turns->run, steps);
    bool fits, ok = pruned_search(turns->run, turns->problem, &fits);
    turns->search_is_full = !ok || !fits;
    turns->run->step_cap = cap;
    return ok || overcome_limit(turns->run->error);
}

/* Branching gets a small share until its progress says that the end is near. */
static bool try_branching(Turns *turns, uint64_t steps) {
    if (!is_open(turns)) return true;
    bool is_promising = turns->branch_steps > 0 && turns->branch_steps <= 2 * (double)steps;
    bool is_alone = turns->search_is_full || !subproblem_is_plain(turns->problem);
    steps = is_promising || is_alone ? 2 * steps : steps / 4;
    uint64_t cap = run_allow(turns->run, steps);
    double progress = 0;
    bool ok = branch_and_bound(turns->run, turns->problem, &progress);
    turns->branch_steps = progress > 0 ? (double)steps / progress : INFINITY;
    turns->run->step_cap = cap;
    return ok;
}

static bool try_heuristics(Turns *turns, uint64_t steps) {
    Run *run = turns->run;
    uint64_t cap = run_allow(run, steps);
    Cost before = run->best_cost;
    bool ok = true;
    for (uint32_t round = 0; ok && is_open(turns); round++)
        ok = reduce(run, turns->problem, 0) &&
             (!is_open(turns) || recombine(run, turns->problem, 3 + round % 4 * 2));
    run->step_cap = cap;
    if (run->best_cost < before) turns->search_is_full = false; /* fewer labels will be needed */
    return ok;
}

static Cost gap_of(const Turns *turns) {
    return turns->run->best_cost - cost_min(turns->problem->lower_bound, turns->run->best_cost);
}

static bool is_dense(const Subproblem *problem) {
    enum { SPARSE_EDGES_A_VERTEX = 3 };
    return subproblem_edge_count(problem) / SPARSE_EDGES_A_VERTEX > problem->graph.vertex_count;
}

/* Where the search has separators to work with, this waits until that has had a few seconds. It
 * gets a small share once it has failed to take a third off the gap. */
static bool try_tightening(Turns *turns, uint64_t steps) {
    bool suits_search = subproblem_is_plain(turns->problem) && !is_dense(turns->problem);
    if (suits_search && steps < LATE_STEPS) return true;
    uint64_t cap =
        run_allow(turns->run, suits_search || turns->tightening_is_slow ? steps / 4 : 2 * steps);
    Cost before = gap_of(turns);
    bool ok = tighten(turns->run, turns->problem);
    turns->tightening_is_slow = gap_of(turns) > before - before / 3;
    turns->run->step_cap = cap;
    return ok;
}

/* The search is out of memory, and a fair trial of the others foretells no end. */
static bool is_hopeless(const Turns *turns, uint64_t steps) {
    enum { FAIR_STEPS_AN_EDGE = 20000, MARGIN = 100 };
    double left = (double)run_steps_left(turns->run);
    bool may_partition = turns->method != METHOD_PRUNED && !turns->partition_has_failed &&
                         turns->partition_steps <= GROWTH * left;
    return turns->must_prove && turns->search_is_full && !may_partition &&
           steps >= (uint64_t)FAIR_STEPS_AN_EDGE * subproblem_edge_count(turns->problem) &&
           turns->branch_steps > MARGIN * left;
}

static bool try_centres(Turns *turns) {
    Heuristics heuristics;
    bool ok = heuristics_open(turns->run, turns->problem, &heuristics) &&
              construct_by_centres(&heuristics) && local_search(&heuristics, 0);
    heuristics_close(&heuristics);
    return ok;
}

/* With few terminals the search costs less than the slower reductions would save it. Groups and
 * dense graphs have poorer separators, so there a better tree comes first. */
static bool start(Turns *turns) {
    enum { HEAD_START = 16, MOST_GROUPS_FOR_CENTRES = 32 };
    Run *run = turns->run;
    uint32_t count = subproblem_terminal_count(turns->problem);
    bool may_search = turns->method == METHOD_AUTO || turns->method == METHOD_PRUNED;
    if (turns->has_groups && count <= MOST_GROUPS_FOR_CENTRES && is_open_and_plain(turns) &&
        !try_centres(turns))
        return false;
    if (!may_search || count > FEW_TERMINALS || !subproblem_is_plain(turns->problem))
        return reduce(run, turns->problem, 1);
    if (!reduce_quickly(run, turns->problem)) return false;

    return turns->has_groups || is_dense(turns->problem) ||
           try_search(turns, HEAD_START * (run->steps + LEAST_STEPS));
}

static bool take_rounds(Turns *turns, uint64_t first_steps) {
    if (turns->method == METHOD_PARTITION) return try_partition(turns, INFINITY);
    for (uint64_t steps = first_steps + LEAST_STEPS; is_open(turns); steps *= GROWTH) {
        if (!try_heuristics(turns, steps / 3) ||
            (!turns->search_is_full && !try_search(turns, steps)) || !try_tightening(turns, steps))
            return false;
        double allowance = partition_allowance(turns, steps);
        if ((allowance > 0 && !try_partition(turns, allowance)) || !try_branching(turns, steps))
            return false;
        if (is_hopeless(turns, steps)) break;
    }
    return true;
}

/* Solves for the trees that hold one likely vertex, and leaves the others in the problem. False in
 * `is_done` means that those were not all ruled out, so the problem's lower bound is all that may
 * be used of it. */
static bool solve_one_root(Turns *turns, bool *is_done) {
    Run *run = turns->run;
    uint64_t before = run->steps;
    Subproblem rooted = {0};
    Turns inner = {run, &rooted, turns->method, .must_prove = turns->must_prove};
    bool ok = split_at_root(run, turns->problem, &rooted) && reduce(run, &rooted, 1) &&
              take_rounds(&inner, run->steps - before);
    *is_done = ok && subproblem_is_closed(run, &rooted);
    if (!*is_done)
        turns->problem->lower_bound = cost_min(turns->problem->lower_bound, rooted.lower_bound);
    turns->search_is_full = inner.search_is_full;
    turns->closed_by_partition |= inner.closed_by_partition;
    subproblem_free(&rooted);
    return ok;
}

bool take_turns(Turns *turns) {
    Run *run = turns->run;
    if (!start(turns)) return false;
    if (turns->method == METHOD_BOUNDED && run->limits.deadline == 0) run_allow(run, QUICK_STEPS);
    /* The bounds are much tighter with a root. Each root that is done with takes its prize out of
     * the rest, so few are needed. */
    for (bool is_done = true; is_open(turns) && subproblem_terminal_count(turns->problem) == 0;) {
        if (!solve_one_root(turns, &is_done)) return false;
        if (!is_done) return true;
        if (!reduce(run, turns->problem, 0)) return false;
    }
    return take_rounds(turns, run->steps);
}
