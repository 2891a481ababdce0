/* A dual with fractional prices, by relax-and-cut.
 *
 * The dual ascent is greedy, and never lowers a price. Where many terminals share their neighbours,
 * as in a network with hubs, that leaves it several percent below the linear program. Here its cuts
 * go into a pool, subgradient steps move their prices, and another ascent goes on from there and
 * finds further cuts. A round takes as long as some tens of ascents. */
#ifndef STEIN_BOUNDED_LAGRANGE_H
#define STEIN_BOUNDED_LAGRANGE_H

#include "src/local/bounded/dual.h"

/* Whether it has a terminal, and amounts small enough to be divided. */
bool lagrange_can_serve(const Run *run, const Subproblem *problem);

/* Makes rounds while they pay and the run lasts. Free the dual also after a failure. */
bool lagrange_dual(Run *run, const Subproblem *problem, Dual *best);

#endif
