/* Narrows the gap with a Lagrangian dual. Its reduced costs delete far more than those of an
 * ascent, and the edges with the least of them often hold a cheapest tree, which is then sought
 * there. */
#ifndef STEIN_PORTFOLIO_TIGHTEN_H
#define STEIN_PORTFOLIO_TIGHTEN_H

#include "src/local/instance/subproblem.h"

/* Repeats that while it shrinks the subproblem and the run lasts. */
bool tighten(Run *run, Subproblem *problem);

#endif
