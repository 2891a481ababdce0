/* The tests that put edges in the tree. */
#include "src/local/reduce/proximity.h"
#include "src/local/reduce/reductions.h"

/* The two lightest edges out of a set of vertices. */
typedef struct {
    Cost lightest, second;
    uint32_t edge;
} Exits;

#define NO_EXITS ((Exits){COST_INFINITE, COST_INFINITE, NO_INDEX})

static void note_exit(Exits *exits, uint32_t edge, Cost weight) {
    if (weight < exits->lightest)
        *exits = (Exits){weight, exits->lightest, edge};
    else
        exits->second = cost_min(exits->second, weight);
}

static uint32_t nearest_vertex_edge(const Proximity *proximity, uint32_t terminal) {
    Exits exits = NO_EXITS;
    FOR_NEIGHBOURS (next, &proximity->problem->adjacency, terminal)
        note_exit(&exits, next->edge, next->weight);
    uint32_t vertex = subproblem_other_end(proximity->problem, exits.edge, terminal);
    Cost onward =
        proximity->nearest[proximity->nearest[0][vertex].base == terminal][vertex].distance;
    return exits.lightest + onward <= exits.second ? exits.edge : NO_INDEX;
}

static uint32_t short_link_edge(const Proximity *proximity, Exits exits) {
    if (exits.edge == NO_INDEX) return NO_INDEX;
    Cost length =
        voronoi_crossing(proximity->nearest[0], subproblem_edge(proximity->problem, exits.edge));
    return length <= exits.second ? exits.edge : NO_INDEX;
}

/* A contraction changes the cuts of the regions that it touches, so those wait for the next edit.
 */
static bool fix_edges(const Proximity *proximity, Exits *exits, bool *is_touched, Edit *edit) {
    const Subproblem *problem = proximity->problem;
    const Nearest *nearest = proximity->nearest[0];
    for (uint32_t number = 0; number < subproblem_terminal_count(problem); number++)
        exits[subproblem_terminal(problem, number)] = NO_EXITS;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (nearest[vertex].base == NO_INDEX) return true; /* the distances overflow */
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
            if (nearest[next->to].base != nearest[vertex].base)
                note_exit(&exits[nearest[vertex].base], next->edge, next->weight);
    }
    for (uint32_t number = 0; number < subproblem_terminal_count(problem); number++) {
        uint32_t terminal = subproblem_terminal(problem, number);
        if (is_touched[terminal]) continue;
        uint32_t edge = nearest_vertex_edge(proximity, terminal);
        if (edge == NO_INDEX) edge = short_link_edge(proximity, exits[terminal]);
        if (edge == NO_INDEX) continue;
        InstanceEdge ends = subproblem_edge(problem, edge);
        is_touched[nearest[ends.from].base] = is_touched[nearest[ends.to].base] = true;
        if (!edit_fix(edit, edge)) return false;
    }
    return true;
}

bool test_short_links(const Subproblem *problem, Edit *edit) {
    Proximity proximity;
    Exits *exits;
    bool *is_touched, ok = proximity_open(edit->run, problem, 2, &proximity);
    TAKE(&proximity.scratch, exits, edit->vertex_count, SCRATCH_RAW);
    TAKE(&proximity.scratch, is_touched, edit->vertex_count, SCRATCH_ZERO);
    ok = ok && !proximity.scratch.failed &&
         (proximity.depth < 2 || fix_edges(&proximity, exits, is_touched, edit));
    proximity_close(&proximity);
    return ok;
}
