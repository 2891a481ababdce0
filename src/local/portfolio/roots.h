/* Gives a subproblem without terminals a root: a tree either holds a chosen vertex, or does without
 * it. The choice takes one dual ascent. */
#ifndef STEIN_PORTFOLIO_ROOTS_H
#define STEIN_PORTFOLIO_ROOTS_H

#include "src/local/instance/subproblem.h"

/* Chooses the greatest prize in a good tree. `rooted`, which starts zeroed, gets the trees that
 * hold that vertex, and `problem` keeps the others. The caller frees `rooted`, also after a
 * failure. */
bool split_at_root(Run *run, Subproblem *problem, Subproblem *rooted);

#endif
