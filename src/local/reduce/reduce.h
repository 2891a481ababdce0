/* Applies the reductions in a good order, each while it still shrinks the subproblem, and improves
 * both bounds on the way. A round takes a few runs of Dijkstra's algorithm. */
#ifndef STEIN_REDUCE_REDUCE_H
#define STEIN_REDUCE_REDUCE_H

#include "src/local/reduce/reductions.h"

/* Applies one test to a problem that is not closed. */
bool reduce_by(Run *run, Subproblem *problem, ReductionTest test);

/* The same for the test of reduced costs, after dual_measure. */
bool reduce_by_dual(Run *run, Subproblem *problem, const Dual *dual);

/* Repeats a rough dual ascent, a tree that it guides and the test of reduced costs, while they
 * take out a good part of the graph. */
bool reduce_quickly(Run *run, Subproblem *problem);

/* Repeats all tests while they pay, and for `patience` more rounds of bounds after that. */
bool reduce(Run *run, Subproblem *problem, uint32_t patience);

#endif
