/* Recombination: the union of several good trees is sparse enough to be solved exactly, and often
 * holds a better tree. Solving it gets twice the steps that building the trees took. */
#ifndef STEIN_PORTFOLIO_RECOMBINE_H
#define STEIN_PORTFOLIO_RECOMBINE_H

#include "src/local/reduce/edit.h"

/* Looks for a better tree in what the edit leaves, until the run is over. Frees the edit. The
 * pruned search does badly where many trees cost the same, so then branching gets a share. */
bool solve_part(Edit *edit, bool has_many_ties);

/* Builds and improves `tree_count` trees, and searches the graph on their vertices. */
bool recombine(Run *run, Subproblem *problem, uint32_t tree_count);

#endif
