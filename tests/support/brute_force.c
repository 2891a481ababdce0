#include "tests/support/brute_force.h"

#include "tests/support/suite.h"

static void *zeroed(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block) abandon_suite(__FILE__, __LINE__, "calloc", "out of memory");
    return block;
}

static Cost prize_of(const Instance *instance, uint32_t group) {
    return instance->prizes ? instance->prizes[group] : COST_INFINITE;
}

static Cost cost_of(const Instance *instance, size_t vertex) {
    return instance->vertex_costs ? instance->vertex_costs[vertex] : 0;
}

Cost brute_force_penalty(const Instance *instance, const bool *chosen) {
    Cost total = 0;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        const uint32_t *first = &instance->group_first.items[group];
        bool touched = false;
        for (uint32_t at = first[0]; at < first[1]; at++)
            touched |= chosen[instance->members.items[at]];
        if (!touched) total = cost_add(total, prize_of(instance, group));
    }
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        if (chosen[vertex]) total = cost_add(total, cost_of(instance, vertex));
    return total;
}

/* Prim's algorithm, which starts a new tree where no edge of at most `longest` leads on. */
static ForestValue span_subset(const Instance *instance, uint32_t subset, Cost longest) {
    ForestValue value = {0, 0};
    for (uint32_t reached = 0; reached != subset;) {
        const InstanceEdge *best = NULL;
        for (size_t at = 0; at < instance->edges.count; at++) {
            const InstanceEdge *edge = &instance->edges.items[at];
            uint32_t ends = 1U << edge->from | 1U << edge->to;
            if ((ends & subset) != ends || !(ends & reached) || !(ends & ~reached)) continue;
            if (edge->weight <= longest && (!best || edge->weight < best->weight)) best = edge;
        }
        uint32_t rest = subset ^ reached;
        reached |= best ? 1U << best->from | 1U << best->to : rest & -rest;
        value.cost += best ? best->weight : 0;
        value.trees += !best;
    }
    return value;
}

ForestValue brute_force_forest(const Instance *instance, Cost tree_cost) {
    REQUIRE(instance->vertex_count <= BRUTE_FORCE_MAX_VERTICES);
    bool has_tree_cost = tree_cost < COST_INFINITE;
    ForestValue best = {UINT32_MAX, COST_INFINITE};
    for (uint32_t subset = !has_tree_cost; subset < 1U << instance->vertex_count; subset++) {
        bool chosen[BRUTE_FORCE_MAX_VERTICES];
        for (uint32_t vertex = 0; vertex < BRUTE_FORCE_MAX_VERTICES; vertex++)
            chosen[vertex] = subset >> vertex & 1;
        Cost penalty = brute_force_penalty(instance, chosen);
        if (penalty == COST_INFINITE) continue;
        ForestValue value = span_subset(instance, subset, tree_cost);
        value.cost += penalty;
        for (uint32_t tree = 0; has_tree_cost && tree < value.trees; tree++)
            value.cost = cost_add(value.cost, tree_cost);
        if (has_tree_cost || value.trees == best.trees ? value.cost < best.cost
                                                       : value.trees < best.trees)
            best = value;
    }
    return best;
}

Cost brute_force_by_subsets(const Instance *instance) {
    ForestValue best = brute_force_forest(instance, COST_INFINITE);
    return best.trees == 1 ? best.cost : COST_INFINITE;
}

/* An entry of the row leaves out the cost of its own vertex. */
static void relax_until_stable(const Instance *instance, Cost *row) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t at = 0; at < 2 * instance->edges.count; at++) {
            InstanceEdge edge = instance->edges.items[at / 2];
            uint32_t near = at % 2 ? edge.from : edge.to, far = edge.from ^ edge.to ^ near;
            Cost reach = row[near] + cost_of(instance, near) + edge.weight;
            changed |= reach < row[far];
            row[far] = cost_min(row[far], reach);
        }
    }
}

