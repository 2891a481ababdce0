#include "src/local/bounded/heuristics.h"

#include <string.h>

static void take_tree(Scratch *scratch, uint32_t count, RootedTree *tree) {
    TAKE(scratch, tree->inside, count, SCRATCH_RAW);
    TAKE(scratch, tree->order, count, SCRATCH_RAW);
    TAKE(scratch, tree->via, count, SCRATCH_RAW);
    TAKE(scratch, tree->children, count, SCRATCH_RAW);
    tree->cost = COST_INFINITE;
}

bool heuristics_open(Run *run, const Subproblem *problem, Heuristics *heuristics) {
    uint32_t count = problem->graph.vertex_count;
    *heuristics = (Heuristics){.run = run, .problem = problem, .scratch = {.error = run->error}};
    take_tree(&heuristics->scratch, count, &heuristics->tree);
    take_tree(&heuristics->scratch, count, &heuristics->trial);
    TAKE(&heuristics->scratch, heuristics->worth, count, SCRATCH_RAW);
    return !heuristics->scratch.failed && heap_reserve(&heuristics->heap, count, run->error);
}

void heuristics_close(Heuristics *heuristics) {
    scratch_free(&heuristics->scratch);
    heap_free(&heuristics->heap);
}

/* The worth of a subtree that holds a terminal. */
#define NEEDED INT64_MAX

/* A random terminal, or else the vertex of the set with the greatest prize. */
static uint32_t choose_root(Heuristics *heuristics, const bool *inside) {
    const Subproblem *problem = heuristics->problem;
    uint32_t terminals = subproblem_terminal_count(problem), root = NO_INDEX;
    if (terminals > 0)
        return subproblem_terminal(problem, random_below(&heuristics->run->random, terminals));
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        if (inside[vertex] &&
            (root == NO_INDEX || problem->values[vertex].prize > problem->values[root].prize))
            root = vertex;
    return root;
}

/* Prim's algorithm. It clears `inside` as it goes, and returns how many terminals it reached. A
 * costly vertex waits, so that it is a leaf if the others can do without it. */
static uint32_t grow(Heuristics *heuristics, RootedTree *tree) {
    const Subproblem *problem = heuristics->problem;
    Heap *heap = &heuristics->heap;
    uint32_t terminals = 0;
    tree->count = 0;
    heap_lower(heap, choose_root(heuristics, tree->inside), 0);
    while (heap->count > 0) {
        uint32_t vertex = heap_pop(heap).item;
        VertexValue value = subproblem_value(problem, vertex);
        heuristics->worth[vertex] =
            problem->is_terminal[vertex] ? NEEDED : (int64_t)value.prize - (int64_t)value.cost;
        tree->inside[vertex] = false;
        tree->children[vertex] = 0;
        tree->order[tree->count++] = vertex;
        terminals += problem->is_terminal[vertex];
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex) {
            if (!tree->inside[next->to]) continue;
            Cost key = next->weight + subproblem_value(problem, next->to).cost;
            if (key >= heap_key(heap, next->to)) continue;
            tree->via[next->to] = next->edge;
            heap_lower(heap, next->to, key);
        }
        heuristics->run->steps += HEAP_STEPS + adjacency_degree(&problem->adjacency, vertex);
    }
    return terminals;
}

static int64_t weight_above(const Subproblem *problem, const RootedTree *tree, uint32_t vertex) {
    return (int64_t)subproblem_edge(problem, tree->via[vertex]).weight;
}

/* worth(v) = prize(v) - cost(v) + the sum over the children c of max(0, worth(c) - weight(v, c)).
 * Returns the first place in the order that has the greatest worth. */
static uint32_t add_up_worth(Heuristics *heuristics, const RootedTree *tree) {
    const Subproblem *problem = heuristics->problem;
    int64_t *worth = heuristics->worth;
    uint32_t top = tree->count - 1;
    for (uint32_t at = tree->count - 1; at > 0; at--) {
        uint32_t vertex = tree->order[at], parent = rooted_tree_parent(problem, tree, vertex);
        if (worth[vertex] >= worth[tree->order[top]]) top = at;
        if (worth[vertex] == NEEDED)
            worth[parent] = NEEDED;
        else if (worth[parent] != NEEDED && worth[vertex] > weight_above(problem, tree, vertex))
            worth[parent] += worth[vertex] - weight_above(problem, tree, vertex);
    }
    return worth[tree->order[0]] >= worth[tree->order[top]] ? 0 : top;
}

void rooted_tree_span(Heuristics *heuristics, RootedTree *tree) {
    const Subproblem *problem = heuristics->problem;
    bool is_whole = grow(heuristics, tree) == subproblem_terminal_count(problem);
    memset(tree->inside, 0, problem->graph.vertex_count * sizeof *tree->inside);
    Cost missed = problem->total_prize;
    uint32_t kept = 0;
    tree->cost = is_whole ? 0 : COST_INFINITE;
    for (uint32_t at = add_up_worth(heuristics, tree); at < tree->count; at++) {
        uint32_t vertex = tree->order[at];
        if (kept > 0) {
            uint32_t parent = rooted_tree_parent(problem, tree, vertex);
            int64_t weight = weight_above(problem, tree, vertex);
            if (!tree->inside[parent] || heuristics->worth[vertex] <= weight) continue;
            tree->children[parent]++;
            tree->cost = cost_add(tree->cost, (Cost)weight);
        }
        VertexValue value = subproblem_value(problem, vertex);
        tree->cost = cost_add(tree->cost, value.cost);
        missed -= value.prize;
        tree->inside[vertex] = true;
        tree->order[kept++] = vertex;
    }
    tree->count = kept;
    tree->cost = cost_add(tree->cost, missed);
}

uint32_t rooted_tree_richest(const Subproblem *problem, const RootedTree *tree) {
    uint32_t richest = tree->order[0];
    for (uint32_t at = 1; at < tree->count; at++)
        if (problem->values[tree->order[at]].prize > problem->values[richest].prize)
            richest = tree->order[at];
    return richest;
}

bool heuristics_accept_trial(Heuristics *heuristics) {
    rooted_tree_span(heuristics, &heuristics->trial);
    if (heuristics->trial.cost >= heuristics->tree.cost) return false;
    RootedTree former = heuristics->tree;
    heuristics->tree = heuristics->trial;
    heuristics->trial = former;
    return true;
}

bool heuristics_offer(Heuristics *heuristics) {
    const Subproblem *problem = heuristics->problem;
    const RootedTree *tree = &heuristics->tree;
    Run *run = heuristics->run;
    Indices sets = {0};
    if (tree->cost >= subproblem_budget(run, problem)) return true;
    if (!VECTOR_RESERVE(&sets, 2 * (size_t)tree->count, run->error)) return false;
    sets.items[sets.count++] = problem->fixed_edges;
    for (uint32_t at = 0; at < tree->count; at++) {
        uint32_t vertex = tree->order[at];
        if (at > 0) sets.items[sets.count++] = problem->edge_sets[tree->via[vertex]];
        if (problem->values) sets.items[sets.count++] = problem->values[vertex].edges;
    }
    return run_improve(run, &sets, problem->fixed_cost + tree->cost);
}
