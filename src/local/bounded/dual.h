/* Wong's dual ascent. Direct a tree away from a root terminal: it must enter every vertex set that
 * holds a terminal but not the root. Such cuts are given prices, and no arc pays more than its
 * weight, and the cost of its head, for the cuts that it enters. What is left is its reduced cost.
 *
 * A cut with no terminal is paid for by the prizes inside it too, since a tree that does not enter
 * it loses them (Leitner, Ljubic, Luipersbeck and Sinnl). So for every tree,
 *
 *     cost >= the prices + the reduced costs of its arcs + what is unspent of its missed prizes
 *
 * With no terminal, any leaf may be the root, and the cuts that hold it do not count. An ascent
 * takes O(k m log n log m) at worst, and in practice a few searches of the graph. */
#ifndef STEIN_BOUNDED_DUAL_H
#define STEIN_BOUNDED_DUAL_H

#include "src/base/scratch.h"
#include "src/local/instance/subproblem.h"

/* The nested cuts that one turn has grown around its source, which is the first member. */
typedef struct {
    const uint32_t *members; /* [count] in the order in which they joined */
    uint32_t count;
    const Cost *joined_at; /* [vertices] the price at which a member did */
    Cost price;            /* at the end */
} Moat;

typedef struct {
    uint32_t root;     /* the number of a terminal, if there is any */
    bool keeps_shares; /* whether to fill `shares` */
    /* A cut grows by this many 64ths before another has its turn. Less is slower and tighter. */
    uint32_t stride;
    Cost scale; /* for fractional prices: parts of the subproblem's unit; else 0 */
    bool (*visit_moat)(void *context, const Moat *moat); /* may be NULL */
    void *context;
} DualOptions;

enum { DUAL_FINE = 6, DUAL_COARSE = 48 };

typedef struct {
    Scratch scratch;
    uint32_t root;
    uint32_t root_vertex; /* with no terminal, the one that the dearest cuts hold */
    Cost scale;      /* all amounts but `bound` count in so many parts of the subproblem's unit */
    Cost total;      /* the sum of the prices of the cuts that do not hold the root vertex */
    Cost bound;      /* total / scale, rounded up */
    Cost *unspent;   /* [vertices] of the prizes; NULL if plain and without a scale */
    Cost *enclosing; /* [vertices] the price of the cuts around it; only with no terminal */
    /* [2 * edges] by place in the adjacency: reduced costs from and to that neighbour. */
    Cost *entering, *leaving;
    /* [vertices * terminals] the price of the cuts that were grown from a terminal and hold a
     * vertex. The cuts of one terminal are nested. */
    Cost *shares;
    /* [vertices] reduced distances from the root and to any other leaf, after dual_measure. */
    Cost *from_root, *to_terminal;
} Dual;

/* A random root. Terminals of low degree, and so small groups, are more likely. */
uint32_t dual_pick_root(Run *run, const Subproblem *problem);

/* If the run ends first, the prices are still valid, only lower. Free it also after a failure. */
bool dual_ascend(Run *run, const Subproblem *problem, DualOptions options, Dual *dual);

/* The same in two steps, between which the caller fills `total`, `entering` and `unspent` from
 * prices of its own. That needs a scale and a terminal. */
bool dual_open(Run *run, const Subproblem *problem, DualOptions options, Dual *dual);
bool dual_resume(Run *run, const Subproblem *problem, DualOptions options, Dual *dual);

/* Fills the reduced distances. Those that no better tree can afford become COST_INFINITE. */
bool dual_measure(Run *run, const Subproblem *problem, Dual *dual);

void dual_free(Dual *dual);

/* A better tree has a reduced cost below this. */
static inline Cost dual_gap(const Run *run, const Subproblem *problem, const Dual *dual) {
    Cost budget = subproblem_budget(run, problem);
    return dual->bound < budget ? (budget - 1) * dual->scale + 1 - dual->total : 0;
}

#endif
