/* Branch and bound on the dual ascent, after Pajor, Uchoa and Werneck: a vertex is either made a
 * terminal or deleted. It needs little memory, and suits dense graphs, which have no separators. A
 * node of the search takes one dual ascent, and there may be exponentially many. */
#ifndef STEIN_PRUNED_BRANCH_H
#define STEIN_PRUNED_BRANCH_H

#include "src/local/instance/subproblem.h"

/* Closes the problem, or raises its lower bound if the run ends first. `*progress` is a guess at
 * the share of the work that was done. */
bool branch_and_bound(Run *run, Subproblem *problem, double *progress);

#endif
