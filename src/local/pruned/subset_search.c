#include "src/local/pruned/subset_search.h"

bool subset_search_take(SubsetSearch *dijkstra, Scratch *scratch, Run *run,
                        const Subproblem *problem, const Dual *dual, Labels *labels) {
    uint32_t count = problem->graph.vertex_count;
    *dijkstra = (SubsetSearch){.run = run, .problem = problem, .labels = labels};
    rest_bound_take(&dijkstra->rest_bound, scratch, problem, dual);
    TAKE(scratch, dijkstra->vertices, count, SCRATCH_RAW);
    TAKE(scratch, dijkstra->touched, count, SCRATCH_RAW);
    TAKE(scratch, dijkstra->settled, count, SCRATCH_RAW);
    if (scratch->failed) return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        dijkstra->vertices[vertex] = (VertexState){.cost = COST_INFINITE};
    return heap_reserve(&dijkstra->heap, count, run->error);
}

void subset_search_free(SubsetSearch *dijkstra) {
    heap_free(&dijkstra->heap);
    VECTOR_FREE(&dijkstra->visits);
}

void subset_search_begin(SubsetSearch *dijkstra, const SubsetPool *subsets, uint32_t subset) {
    RestBound *rest_bound = &dijkstra->rest_bound;
    uint32_t count = subproblem_terminal_count(dijkstra->problem);
    rest_bound_select(rest_bound, subsets, subset);
    for (uint32_t at = 0; at < count; at++)
        dijkstra->vertices[subproblem_terminal(dijkstra->problem, rest_bound->terminals[at])] =
            (VertexState){.cost = COST_INFINITE, .is_outside = at >= rest_bound->size};
    dijkstra->limit = dijkstra->budget = subproblem_budget(dijkstra->run, dijkstra->problem);
    dijkstra->run->steps += HEAP_STEPS + count + (uint64_t)count * rest_bound->size / 4;
}

/* Gives the vertex a lower cost. It is live if its origin is, and the bound allows. */
static void reach(SubsetSearch *dijkstra, uint32_t vertex, Cost cost, bool is_live) {
    VertexState *state = &dijkstra->vertices[vertex];
    if (is_live) {
        is_live = cost + rest_bound_at(&dijkstra->rest_bound, vertex) < dijkstra->budget;
        dijkstra->run->steps += 2 + dijkstra->rest_bound.size / 2;
    }
    if (state->cost == COST_INFINITE) dijkstra->touched[dijkstra->touched_count++] = vertex;
    dijkstra->waiting = dijkstra->waiting - state->is_live + is_live;
    state->cost = cost;
    state->is_live = is_live;
    state->is_merged = false;
    heap_lower(&dijkstra->heap, vertex, cost);
}

void subset_search_seed(SubsetSearch *dijkstra, Label merged) {
    VertexState *state = &dijkstra->vertices[merged.vertex];
    if (merged.cost >= dijkstra->budget) return;
    reach(dijkstra, merged.vertex, merged.cost, true);
    state->is_merged = true;
    state->left = merged.left;
    state->right = merged.right;
}

static bool visit(SubsetSearch *dijkstra, uint32_t label, Cost run, Cost stretch) {
    return label == NO_INDEX || VECTOR_PUSH(&dijkstra->visits, dijkstra->run->error,
                                            (Visit){label, run, cost_max(run, stretch)});
}

bool subset_search_walk(SubsetSearch *dijkstra, uint32_t vertex) {
    const Label *labels = dijkstra->labels->items;
    dijkstra->visits.count = 0;
    bool ok = visit(dijkstra, dijkstra->vertices[vertex].left, 0, 0) &&
              visit(dijkstra, dijkstra->vertices[vertex].right, 0, 0);
    for (size_t at = 0; ok && at < dijkstra->visits.count; at++) {
        Visit here = dijkstra->visits.items[at];
        Label label = labels[here.label];
        if (label.right != NO_INDEX)
            ok = visit(dijkstra, label.left, 0, here.stretch) &&
                 visit(dijkstra, label.right, 0, here.stretch);
        else if (label.left != NO_INDEX)
            ok = visit(dijkstra, label.left, here.run + label.cost - labels[label.left].cost,
                       here.stretch);
    }
    dijkstra->run->steps += 4 * dijkstra->visits.count;
    return ok;
}