Cost brute_force_by_terminals(const Instance *instance) {
    size_t count = instance->vertex_count, all = ((size_t)1 << instance->group_count) - 1;
    Cost *rows = zeroed((all + 1) * count, sizeof *rows), best = COST_INFINITE;
    for (size_t at = 0; at < (all + 1) * count; at++)
        rows[at] = at < count ? 0 : COST_INFINITE;
    const uint32_t *first = instance->group_first.items;
    for (uint32_t group = 0; group < instance->group_count; group++)
        for (uint32_t at = first[group]; at < first[group + 1]; at++)
            rows[(count << group) + instance->members.items[at]] = 0;
    for (size_t set = 1; set <= all; set++) {
        Cost *row = rows + set * count;
        for (size_t part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
            for (size_t vertex = 0; vertex < count; vertex++)
                row[vertex] = cost_min(row[vertex], rows[part * count + vertex] +
                                                        rows[(set ^ part) * count + vertex]);
        relax_until_stable(instance, row);
    }
    for (size_t set = 0; set <= all; set++) {
        Cost missed = 0;
        for (uint32_t group = 0; group < instance->group_count; group++)
            if (!(set >> group & 1)) missed = cost_add(missed, prize_of(instance, group));
        for (size_t vertex = 0; vertex < count; vertex++)
            best = cost_min(best, rows[set * count + vertex] + cost_of(instance, vertex) + missed);
    }
    free(rows);
    return best;
}

Cost brute_force(const Instance *instance) {
    bool by_subsets =
        instance->vertex_count <= 9 ||
        (instance->group_count > 8 && instance->vertex_count <= BRUTE_FORCE_MAX_VERTICES);
    return by_subsets ? brute_force_by_subsets(instance) : brute_force_by_terminals(instance);
}

typedef struct {
    uint32_t piece, degree;
    bool is_needed; /* it is the only member of some group in the tree */
} VertexState;

static uint32_t piece_of(VertexState *states, uint32_t vertex) {
    while (states[vertex].piece != vertex)
        vertex = states[vertex].piece = states[states[vertex].piece].piece;
    return vertex;
}

static void mark_sole_member(const Instance *instance, uint32_t group, const bool *in_tree,
                             VertexState *states) {
    uint32_t sole = NO_INDEX;
    for (uint32_t at = instance->group_first.items[group];
         at < instance->group_first.items[group + 1]; at++) {
        uint32_t member = instance->members.items[at];
        if (!in_tree[member]) continue;
        if (sole != NO_INDEX && sole != member) return;
        sole = member;
    }
    if (sole != NO_INDEX) states[sole].is_needed = true;
}

static const char *fault_of(const Instance *instance, const Solution *solution, VertexState *states,
                            bool *in_tree) {
    Cost total = 0;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        states[vertex].piece = vertex;

    for (size_t at = 0; at < solution->edges.count; at++) {
        if (solution->edges.items[at] >= instance->edges.count)
            return "an edge is not in the graph";
        InstanceEdge edge = instance->edges.items[solution->edges.items[at]];
        uint32_t from = piece_of(states, edge.from), to = piece_of(states, edge.to);
        if (from == to) return "an edge closes a cycle";
        states[from].piece = to;
        states[edge.from].degree++;
        states[edge.to].degree++;
        total += edge.weight;
    }
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {
        in_tree[vertex] = piece_of(states, vertex) == piece_of(states, solution->root);
        if (states[vertex].degree && !in_tree[vertex]) return "the tree is not connected";
    }
    for (uint32_t group = 0; group < instance->group_count; group++)
        mark_sole_member(instance, group, in_tree, states);
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        if (states[vertex].degree == 1 && !states[vertex].is_needed) return "a leaf is spare";
    Cost penalty = brute_force_penalty(instance, in_tree);
    if (penalty == COST_INFINITE) return "a group is missed";
    return total + penalty == solution->cost ? NULL : "the edges do not add up to the cost";
}

const char *solution_fault(const Instance *instance, const Solution *solution) {
    if (solution->root >= instance->vertex_count) return "the root is not a vertex";
    VertexState *states = zeroed(instance->vertex_count, sizeof *states);
    bool *in_tree = zeroed(instance->vertex_count, sizeof *in_tree);
    const char *fault = fault_of(instance, solution, states, in_tree);
    free(states);
    free(in_tree);
    return fault;
}
