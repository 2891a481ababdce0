/* The state that the primal heuristics share, and their common last step. Each heuristic names a
 * set of vertices. The tree is then the minimum spanning tree of that set, less the branches that
 * hold no terminal and cost at least their prizes (strong pruning). That takes O(m log n). */
#ifndef STEIN_BOUNDED_HEURISTICS_H
#define STEIN_BOUNDED_HEURISTICS_H

#include "src/base/heap.h"
#include "src/base/scratch.h"
#include "src/local/instance/subproblem.h"

typedef struct {
    bool *inside;       /* [vertices] */
    uint32_t *order;    /* [count] the tree's vertices, each after its parent*/
    uint32_t *via;      /* [vertices] the edge to the parent */
    uint32_t *children; /* [vertices] how many */
    uint32_t count;
    Cost cost; /* with missed prizes; COST_INFINITE if the set does not connect the terminals */
} RootedTree;

/* Room for the heuristics on one problem. */
typedef struct {
    Run *run;
    const Subproblem *problem;
    Scratch scratch;
    Heap heap;        /* of vertices; empty between calls */
    RootedTree tree;  /* the outcome of the latest heuristic */
    RootedTree trial; /* where local search tries a change */
    int64_t *worth;   /* [vertices] of a subtree: its prizes less its costs */
} Heuristics;

/* Must be followed by heuristics_close, also after a failure. */
bool heuristics_open(Run *run, const Subproblem *problem, Heuristics *heuristics);
void heuristics_close(Heuristics *heuristics);

/* Fills the span from its `inside`, which holds the terminals and is not empty, and narrows that to
 * the tree. */
void rooted_tree_span(Heuristics *heuristics, RootedTree *tree);

/* The vertex of the tree with the greatest prize, in a subproblem that is not plain. */
uint32_t rooted_tree_richest(const Subproblem *problem, const RootedTree *tree);

/* Connects the trial, and makes it the tree if it is cheaper. Returns whether it was. */
bool heuristics_accept_trial(Heuristics *heuristics);

/* Makes the tree the run's best if it beats it. */
bool heuristics_offer(Heuristics *heuristics);

static inline uint32_t rooted_tree_parent(const Subproblem *problem, const RootedTree *tree,
                                          uint32_t vertex) {
    return subproblem_other_end(problem, tree->via[vertex], vertex);
}

#endif
