/* The Lagrangian relaxation of a pool's cuts, and the subgradient method that raises its bound.
 *
 * The cuts' constraints move into the objective. What remains is that a tree enters each vertex at
 * most once, so each vertex chooses for itself between its cheapest arc and losing its prize:
 *
 *     bound = the prices + the sum over v of min(least reduced cost into v, unspent prize of v)
 *
 * Both terms may be negative, so any prices are valid. A step takes time linear in the vertices and
 * in the pool's arcs, less the arcs that no prices could make the cheapest. */
#ifndef STEIN_BOUNDED_RELAXATION_H
#define STEIN_BOUNDED_RELAXATION_H

#include "src/local/bounded/cut_pool.h"

/* Replaces the pool's prices by the best of so many steps, the first of which is at `share` of
 * them. */
bool relaxation_optimise(CutPool *pool, double share, uint32_t steps);

/* Fills the total, the reduced costs `entering` and the unspent prizes of an open dual, from
 * `share` of each price. It counts in whole numbers, so the dual is exactly valid. */
bool relaxation_start_dual(const CutPool *pool, double share, Dual *dual);

#endif
