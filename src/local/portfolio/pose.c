#include "src/local/portfolio/pose.h"

#include "src/base/union_find.h"
#include "src/local/instance/voronoi.h"
#include "src/local/reduce/edit.h"

#include <string.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): `member` is the name of a new variable */
#define FOR_MEMBERS(member, instance, group)                                                       \
    for (const uint32_t *member =                                                                  \
             (instance)->members.items + (instance)->group_first.items[group];                     \
         member < (instance)->members.items + (instance)->group_first.items[(group) + 1];          \
         member++)
/* NOLINTEND(bugprone-macro-parentheses) */

static uint32_t member_count(const Instance *instance, uint32_t group) {
    return instance->group_first.items[group + 1] - instance->group_first.items[group];
}

/* Counts for each set of vertices the groups that it meets, up to the first that it misses. Returns
 * a member whose set meets all, or NO_INDEX. */
static uint32_t meet_groups(const Instance *instance, uint32_t *sets, uint32_t *met) {
    memset(met, 0, instance->vertex_count * sizeof *met);
    for (uint32_t group = 0; group < instance->group_count; group++)
        FOR_MEMBERS (member, instance, group) {
            uint32_t *count = &met[union_find_root(sets, *member)];
            if (*count == group) ++*count;
        }
    FOR_MEMBERS (member, instance, 0)
        if (met[union_find_root(sets, *member)] == instance->group_count) return *member;
    return NO_INDEX;
}

/* The union of the shortest paths from the root to the nearest member of each group. */
static bool grow_first_tree(Run *run, const Instance *instance, uint32_t root) {
    Problem whole = {.graph = *instance};
    Scratch scratch = {.error = run->error};
    Heap heap = {0};
    Nearest *nearest;
    bool *inside;
    TAKE(&scratch, nearest, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, inside, instance->vertex_count, SCRATCH_ZERO);
    bool ok = !scratch.failed && adjacency_build(&whole.adjacency, instance, run->error) &&
              heap_reserve(&heap, instance->vertex_count, run->error);
    if (ok) {
        inside[root] = true;
        voronoi_grow(run, &whole, inside, COST_INFINITE, &heap, nearest);
    }
    run->best_cost = 0;
    for (uint32_t group = 0; ok && group < instance->group_count; group++) {
        uint32_t vertex = instance->members.items[instance->group_first.items[group]];
        FOR_MEMBERS (member, instance, group)
            if (nearest[*member].distance < nearest[vertex].distance) vertex = *member;
        for (; ok && !inside[vertex];
             vertex = problem_other_end(&whole, nearest[vertex].via, vertex)) {
            inside[vertex] = true;
            run->best_cost += problem_edge(&whole, nearest[vertex].via).weight;
            ok = VECTOR_PUSH(&run->best_edges, run->error, nearest[vertex].via);
        }
    }
    adjacency_free(&whole.adjacency);
    heap_free(&heap);
    scratch_free(&scratch);
    return ok;
}

/* In this unit, a better tree is better by a whole one, which tightens every test. */
static Cost common_divisor(const Instance *instance) {
    Cost divisor = 0;
    for (size_t edge = 0; edge < instance->edges.count && divisor != 1; edge++)
        for (Cost other = instance->edges.items[edge].weight; other > 0;) {
            Cost remainder = divisor % other;
            divisor = other;
            other = remainder;
        }
    return cost_max(divisor, 1);
}

static Cost in_units(const Posing *posing, Cost weight) {
    return posing->unit == 1 ? weight : (weight - 1) / posing->unit + 1;
}

/* Returns the weight of a tie, and restates the first tree's cost in the problem's terms. */
static Cost price_ties(Run *run, const Instance *instance, uint32_t tie_count, Posing *posing) {
    Cost room = COST_INFINITE / 2 / ((Cost)tie_count + 2), tie = 0;
    posing->is_rounded = run->best_cost / posing->unit > room;
    if (posing->is_rounded) posing->unit = run->best_cost / room + 1;
    for (size_t at = 0; at < run->best_edges.count; at++)
        tie += in_units(posing, instance->edges.items[run->best_edges.items[at]].weight);
    posing->ties = tie * tie_count;
    run->best_cost = posing->ties + tie;
    return tie;
}

/* Leaves out the components that miss a group, since the ties would join them to the others. */
static void draw_problem(const Instance *instance, const Posing *posing, Cost tie,
                         const bool *is_usable, Edit *edit) {
    for (uint32_t edge = 0; edge < instance->edges.count; edge++) {
        InstanceEdge ends = instance->edges.items[edge];
        if (is_usable[ends.from])
            edit->links.items[edit->links.count++] =
                (EditLink){ends.from, ends.to, in_units(posing, ends.weight), edge};
    }
    for (uint32_t group = 0, added = instance->vertex_count; group < instance->group_count;
         group++) {
        if (member_count(instance, group) == 1) {
            edit->is_terminal[instance->members.items[instance->group_first.items[group]]] = true;
            continue;
        }
        FOR_MEMBERS (member, instance, group)
            if (is_usable[*member])
                edit->links.items[edit->links.count++] =
                    (EditLink){*member, added, tie, EMPTY_BUNDLE};
        edit->place[added] = added;
        edit->is_terminal[added++] = true;
    }
    edit->lower_bound = posing->ties;
}

