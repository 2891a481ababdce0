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
    return !heuristics->scratch.failed && heap_reserve(&heuristics->heap, count, run->error);
}

void heuristics_close(Heuristics *heuristics) {
    scratch_free(&heuristics->scratch);
    heap_free(&heuristics->heap);
}

/* Prim's algorithm. It clears `inside` as it goes, and returns how many terminals it reached. */
static uint32_t grow(Heuristics *heuristics, RootedTree *tree) {
    const Subproblem *problem = heuristics->problem;
    Heap *heap = &heuristics->heap;
    uint32_t terminals = 0;
    uint32_t root = random_below(&heuristics->run->random, subproblem_terminal_count(problem));
    tree->count = 0;
    heap_lower(heap, subproblem_terminal(problem, root), 0);
    while (heap->count > 0) {
        uint32_t vertex = heap_pop(heap).item;
        tree->inside[vertex] = false;
        tree->children[vertex] = 0;
        tree->order[tree->count++] = vertex;
        terminals += problem->is_terminal[vertex];
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex) {
            if (!tree->inside[next->to] || next->weight >= heap_key(heap, next->to)) continue;
            tree->via[next->to] = next->edge;
            heap_lower(heap, next->to, next->weight);
        }
        heuristics->run->steps += HEAP_STEPS + adjacency_degree(&problem->adjacency, vertex);
    }
    return terminals;
}

void rooted_tree_span(Heuristics *heuristics, RootedTree *tree) {
    const Subproblem *problem = heuristics->problem;
    bool is_whole = grow(heuristics, tree) == subproblem_terminal_count(problem);
    memset(tree->inside, 0, problem->graph.vertex_count * sizeof *tree->inside);
    tree->cost = is_whole ? 0 : COST_INFINITE;
    tree->inside[tree->order[0]] = true;
    for (uint32_t at = tree->count - 1; at > 0; at--) {
        uint32_t vertex = tree->order[at];
        if (!problem->is_terminal[vertex] && tree->children[vertex] == 0) continue;
        tree->inside[vertex] = true;
        tree->children[rooted_tree_parent(problem, tree, vertex)]++;
        tree->cost = cost_add(tree->cost, subproblem_edge(problem, tree->via[vertex]).weight);
    }
    uint32_t kept = 0;
    for (uint32_t at = 0; at < tree->count; at++)
        if (tree->inside[tree->order[at]]) tree->order[kept++] = tree->order[at];
    tree->count = kept;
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
    const RootedTree *tree = &heuristics->tree;
    if (tree->cost >= subproblem_budget(heuristics->run, heuristics->problem)) return true;
    Indices edges = {.items = heuristics->trial.order};
    for (uint32_t at = 1; at < tree->count; at++)
        edges.items[edges.count++] = tree->via[tree->order[at]];
    return subproblem_offer(heuristics->run, heuristics->problem, &edges);
}
