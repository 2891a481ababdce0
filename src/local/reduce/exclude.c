/* The tests that take edges and vertices out. */
#include "src/local/reduce/proximity.h"
#include "src/local/reduce/reductions.h"

void delete_by_reduced_costs(const Subproblem *problem, const Dual *dual, Cost gap, Edit *edit) {
    const Adjacency *adjacency = &problem->adjacency;

    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++)
        FOR_NEIGHBOURS (next, adjacency, vertex) {
            if (next->to < vertex) continue;
            ptrdiff_t place = next - adjacency->neighbours;
            Cost out = dual->from_root[vertex] + dual->leaving[place] + dual->to_terminal[next->to];
            Cost in = dual->from_root[next->to] + dual->entering[place] + dual->to_terminal[vertex];
            if (cost_min(out, in) >= gap) edit_delete(edit, next->edge);
        }
    edit->run->steps += 2 * (uint64_t)subproblem_edge_count(problem);
}

void test_reduced_costs(const Subproblem *problem, const Dual *dual, Edit *edit) {
    Cost gap = dual_gap(edit->run, problem, dual);
    delete_by_reduced_costs(problem, dual, gap, edit);
    for (uint32_t vertex = 0; dual->unspent && vertex < problem->graph.vertex_count; vertex++)
        if (dual->unspent[vertex] >= gap) edit_require(edit, vertex);
    edit->lower_bound = cost_max(edit->lower_bound, cost_add(problem->fixed_cost, dual->bound));
}

/* A detour's edges are all lighter than the one it replaces, so the deletions can be made at once.
 */
static void delete_detoured(Proximity *proximity, uint32_t vertex, Edit *edit) {
    const Adjacency *adjacency = &proximity->problem->adjacency;
    Cost heaviest = 0;
    FOR_NEIGHBOURS (next, adjacency, vertex)
        if (!edit_is_deleted(edit, next->edge)) heaviest = cost_max(heaviest, next->weight);
    proximity_probe(proximity, vertex, NO_INDEX, heaviest);
    FOR_NEIGHBOURS (next, adjacency, vertex) {
        bool has_detour = proximity->probed[next->to] < next->weight;
        if (adjacency_degree(adjacency, next->to) <= 8) /* look for a tie too, where it is cheap */
            FOR_NEIGHBOURS (last, adjacency, next->to)
                has_detour =
                    has_detour || (last->to != vertex &&
                                   proximity->probed[last->to] + last->weight <= next->weight);
        if (has_detour) edit_delete(edit, next->edge);
    }
}

bool test_detours(const Subproblem *problem, Edit *edit) {
    Proximity proximity;
    bool ok = proximity_open(edit->run, problem, 0, &proximity);
    for (uint32_t vertex = 0; ok && vertex < edit->vertex_count && !run_is_over(edit->run);
         vertex++)
        delete_detoured(&proximity, vertex, edit);
    proximity_close(&proximity);
    return ok;
}

/* A tree leaves every terminal's region. Returns the least that this costs in all regions but two,
 * which the paths through a given vertex or edge account for. */
static bool sum_radii(const Proximity *proximity, Cost *sum) {
    const Subproblem *problem = proximity->problem;
    const Nearest *nearest = proximity->nearest[0];
    Cost *radius, largest = 0, second = 0;
    if (!ALLOCATE(radius, problem->graph.vertex_count, proximity->run->error)) return false;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        radius[vertex] = COST_INFINITE;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        Nearest here = nearest[vertex];
        FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
            if (here.base != NO_INDEX && nearest[next->to].base != here.base)
                radius[here.base] = cost_min(radius[here.base], here.distance + next->weight);
    }
    *sum = 0;
    for (uint32_t number = 0; number < subproblem_terminal_count(problem); number++) {
        Cost own = radius[subproblem_terminal(problem, number)];
        *sum = cost_add(*sum, cost_min(own, second));
        second = cost_max(second, cost_min(own, largest));
        largest = cost_max(largest, own);
    }
    deallocate(radius);
    return true;
}

static void delete_long_edges(const Proximity *proximity, Cost radii, Edit *edit) {
    const Subproblem *problem = proximity->problem;
    Cost budget = subproblem_budget(edit->run, problem);
    for (uint32_t edge = 0; edge < subproblem_edge_count(problem) && !run_is_over(edit->run);
         edge++) {
        InstanceEdge ends = subproblem_edge(problem, edge);
        edit->run->steps += 2;
        if (voronoi_crossing(proximity->nearest[0], ends) + radii >= budget ||
            proximity_special_distance(proximity, ends.from, ends.to, ends.weight) < ends.weight)
            edit_delete(edit, edge);
    }
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        if (!problem->is_terminal[vertex] && proximity->nearest[0][vertex].distance +
                                                     proximity->nearest[1][vertex].distance +
                                                     radii >=
                                                 budget)
            edit_delete_vertex(edit, problem, vertex);
}

enum { MOST_ARMS = 4 };

typedef struct {
    Neighbour arms[MOST_ARMS];
    uint32_t count;
    Cost apart[MOST_ARMS][MOST_ARMS]; /* bounds on the special distances of the arms' ends */
} Fork;