/* The cheapest merged tree serves each of its vertices at the same cost. The labels that would
 * have shown this are mostly gone. */
static bool seed_cheapest_tree(SubsetSearch *dijkstra) {
    HeapEntry cheapest = dijkstra->heap.entries[0];
    if (!subset_search_walk(dijkstra, cheapest.item)) return false;
    for (size_t at = 0; at < dijkstra->visits.count; at++) {
        uint32_t vertex = dijkstra->labels->items[dijkstra->visits.items[at].label].vertex;
        if (cheapest.key < dijkstra->vertices[vertex].cost)
            reach(dijkstra, vertex, cheapest.key, false);
    }
    return true;
}

/* The subset can be hung on any vertex of the rest. The rest holds each outside terminal and one of
 * its neighbours, which limits what a needed label can cost. */
static void settle(SubsetSearch *dijkstra, uint32_t vertex) {
    const Adjacency *adjacency = &dijkstra->problem->adjacency;
    VertexState here = dijkstra->vertices[vertex];
    dijkstra->settled[dijkstra->settled_count++] = vertex;
    dijkstra->waiting -= here.is_live;
    if (here.is_outside) dijkstra->limit = here.cost;
    FOR_NEIGHBOURS (next, adjacency, vertex) {
        VertexState *there = &dijkstra->vertices[next->to];
        Cost cost = here.cost + next->weight;
        if (there->is_outside && ++there->count == adjacency_degree(adjacency, next->to))
            dijkstra->limit = here.cost;
        if (cost > there->cost || cost > dijkstra->limit) continue;
        /* On a tie, a needed label would make each of its origins needed. */
        if (cost == there->cost && (here.is_live || !there->is_live)) continue;
        reach(dijkstra, next->to, cost, here.is_live);
        there->left = vertex;
        if (there->is_outside) dijkstra->limit = cost;
    }
    dijkstra->run->steps += 2 * HEAP_STEPS + adjacency_degree(adjacency, vertex);
}

bool subset_search_spread(SubsetSearch *dijkstra) {
    if (dijkstra->waiting > 0 && !seed_cheapest_tree(dijkstra)) return false;
    while (dijkstra->waiting > 0 && dijkstra->heap.entries[0].key <= dijkstra->limit)
        settle(dijkstra, heap_pop(&dijkstra->heap).item);
    heap_clear(&dijkstra->heap);
    return true;
}

bool subset_search_keep(SubsetSearch *dijkstra, uint32_t subset) {
    Labels *labels = dijkstra->labels;
    if (!VECTOR_RESERVE(labels, labels->count + dijkstra->settled_count, dijkstra->run->error))
        return false;
    for (uint32_t at = 0; at < dijkstra->settled_count; at++) {
        VertexState *state = &dijkstra->vertices[dijkstra->settled[at]];
        state->is_live =
            state->is_live && (state->is_merged || dijkstra->vertices[state->left].is_live);
        if (!state->is_live) continue;
        state->count = (uint32_t)labels->count;
        labels->items[labels->count++] =
            (Label){state->cost, dijkstra->settled[at], subset,
                    state->is_merged ? state->left : dijkstra->vertices[state->left].count,
                    state->is_merged ? state->right : NO_INDEX};
    }
    while (dijkstra->touched_count > 0)
        dijkstra->vertices[dijkstra->touched[--dijkstra->touched_count]] =
            (VertexState){.cost = COST_INFINITE};
    dijkstra->settled_count = dijkstra->waiting = 0;
    return true;
}
