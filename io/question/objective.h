/* Turns decimal prizes and a tree cost into the integers of an Objective (src/query/query.h).
 *
 * All become multiples of one power of ten: the greatest that keeps them and the weights exact. If
 * their sum then passes COST_INFINITE, there are two ways out, tried in this order.
 *
 * 1. Cap the prizes at C = 1 + the heaviest forest + all vertex costs + the tree cost. That lowers
 *    the objective of every tree, and not that of a tree which collects all capped prizes. So if
 * the best tree collects them, it is optimal for the true prizes too. Reaching a prize costs less
 *    than C, so one that is missed lies in another component; if the terminals fix the components,
 *    every tree misses it, and again the tree is optimal.
 * 2. Take a higher power of ten, and round.
 *
 * It takes time linear in the groups, and a sort of the vertices that have a cost. */
#ifndef STEIN_QUESTION_OBJECTIVE_H
#define STEIN_QUESTION_OBJECTIVE_H

#include "io/question/resolve.h"
#include "src/index/names/cost_text.h"
#include "src/query/query.h"

/* Where the bound on a forest's weight comes from. Each is sharper, and dearer, than the last. */
typedef enum { BOUND_OF_ANY_INDEX, BOUND_BY_ARCS, BOUND_BY_EDGES } ForestBound;

/* The caller sets the first two fields and zeroes the rest. Reusable from query to query. */
typedef struct {
    const Index *index;
    Team *team;
    Cost heaviest_forest; /* at least the weight of any forest, in the last digit of the weights */
    ForestBound bound;

    bool rounded;
    int exponent; /* the objective counts multiples of 10^exponent */
    Amount cap;
    Objective objective;
    VECTOR(Amount) amounts; /* by group of the resolution: its prize, signed, and never capped */

    VECTOR(Cost) prizes;
    VECTOR(VertexCost) vertex_costs;
} ScaledObjective;

/* Collective. `tree_cost` may be NULL. */
bool scale_objective(ScaledObjective *scaled, const Resolution *resolution,
                     const Decimal *tree_cost, bool may_cap, Error *error);

/* What a tree that misses a group loses beyond what the Objective counts. */
static inline Amount uncounted_loss(const ScaledObjective *scaled, const Resolution *resolution,
                                    uint32_t group) {
    Amount amount = scaled->amounts.items[group];
    if (group >= resolution->role_first[ROLE_OUT_OF_REACH]) return amount;
    return amount > scaled->cap ? amount - scaled->cap : 0;
}

/* Whether a tree that is optimal for the capped prizes is so for the true ones. `servers` has
 * NO_INDEX for each group that it misses. */
bool capping_is_exact(const ScaledObjective *scaled, const Resolution *resolution,
                      const uint32_t *servers);

/* What a tree pays for holding a vertex. */
Cost vertex_cost_of(const ScaledObjective *scaled, BagId vertex);

/* Collective: the best tree where nothing is to be gained, which is a vertex of the least cost. */
bool find_cheapest_vertex(const ScaledObjective *scaled, const Resolution *resolution,
                          BagId *vertex, Error *error);

void scaled_objective_free(ScaledObjective *scaled);

#endif