static bool measure_fork(Proximity *proximity, const Edit *edit, uint32_t vertex, Fork *fork) {
    fork->count = 0;
    FOR_NEIGHBOURS (next, &proximity->problem->adjacency, vertex) {
        if (edit_is_deleted(edit, next->edge)) continue;
        if (fork->count == MOST_ARMS) return false;
        fork->arms[fork->count++] = *next;
    }
    if (fork->count < 3) return false;
    for (uint32_t a = 0; a + 1 < fork->count; a++) {
        Cost heaviest = 0;
        for (uint32_t b = a + 1; b < fork->count; b++)
            heaviest = cost_max(heaviest, fork->arms[b].weight);
        proximity_probe(proximity, fork->arms[a].to, vertex, fork->arms[a].weight + heaviest);
        for (uint32_t b = a + 1; b < fork->count; b++) {
            Cost through = cost_add(fork->arms[a].weight, fork->arms[b].weight);
            fork->apart[a][b] = fork->apart[b][a] =
                proximity_special_distance(proximity, fork->arms[a].to, fork->arms[b].to,
                                           cost_min(through, proximity->probed[fork->arms[b].to]));
        }
    }
    return true;
}

/* The least spanning tree of the ends of the arms in a bit set. */
static Cost span_arms(const Fork *fork, unsigned arms) {
    Cost total = 0;
    for (unsigned joined = arms & -arms; joined != arms;) {
        Cost least = UINT64_MAX;
        unsigned next = 0;
        for (uint32_t a = 0; a < fork->count; a++)
            for (uint32_t b = 0; b < fork->count; b++)
                if ((joined >> a & (arms ^ joined) >> b & 1) && fork->apart[a][b] < least) {
                    least = fork->apart[a][b];
                    next = 1U << b;
                }
        total = cost_add(total, least);
        joined |= next;
    }
    return total;
}

/* Whether no cheapest tree needs three or more of the arms: for each such set,
 * spanning tree of their ends < sum of the arms. With three arms in all, equality is enough, since
 * the two paths that replace them cannot use all three again. */
static bool is_needless(const Fork *fork) {
    for (unsigned arms = 0; arms < 1U << fork->count; arms++) {
        if (__builtin_popcount(arms) < 3) continue;
        Cost star = 0;
        for (uint32_t arm = 0; arm < fork->count; arm++)
            if (arms >> arm & 1) star = cost_add(star, fork->arms[arm].weight);
        if (span_arms(fork, arms) + (fork->count > 3) > star) return false;
    }
    return true;
}

/* Replaces the arms by the pairs of them that may be of use, unless that adds to the edges. */
static bool replace_fork(const Subproblem *problem, const Fork *fork, Edit *edit, bool *is_locked) {
    EditLink pairs[MOST_ARMS * MOST_ARMS];
    EdgeSet seconds[MOST_ARMS * MOST_ARMS];
    uint32_t count = 0;
    for (const Neighbour *a = fork->arms; a < fork->arms + fork->count; a++)
        for (const Neighbour *b = fork->arms; b < a; b++) {
            Cost weight = cost_add(a->weight, b->weight);
            if (fork->apart[a - fork->arms][b - fork->arms] < weight) continue;
            seconds[count] = problem->edge_sets[b->edge];
            pairs[count++] = (EditLink){a->to, b->to, weight, problem->edge_sets[a->edge]};
        }
    if (count > fork->count) return true;
    for (uint32_t arm = 0; arm < fork->count; arm++) {
        is_locked[fork->arms[arm].to] = true;
        edit_delete(edit, fork->arms[arm].edge);
    }
    for (uint32_t at = 0; at < count; at++)
        if (!run_unite(edit->run, &pairs[at].edge_set, seconds[at]) ||
            !VECTOR_PUSH(&edit->links, edit->run->error, pairs[at]))
            return false;
    return true;
}

static bool replace_forks(Proximity *proximity, Edit *edit) {
    const Subproblem *problem = proximity->problem;
    bool *is_locked; /* has new edges, which the adjacency does not show */
    bool ok = ALLOCATE_ZEROED(is_locked, edit->vertex_count, edit->run->error);
    for (uint32_t vertex = 0; ok && vertex < edit->vertex_count && !run_is_over(edit->run);
         vertex++) {
        Fork fork;
        if (!problem->is_terminal[vertex] && !is_locked[vertex] &&
            measure_fork(proximity, edit, vertex, &fork) && is_needless(&fork))
            ok = replace_fork(problem, &fork, edit, is_locked);
    }
    deallocate(is_locked);
    return ok;
}

bool test_special_distances(const Subproblem *problem, Edit *edit) {
    Proximity proximity;
    Cost radii = 0;
    bool ok = proximity_open(edit->run, problem, PROXIMITY_DEPTH, &proximity);
    if (ok && proximity.depth == PROXIMITY_DEPTH) {
        ok = proximity_span(&proximity) && sum_radii(&proximity, &radii);
        if (ok) delete_long_edges(&proximity, radii, edit);
        ok = ok && replace_forks(&proximity, edit);
    }
    proximity_close(&proximity);
    return ok;
}
