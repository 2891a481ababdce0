/* Wong's dual ascent. Direct a tree away from a root terminal: it must enter every vertex set that
 * holds a terminal but not the root. Such cuts are given prices, and no arc pays more than its
 * weight for the cuts that it enters. A tree then costs at least the sum of the prices plus what is
 * left of its arcs' weights, their reduced costs.
 *
 *     cost(tree) >= sum of the prices + sum of the reduced costs of its arcs
 *
 * An ascent takes O(k m log n log m) at worst, and in practice a few searches of the graph. */
#ifndef STEIN_BOUNDED_DUAL_H
#define STEIN_BOUNDED_DUAL_H

#include "src/base/scratch.h"
#include "src/local/instance/subproblem.h"

typedef struct {
    uint32_t root;     /* the number of a terminal */
    bool keeps_shares; /* whether to fill `shares` */
    /* A cut grows by this many 64ths before another has its turn. Less is slower and tighter. */
    uint32_t stride;
} DualOptions;

enum { DUAL_FINE = 6, DUAL_COARSE = 48 };

typedef struct {
    Scratch scratch;
    uint32_t root;
    Cost bound; /* the sum of the prices */
    /* [2 * edges] by place in the adjacency: reduced costs from and to that neighbour. */
    Cost *entering, *leaving;
    /* [vertices * terminals] the price of the cuts that were grown from a terminal and hold a
     * vertex. The cuts of one terminal are nested. */
    Cost *shares;
    /* [vertices] reduced distances from the root and to any other terminal, after dual_measure. */
    Cost *from_root, *to_terminal;
} Dual;

/* A random root. Terminals of low degree, and so small groups, are more likely. */
uint32_t dual_pick_root(Run *run, const Subproblem *problem);

/* If the run ends first, the prices are still valid, only lower. Free it also after a failure. */
bool dual_ascend(Run *run, const Subproblem *problem, DualOptions options, Dual *dual);

/* Fills the reduced distances. Those that no better tree can afford become COST_INFINITE. */
bool dual_measure(Run *run, const Subproblem *problem, Dual *dual);

void dual_free(Dual *dual);

/* A better tree has a reduced cost below this. */
static inline Cost dual_gap(const Run *run, const Subproblem *problem, const Dual *dual) {
    Cost budget = subproblem_budget(run, problem);
    return budget - cost_min(dual->bound, budget);
}

#endif
