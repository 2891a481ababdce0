/* The exact reductions, after Duin, and Polzin and Vahdati Daneshmand. Each notes its findings in
 * an edit of the problem that holds no other test's, and may stop early once the run is over. Each
 * takes O(m log n). */
#ifndef STEIN_REDUCE_REDUCTIONS_H
#define STEIN_REDUCE_REDUCTIONS_H

#include "src/local/bounded/dual.h"
#include "src/local/reduce/edit.h"

typedef bool (*ReductionTest)(const Subproblem *problem, Edit *edit);

/* For any subproblem: deletes an edge if another path joins its ends, no stretch of which costs
 * more than the edge. A stretch costs its edges and inner vertices, less their prizes, so it ends
 * at a terminal. After Rehfeldt and Koch. */
bool test_prize_detours(const Subproblem *problem, Edit *edit);

/* The next three are for plain subproblems. */

/* Deletes the edges whose ends are joined by another path that is no longer. */
bool test_detours(const Subproblem *problem, Edit *edit);

/* Deletes the edges that are longer than the special distance of their ends, and what the regions
 * of the terminals show to be too dear. Then replaces by edges between its neighbours each vertex
 * of three or four edges that need not be a fork. */
bool test_special_distances(const Subproblem *problem, Edit *edit);

/* Fixes the lightest edge out of a terminal or its region, where the second lightest costs as much
 * as a path over it to another terminal: the nearest vertex and short links tests. */
bool test_short_links(const Subproblem *problem, Edit *edit);

/* For any subproblem: deletes the edges that a better tree can afford in neither direction, and
 * requires the vertices that it cannot afford to miss. Needs dual_measure. */
void test_reduced_costs(const Subproblem *problem, const Dual *dual, Edit *edit);
/* The deletions alone. With less than the true gap, that is a heuristic. */
void delete_by_reduced_costs(const Subproblem *problem, const Dual *dual, Cost gap, Edit *edit);

#endif
