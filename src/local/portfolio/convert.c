#include "src/local/portfolio/convert.h"

#include "src/base/union_find.h"
#include "src/local/instance/voronoi.h"
#include "src/local/reduce/edit.h"
#include "src/query/trim.h"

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
    Subproblem whole = {.graph = *instance};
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
             vertex = subproblem_other_end(&whole, nearest[vertex].via, vertex)) {
            inside[vertex] = true;
            run->best_cost += subproblem_edge(&whole, nearest[vertex].via).weight;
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

static Cost in_units(const Conversion *conversion, Cost weight) {
    return conversion->unit == 1 ? weight : (weight - 1) / conversion->unit + 1;
}

/* Returns the weight of a group edge, and restates the first tree's cost in the problem's terms. */
static Cost weigh_group_edges(Run *run, const Instance *instance, uint32_t group_count,
                              Conversion *conversion) {
    Cost room = COST_INFINITE / 2 / ((Cost)group_count + 2), group_weight = 0;
    conversion->is_rounded = run->best_cost / conversion->unit > room;
    if (conversion->is_rounded) conversion->unit = run->best_cost / room + 1;
    for (size_t at = 0; at < run->best_edges.count; at++)
        group_weight +=
            in_units(conversion, instance->edges.items[run->best_edges.items[at]].weight);
    conversion->offset = group_weight * group_count;
    run->best_cost = conversion->offset + group_weight;
    return group_weight;
}

/* Leaves out the components that miss a group, since group edges would join them to the others. */
static void add_edges_and_terminals(const Instance *instance, const Conversion *conversion,
                                    Cost group_weight, const bool *is_usable, Edit *edit) {
    for (uint32_t edge = 0; edge < instance->edges.count; edge++) {
        InstanceEdge ends = instance->edges.items[edge];
        if (is_usable[ends.from])
            edit->links.items[edit->links.count++] =
                (EditLink){ends.from, ends.to, in_units(conversion, ends.weight), edge};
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
                    (EditLink){*member, added, group_weight, EMPTY_EDGE_SET};
        edit->place[added] = added;
        edit->is_terminal[added++] = true;
    }
    edit->lower_bound = conversion->offset;
}

static bool make_problem(Run *run, const Instance *instance, const uint32_t *order,
                         const bool *is_usable, Conversion *conversion, Subproblem *problem) {
    uint32_t group_count = 0;
    Cost group_weight = 0;
    for (uint32_t group = 0; group < instance->group_count; group++)
        group_count += member_count(instance, group) > 1;
    conversion->unit = common_divisor(instance);
    if (group_count > 0) {
        if (!grow_first_tree(run, instance, conversion->root)) return false;
        group_weight = weigh_group_edges(run, instance, group_count, conversion);
    }
    Edit edit;
    bool ok = edit_begin_empty(run, instance->vertex_count + group_count,
                               instance->edges.count + instance->members.count, &edit);
    for (uint32_t turn = 0; ok && order && turn < instance->vertex_count; turn++)
        edit.place[order[turn]] = turn;
    if (ok) add_edges_and_terminals(instance, conversion, group_weight, is_usable, &edit);
    ok = ok && edit_finish(&edit, problem);
    edit_free(&edit);
    return ok;
}

bool convert_instance(Run *run, const Instance *instance, const uint32_t *order,
                      Conversion *conversion, Subproblem *problem) {
    Scratch scratch = {.error = run->error};
    uint32_t *sets, *met;
    bool *is_usable;
    *conversion = (Conversion){.unit = 1};
    *problem = (Subproblem){.lower_bound = COST_INFINITE};
    run->edge_count = (uint32_t)instance->edges.count;
    run->best_cost = 0;
    if (instance->group_count == 0) return true;
    TAKE(&scratch, sets, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, met, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, is_usable, instance->vertex_count, SCRATCH_RAW);
    bool ok = !scratch.failed;
    if (ok) {
        union_find_reset(sets, instance->vertex_count);
        conversion->root = meet_groups(instance, sets, met);
    }
    if (ok && conversion->root == NO_INDEX) { /* no vertex serves all groups by itself */
        run->best_cost = COST_INFINITE;
        for (size_t edge = 0; edge < instance->edges.count; edge++)
            union_find_join(sets, instance->edges.items[edge].from, instance->edges.items[edge].to);
        conversion->root = meet_groups(instance, sets, met);
        for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
            is_usable[vertex] = met[union_find_root(sets, vertex)] == instance->group_count;
        ok = conversion->root == NO_INDEX ||
             make_problem(run, instance, order, is_usable, conversion, problem);
    }
    scratch_free(&scratch);
    return ok;
}

/* The run's best edges and the groups of their ends, with the root as a tree if there is no edge.
 */
static bool describe_tree(const Run *run, const Instance *instance, uint32_t root,
                          Trimming *forest) {
    bool *is_inside;
    bool ok = ALLOCATE_ZEROED(is_inside, instance->vertex_count, run->error);
    for (size_t at = 0; ok && at < run->best_edges.count; at++) {
        uint32_t edge = run->best_edges.items[at];
        InstanceEdge ends = instance->edges.items[edge];
        is_inside[ends.from] = is_inside[ends.to] = true;
        root = ends.from;
        ok = VECTOR_PUSH(&forest->edges, run->error,
                         (TrimEdge){ends.from, ends.to, ends.weight, edge});
    }
    for (uint32_t group = 0; ok && group < instance->group_count; group++)
        FOR_MEMBERS (member, instance, group)
            ok = ok && (!is_inside[*member] || VECTOR_PUSH(&forest->memberships, run->error,
                                                           (Membership){*member, group}));
    deallocate(is_inside);
    return ok && VECTOR_PUSH(&forest->roots, run->error, root);
}

static Cost true_bound(const Run *run, const Instance *instance, const Conversion *conversion,
                       Cost bound) {
    bound = cost_min(bound, run->best_cost);
    if (bound == COST_INFINITE) return bound;
    bound -=
        cost_min(bound, conversion->offset + (conversion->is_rounded ? instance->vertex_count : 0));
    return bound * conversion->unit;
}

bool convert_solution(Run *run, const Instance *instance, const Conversion *conversion, Cost bound,
                      Solution *solution) {
    solution->edges.count = 0;
    solution->root = conversion->root;
    solution->cost = run->best_cost == COST_INFINITE ? COST_INFINITE : 0;
    solution->lower_bound = true_bound(run, instance, conversion, bound);
    if (run->best_edges.count == 0) return true;
    Trimming forest = {.vertex_count = instance->vertex_count,
                       .group_count = instance->group_count};
    bool ok = describe_tree(run, instance, conversion->root, &forest) &&
              trim_forest(&forest, run->error) &&
              VECTOR_RESERVE(&solution->edges, forest.edges.count, run->error);
    if (ok) solution->root = forest.roots.items[0];
    for (size_t at = 0; ok && at < forest.edges.count; at++) {
        solution->edges.items[solution->edges.count++] = (uint32_t)forest.edges.items[at].id;
        solution->cost += forest.edges.items[at].weight;
    }
    trimming_free(&forest);
    return ok;
}
