#include "src/local/bounded/branches.h"

#include "src/local/instance/voronoi.h"

#include <string.h>

/* Lists the vertices outside the tree, each before its parent in the forest, and sums the worth of
 * their subtrees as strong pruning does, less the edge to the parent. Returns how many there are.
 */
static uint32_t add_up_worth(Heuristics *heuristics, const Nearest *nearest, uint32_t *order,
                             uint32_t *children_left) {
    const Subproblem *problem = heuristics->problem;
    int64_t *worth = heuristics->worth;
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        worth[vertex] =
            (int64_t)problem->values[vertex].prize - (int64_t)problem->values[vertex].cost;
        if (nearest[vertex].via != NO_INDEX)
            children_left[subproblem_other_end(problem, nearest[vertex].via, vertex)]++;
    }
    for (uint32_t start = 0; start < problem->graph.vertex_count; start++)
        for (uint32_t vertex = start;
             nearest[vertex].via != NO_INDEX && children_left[vertex] == 0;) {
            uint32_t parent = subproblem_other_end(problem, nearest[vertex].via, vertex);
            order[count++] = vertex;
            worth[vertex] -= (int64_t)subproblem_edge(problem, nearest[vertex].via).weight;
            if (worth[vertex] > 0) worth[parent] += worth[vertex];
            children_left[vertex] = NO_INDEX;
            children_left[parent]--;
            vertex = parent;
        }
    return count;
}

bool add_branches(Heuristics *heuristics) {
    const Subproblem *problem = heuristics->problem;
    uint32_t count = problem->graph.vertex_count, *order, *children_left;
    const bool *inside = heuristics->tree.inside;
    Cost on_offer = 0; /* no branch can reach further than this */
    for (uint32_t vertex = 0; problem->total_prize > 0 && vertex < count; vertex++)
        if (!inside[vertex] && problem->may_be_leaf[vertex])
            on_offer += subproblem_step(problem, problem->values[vertex].prize, vertex);
    if (on_offer == 0) return true;
    Scratch scratch = {.error = heuristics->run->error};
    Nearest *nearest;
    TAKE(&scratch, nearest, count, SCRATCH_RAW);
    TAKE(&scratch, order, count, SCRATCH_RAW);
    TAKE(&scratch, children_left, count, SCRATCH_ZERO);
    bool ok = !scratch.failed, gains = false, *wanted = heuristics->trial.inside;
    if (ok) {
        voronoi_grow(heuristics->run, problem, inside, on_offer, &heuristics->heap, nearest);
        memcpy(wanted, inside, count * sizeof *wanted);
        for (uint32_t at = add_up_worth(heuristics, nearest, order, children_left); at-- > 0;) {
            uint32_t vertex = order[at];
            wanted[vertex] = heuristics->worth[vertex] > 0 &&
                             wanted[subproblem_other_end(problem, nearest[vertex].via, vertex)];
            gains |= wanted[vertex];
        }
        heuristics->run->steps += 4 * (uint64_t)count;
    }
    if (gains) heuristics_accept_trial(heuristics);
    scratch_free(&scratch);
    return ok;
}
