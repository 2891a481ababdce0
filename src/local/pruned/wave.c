#include "src/local/pruned/wave.h"

bool wave_take(Wave *wave, Scratch *scratch, Run *run, const Problem *problem, const Dual *dual,
               Labels *labels) {
    uint32_t count = problem->graph.vertex_count;
    *wave = (Wave){.run = run, .problem = problem, .labels = labels};
    rest_bound_take(&wave->rest_bound, scratch, problem, dual);
    TAKE(scratch, wave->spots, count, SCRATCH_RAW);
    TAKE(scratch, wave->touched, count, SCRATCH_RAW);
    TAKE(scratch, wave->settled, count, SCRATCH_RAW);
    if (scratch->failed) return false;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        wave->spots[vertex] = (Spot){.cost = COST_INFINITE};
    return heap_reserve(&wave->heap, count, run->error);
}

void wave_free(Wave *wave) {
    heap_free(&wave->heap);
    VECTOR_FREE(&wave->visits);
}

void wave_begin(Wave *wave, const SubsetPool *subsets, uint32_t subset) {
    RestBound *rest_bound = &wave->rest_bound;
    uint32_t count = problem_terminal_count(wave->problem);
    rest_bound_select(rest_bound, subsets, subset);
    for (uint32_t at = 0; at < count; at++)
        wave->spots[problem_terminal(wave->problem, rest_bound->terminals[at])] =
            (Spot){.cost = COST_INFINITE, .is_outside = at >= rest_bound->size};
    wave->limit = wave->budget = problem_budget(wave->run, wave->problem);
    wave->run->steps += HEAP_STEPS + count + (uint64_t)count * rest_bound->size / 4;
}

/* Gives the vertex a lower cost. It is live if its origin is, and the bound allows. */
static void reach(Wave *wave, uint32_t vertex, Cost cost, bool is_live) {
    Spot *spot = &wave->spots[vertex];
    if (is_live) {
        is_live = cost + rest_bound_at(&wave->rest_bound, vertex) < wave->budget;
        wave->run->steps += 2 + wave->rest_bound.size / 2;
    }
    if (spot->cost == COST_INFINITE) wave->touched[wave->touched_count++] = vertex;
    wave->waiting = wave->waiting - spot->is_live + is_live;
    spot->cost = cost;
    spot->is_live = is_live;
    spot->is_merged = false;
    heap_lower(&wave->heap, vertex, cost);
}

void wave_seed(Wave *wave, Label merged) {
    Spot *spot = &wave->spots[merged.vertex];
    if (merged.cost >= wave->budget) return;
    reach(wave, merged.vertex, merged.cost, true);
    spot->is_merged = true;
    spot->left = merged.left;
    spot->right = merged.right;
}

static bool visit(Wave *wave, uint32_t label, Cost run, Cost relief) {
    return label == NO_INDEX ||
           VECTOR_PUSH(&wave->visits, wave->run->error, (Visit){label, run, cost_max(run, relief)});
}

bool wave_walk(Wave *wave, uint32_t vertex) {
    const Label *labels = wave->labels->items;
    wave->visits.count = 0;
    bool ok =
        visit(wave, wave->spots[vertex].left, 0, 0) && visit(wave, wave->spots[vertex].right, 0, 0);
    for (size_t at = 0; ok && at < wave->visits.count; at++) {
        Visit here = wave->visits.items[at];
        Label label = labels[here.label];
        if (label.right != NO_INDEX)
            ok =
                visit(wave, label.left, 0, here.relief) && visit(wave, label.right, 0, here.relief);
        else if (label.left != NO_INDEX)
            ok = visit(wave, label.left, here.run + label.cost - labels[label.left].cost,
                       here.relief);
    }
    wave->run->steps += 4 * wave->visits.count;
    return ok;
}

/* The cheapest merged tree serves each of its vertices at the same cost. The labels that would
 * have shown this are mostly gone. */
static bool seed_cheapest_tree(Wave *wave) {
    HeapEntry cheapest = wave->heap.entries[0];
    if (!wave_walk(wave, cheapest.item)) return false;
    for (size_t at = 0; at < wave->visits.count; at++) {
        uint32_t vertex = wave->labels->items[wave->visits.items[at].label].vertex;
        if (cheapest.key < wave->spots[vertex].cost) reach(wave, vertex, cheapest.key, false);
    }
    return true;
}

/* The subset can be hung on any vertex of the rest. The rest holds each outside terminal and one of
 * its neighbours, which limits what a needed label can cost. */
static void settle(Wave *wave, uint32_t vertex) {
    const Adjacency *adjacency = &wave->problem->adjacency;
    Spot here = wave->spots[vertex];
    wave->settled[wave->settled_count++] = vertex;
    wave->waiting -= here.is_live;
    if (here.is_outside) wave->limit = here.cost;
    FOR_NEIGHBOURS (next, adjacency, vertex) {
        Spot *there = &wave->spots[next->to];
        Cost cost = here.cost + next->weight;
        if (there->is_outside && ++there->count == adjacency_degree(adjacency, next->to))
            wave->limit = here.cost;
        if (cost > there->cost || cost > wave->limit) continue;
        /* On a tie, a needed label would make each of its origins needed. */
        if (cost == there->cost && (here.is_live || !there->is_live)) continue;
        reach(wave, next->to, cost, here.is_live);
        there->left = vertex;
        if (there->is_outside) wave->limit = cost;
    }
    wave->run->steps += 2 * HEAP_STEPS + adjacency_degree(adjacency, vertex);
}

bool wave_spread(Wave *wave) {
    if (wave->waiting > 0 && !seed_cheapest_tree(wave)) return false;
    while (wave->waiting > 0 && wave->heap.entries[0].key <= wave->limit)
        settle(wave, heap_pop(&wave->heap).item);
    heap_clear(&wave->heap);
    return true;
}

bool wave_keep(Wave *wave, uint32_t subset) {
    Labels *labels = wave->labels;
    if (!VECTOR_RESERVE(labels, labels->count + wave->settled_count, wave->run->error))
        return false;
    for (uint32_t at = 0; at < wave->settled_count; at++) {
        Spot *spot = &wave->spots[wave->settled[at]];
        spot->is_live = spot->is_live && (spot->is_merged || wave->spots[spot->left].is_live);
        if (!spot->is_live) continue;
        spot->count = (uint32_t)labels->count;
        labels->items[labels->count++] =
            (Label){spot->cost, wave->settled[at], subset,
                    spot->is_merged ? spot->left : wave->spots[spot->left].count,
                    spot->is_merged ? spot->right : NO_INDEX};
    }
    while (wave->touched_count > 0)
        wave->spots[wave->touched[--wave->touched_count]] = (Spot){.cost = COST_INFINITE};
    wave->settled_count = wave->waiting = 0;
    return true;
}
