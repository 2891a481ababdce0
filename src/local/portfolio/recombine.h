/* Better trees from the union of several good ones, which is sparse enough to solve. */
#ifndef STEIN_PORTFOLIO_RECOMBINE_H
#define STEIN_PORTFOLIO_RECOMBINE_H

#include "src/local/instance/problem.h"

/* Builds and improves `tree_count` trees, and searches the graph on their vertices. */
bool recombine(Run *run, Problem *problem, uint32_t tree_count);

#endif