static bool make_problem(Run *run, const Instance *instance, const uint32_t *order,
                         const bool *is_usable, Posing *posing, Problem *problem) {
    uint32_t tie_count = 0;
    Cost tie = 0;
    for (uint32_t group = 0; group < instance->group_count; group++)
        tie_count += member_count(instance, group) > 1;
    posing->unit = common_divisor(instance);
    if (tie_count > 0) {
        if (!grow_first_tree(run, instance, posing->root)) return false;
        tie = price_ties(run, instance, tie_count, posing);
    }
    Edit edit;
    bool ok = edit_begin_empty(run, instance->vertex_count + tie_count,
                               instance->edges.count + instance->members.count, &edit);
    for (uint32_t turn = 0; ok && order && turn < instance->vertex_count; turn++)
        edit.place[order[turn]] = turn;
    if (ok) draw_problem(instance, posing, tie, is_usable, &edit);
    ok = ok && edit_finish(&edit, problem);
    edit_free(&edit);
    return ok;
}

bool pose(Run *run, const Instance *instance, const uint32_t *order, Posing *posing,
          Problem *problem) {
    Scratch scratch = {.error = run->error};
    uint32_t *sets, *met;
    bool *is_usable;
    *posing = (Posing){.unit = 1};
    *problem = (Problem){.lower_bound = COST_INFINITE};
    run->edge_count = (uint32_t)instance->edges.count;
    run->best_cost = 0;
    if (instance->group_count == 0) return true;
    TAKE(&scratch, sets, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, met, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, is_usable, instance->vertex_count, SCRATCH_RAW);
    bool ok = !scratch.failed;
    if (ok) {
        union_find_reset(sets, instance->vertex_count);
        posing->root = meet_groups(instance, sets, met);
    }
    if (ok && posing->root == NO_INDEX) { /* no vertex serves all groups by itself */
        run->best_cost = COST_INFINITE;
        for (size_t edge = 0; edge < instance->edges.count; edge++)
            union_find_join(sets, instance->edges.items[edge].from, instance->edges.items[edge].to);
        posing->root = meet_groups(instance, sets, met);
        for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
            is_usable[vertex] = met[union_find_root(sets, vertex)] == instance->group_count;
        ok = posing->root == NO_INDEX ||
             make_problem(run, instance, order, is_usable, posing, problem);
    }
    scratch_free(&scratch);
    return ok;
}

typedef struct {
    uint32_t degree;
    uint32_t edges_xor; /* the exclusive or of its edges' places */
    bool is_member;
} TreeVertex;

/* Keeps a spanning tree of the run's best edges, and replaces those on stray branches by NO_INDEX.
 */
static void trim(const Instance *instance, Indices *edges, uint32_t *sets, TreeVertex *vertices) {
    uint32_t kept = 0;
    union_find_reset(sets, instance->vertex_count);
    for (size_t at = 0; at < instance->members.count; at++)
        vertices[instance->members.items[at]].is_member = true;
    for (size_t at = 0; at < edges->count; at++) {
        InstanceEdge ends = instance->edges.items[edges->items[at]];
        if (!union_find_join(sets, ends.from, ends.to)) continue;
        vertices[ends.from].degree++;
        vertices[ends.to].degree++;
        vertices[ends.from].edges_xor ^= kept;
        vertices[ends.to].edges_xor ^= kept;
        edges->items[kept++] = edges->items[at];
    }
    edges->count = kept;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        for (uint32_t leaf = vertex; vertices[leaf].degree == 1 && !vertices[leaf].is_member;) {
            uint32_t place = vertices[leaf].edges_xor;
            InstanceEdge ends = instance->edges.items[edges->items[place]];
            edges->items[place] = NO_INDEX;
            vertices[leaf].degree = 0;
            leaf ^= ends.from ^ ends.to;
            vertices[leaf].degree--;
            vertices[leaf].edges_xor ^= place;
        }
}

static Cost true_bound(const Run *run, const Instance *instance, const Posing *posing,
                       const Problem *problem) {
    Cost bound = cost_min(problem->lower_bound, run->best_cost);
    if (bound == COST_INFINITE) return bound;
    bound -= cost_min(bound, posing->ties + (posing->is_rounded ? instance->vertex_count : 0));
    return bound * posing->unit;
}

bool pose_solution(Run *run, const Instance *instance, const Posing *posing, const Problem *problem,
                   Solution *solution) {
    Indices *edges = &run->best_edges;
    Scratch scratch = {.error = run->error};
    uint32_t *sets;
    TreeVertex *vertices;
    TAKE(&scratch, sets, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, vertices, instance->vertex_count, SCRATCH_ZERO);
    bool ok = !scratch.failed && VECTOR_RESERVE(&solution->edges, edges->count, run->error);
    if (ok) trim(instance, edges, sets, vertices);
    solution->edges.count = 0;
    solution->root = posing->root;
    solution->cost = run->best_cost == COST_INFINITE ? COST_INFINITE : 0;
    solution->lower_bound = true_bound(run, instance, posing, problem);
    for (size_t at = 0; ok && at < edges->count; at++) {
        if (edges->items[at] == NO_INDEX) continue;
        InstanceEdge ends = instance->edges.items[edges->items[at]];
        solution->edges.items[solution->edges.count++] = edges->items[at];
        solution->root = ends.from;
        solution->cost += ends.weight;
    }
    scratch_free(&scratch);
    return ok;
}
