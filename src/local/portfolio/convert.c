#include "src/local/portfolio/convert.h"

#include "src/base/union_find.h"
#include "src/local/instance/voronoi.h"
#include "src/local/reduce/edit.h"
#include "src/query/trim.h"

#include <string.h>

/* Required groups that a set of vertices meets, up to the first that it misses. */
typedef struct {
    uint32_t *sets; /* [vertices] disjoint sets */
    uint32_t *met;  /* [vertices] by the root of a set */
    uint32_t required_count;
} GroupCounts;

static bool meets_all(const GroupCounts *counts, uint32_t vertex) {
    return counts->met[union_find_root(counts->sets, vertex)] == counts->required_count;
}

/* Returns a member whose set meets all required groups; NO_INDEX if there is none. */
static uint32_t count_groups(const Instance *instance, GroupCounts *counts) {
    uint32_t first = NO_INDEX;
    memset(counts->met, 0, instance->vertex_count * sizeof *counts->met);
    counts->required_count = 0;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        if (!instance_requires(instance, group)) continue;
        FOR_MEMBERS (member, instance, group) {
            uint32_t *met = &counts->met[union_find_root(counts->sets, *member)];
            if (*met == counts->required_count) ++*met;
        }
        if (counts->required_count++ == 0) first = group;
    }
    if (first != NO_INDEX)
        FOR_MEMBERS (member, instance, first)
            if (meets_all(counts, *member)) return *member;
    return NO_INDEX;
}

static Cost total_prize(const Instance *instance) {
    Cost total = 0;
    for (uint32_t group = 0; group < instance->group_count; group++)
        if (!instance_requires(instance, group)) total += instance->prizes[group];
    return total;
}

/* Makes the best tree of one vertex the run's, if any vertex serves all required groups. */
static bool find_lone_vertex(Run *run, const Instance *instance, GroupCounts *counts,
                             Conversion *conversion) {
    union_find_reset(counts->sets, instance->vertex_count);
    conversion->root = count_groups(instance, counts);
    run->best_cost = conversion->root == NO_INDEX ? COST_INFINITE : 0;
    if (conversion->is_plain) return true;
    struct {
        Cost prize;
        uint32_t groups_seen; /* so that a repeated member counts once */
    } * gains;
    if (!ALLOCATE_ZEROED(gains, instance->vertex_count, run->error)) return false;
    for (uint32_t group = 0; group < instance->group_count; group++)
        FOR_MEMBERS (member, instance, group) {
            if (instance_requires(instance, group) || gains[*member].groups_seen > group) continue;
            gains[*member].prize += instance->prizes[group];
            gains[*member].groups_seen = group + 1;
        }
    Cost total = total_prize(instance);
    run->best_cost = COST_INFINITE;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {
        Cost cost = total - gains[vertex].prize + instance_vertex_cost(instance, vertex);
        if (cost >= run->best_cost || !meets_all(counts, vertex)) continue;
        run->best_cost = cost;
        conversion->root = vertex;
    }
    deallocate(gains);
    return true;
}

/* The union of the shortest paths from the root to the nearest member of each required group. */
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
    Cost cost = 0;
    for (uint32_t group = 0; ok && group < instance->group_count; group++) {
        if (!instance_requires(instance, group)) continue;
        uint32_t vertex = instance->members.items[instance->group_first.items[group]];
        FOR_MEMBERS (member, instance, group)
            if (nearest[*member].distance < nearest[vertex].distance) vertex = *member;
        if (nearest[vertex].distance == COST_INFINITE) cost = COST_INFINITE;
        for (; ok && cost < COST_INFINITE && !inside[vertex];
             vertex = subproblem_other_end(&whole, nearest[vertex].via, vertex)) {
            inside[vertex] = true;
            cost = cost_add(cost, subproblem_edge(&whole, nearest[vertex].via).weight);
            ok = VECTOR_PUSH(&run->best_edges, run->error, nearest[vertex].via);
        }
    }
    if (ok) run->best_cost = cost_add(cost, instance_penalty(instance, inside));
    adjacency_free(&whole.adjacency);
    heap_free(&heap);
    scratch_free(&scratch);
    return ok && (run->best_cost < COST_INFINITE || refuse_overflow(run->error));
}

static Cost greatest_common_divisor(Cost divisor, Cost other) {
    while (other > 0 && divisor != 1) {
        Cost remainder = divisor % other;
        divisor = other;
        other = remainder;
    }
    return divisor;
}

/* In this unit, a better tree is better by a whole one, which tightens every test. */
static Cost common_divisor(const Instance *instance) {
    Cost divisor = 0;
    for (size_t edge = 0; edge < instance->edges.count && divisor != 1; edge++)
        divisor = greatest_common_divisor(divisor, instance->edges.items[edge].weight);
    for (uint32_t group = 0; group < instance->group_count; group++)
        if (!instance_requires(instance, group))
            divisor = greatest_common_divisor(divisor, instance->prizes[group]);
    for (uint32_t vertex = 0; instance->vertex_costs && vertex < instance->vertex_count; vertex++)
        divisor = greatest_common_divisor(divisor, instance->vertex_costs[vertex]);
    return cost_max(divisor, 1);
}

static Cost in_units(const Conversion *conversion, Cost amount) {
    if (conversion->unit == 1) return amount;
    return conversion->is_plain ? (amount - 1) / conversion->unit + 1 : amount / conversion->unit;
}

/* What the subproblem is drawn from. */
typedef struct {
    const Instance *instance;
    const GroupCounts *components;
    Conversion *conversion;
    Edit edit;
    Cost group_weight;
    uint32_t next_vertex;
} Converter;

/* Restates the first tree's cost in the subproblem's terms, and makes that the weight of a group
 * edge. */
static void weigh_group_edges(Run *run, uint32_t group_count, Converter *self) {
    const Instance *instance = self->instance;
    Conversion *conversion = self->conversion;
    Cost shares = (Cost)group_count + 2, room = COST_INFINITE / 2 / shares, weight = 0;
    Cost largest = cost_max(run->best_cost, total_prize(instance) / shares);
    conversion->is_rounded = group_count > 0 && largest / conversion->unit > room;
    if (conversion->is_rounded) conversion->unit = largest / room + 1;
    for (size_t at = 0; at < run->best_edges.count; at++)
        weight += in_units(conversion, instance->edges.items[run->best_edges.items[at]].weight);
    self->group_weight =
        conversion->is_plain ? weight : (run->best_cost - 1) / conversion->unit + 1;
    conversion->offset = self->group_weight * group_count;
    run->best_cost = conversion->offset + self->group_weight;
}

/* A group's vertex must not be a tree by itself. A terminal that is a vertex of the graph sees to
 * that, and so do two required groups. Returns how many must be added: copies of the one required
 * group, or where there is none, groups of all members. */
static uint32_t extra_groups(const Instance *instance, uint32_t required_count) {
    bool has_choice = false;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        if (instance_group_size(instance, group) == 1 && instance_requires(instance, group))
            return 0;
        has_choice |= instance_group_size(instance, group) > 1;
    }
    return has_choice && required_count < 2 ? 2 - required_count : 0;
}

/* A new vertex for the members of the groups from `first` up to `end`. Components that miss a
 * required group are left out, since group edges would join them to the others. */
static uint32_t add_group_vertex(Converter *self, uint32_t first, uint32_t end) {
    Edit *edit = &self->edit;
    uint32_t vertex = self->next_vertex++;
    for (uint32_t group = first; group < end; group++)
        FOR_MEMBERS (member, self->instance, group)
            if (meets_all(self->components, *member))
                edit->links.items[edit->links.count++] =
                    (EditLink){*member, vertex, self->group_weight, EMPTY_EDGE_SET};
    edit->place[vertex] = vertex;
    return vertex;
}

static void add_groups(Converter *self, uint32_t extra) {
    const Instance *instance = self->instance;
    Edit *edit = &self->edit;
    uint32_t first = 0, end = instance->group_count; /* the groups that an extra one copies */
    for (uint32_t group = 0; group < instance->group_count; group++) {
        bool has_choice = instance_group_size(instance, group) > 1;
        uint32_t vertex = has_choice ? add_group_vertex(self, group, group + 1)
                                     : instance->members.items[instance->group_first.items[group]];
        if (instance_requires(instance, group)) {
            edit->is_terminal[vertex] = true;
            first = group;
            end = group + 1;
        } else {
            edit->values[vertex].prize += in_units(self->conversion, instance->prizes[group]) +
                                          (has_choice ? self->group_weight : 0);
        }
    }
    for (; extra > 0; extra--)
        edit->is_terminal[add_group_vertex(self, first, end)] = true;
}

static void add_graph(Converter *self) {
    const Instance *instance = self->instance;
    Edit *edit = &self->edit;
    for (uint32_t edge = 0; edge < instance->edges.count; edge++) {
        InstanceEdge ends = instance->edges.items[edge];
        if (meets_all(self->components, ends.from))
            edit->links.items[edit->links.count++] =
                (EditLink){ends.from, ends.to, in_units(self->conversion, ends.weight), edge};
    }
    for (uint32_t vertex = 0; instance->vertex_costs && vertex < instance->vertex_count; vertex++)
        edit->values[vertex].cost = in_units(self->conversion, instance->vertex_costs[vertex]);
}

static bool make_subproblem(Run *run, Converter *self, const uint32_t *order, Subproblem *problem) {
    const Instance *instance = self->instance;
    Conversion *conversion = self->conversion;
    Edit *edit = &self->edit;
    uint32_t extra = extra_groups(instance, self->components->required_count), group_count = extra;
    for (uint32_t group = 0; group < instance->group_count; group++)
        group_count += instance_group_size(instance, group) > 1;
    conversion->unit = common_divisor(instance);
    if (group_count > 0 || !conversion->is_plain) {
        if (run->best_cost == COST_INFINITE && !grow_first_tree(run, instance, conversion->root))
            return false;
        if (run->best_cost == 0) return true;
        weigh_group_edges(run, group_count, self);
    }
    bool ok =
        edit_begin_empty(run, instance->vertex_count + group_count,
                         instance->edges.count + (1 + extra) * instance->members.count, edit) &&
        (conversion->is_plain || edit_take_values(edit));
    if (ok) {
        for (uint32_t turn = 0; order && turn < instance->vertex_count; turn++)
            edit->place[order[turn]] = turn;
        add_graph(self);
        add_groups(self, extra);
        edit->lower_bound = conversion->offset;
    }
    ok = ok && edit_finish(edit, problem);
    edit_free(edit);
    return ok;
}

bool convert_instance(Run *run, const Instance *instance, const uint32_t *order,
                      Conversion *conversion, Subproblem *problem) {
    Scratch scratch = {.error = run->error};
    GroupCounts counts = {0};
    *conversion = (Conversion){.unit = 1, .is_plain = instance_is_plain(instance)};
    *problem = (Subproblem){.lower_bound = COST_INFINITE};
    run->edge_count = (uint32_t)instance->edges.count;
    run->best_cost = 0;
    if (instance->group_count == 0 && conversion->is_plain) return true;
    TAKE(&scratch, counts.sets, instance->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, counts.met, instance->vertex_count, SCRATCH_RAW);
    bool ok = !scratch.failed && find_lone_vertex(run, instance, &counts, conversion);
    if (ok && run->best_cost > 0) {
        for (size_t edge = 0; edge < instance->edges.count; edge++)
            union_find_join(counts.sets, instance->edges.items[edge].from,
                            instance->edges.items[edge].to);
        uint32_t member = count_groups(instance, &counts);
        if (conversion->root == NO_INDEX) conversion->root = member;
        Converter converter = {instance, &counts, conversion,
                               .next_vertex = instance->vertex_count};
        ok = conversion->root == NO_INDEX || make_subproblem(run, &converter, order, problem);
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
    Cost rounded_up = conversion->is_rounded && conversion->is_plain ? instance->vertex_count : 0;
    return (bound - cost_min(bound, conversion->offset + rounded_up)) * conversion->unit;
}

/* The cost is taken from the instance, since the run's may count an edge twice, or be rounded. */
static bool measure_solution(const Instance *instance, Solution *solution, Error *error) {
    bool *is_inside;
    if (!ALLOCATE_ZEROED(is_inside, instance->vertex_count, error)) return false;
    is_inside[solution->root] = true;
    solution->cost = 0;
    for (size_t at = 0; at < solution->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[solution->edges.items[at]];
        is_inside[edge.from] = is_inside[edge.to] = true;
        solution->cost = cost_add(solution->cost, edge.weight);
    }
    solution->cost = cost_add(solution->cost, instance_penalty(instance, is_inside));
    deallocate(is_inside);
    return true;
}

bool convert_solution(Run *run, const Instance *instance, const Conversion *conversion, Cost bound,
                      Solution *solution) {
    solution->edges.count = 0;
    solution->root = conversion->root;
    solution->cost = run->best_cost;
    solution->lower_bound = true_bound(run, instance, conversion, bound);
    if (run->best_cost == COST_INFINITE || instance->vertex_count == 0) return true;
    Trimming forest = {.vertex_count = instance->vertex_count,
                       .group_count = instance->group_count};
    bool ok = describe_tree(run, instance, conversion->root, &forest) &&
              trim_forest(&forest, run->error) &&
              VECTOR_RESERVE(&solution->edges, forest.edges.count, run->error);
    if (ok) solution->root = forest.roots.items[0];
    for (size_t at = 0; ok && at < forest.edges.count; at++)
        solution->edges.items[solution->edges.count++] = (uint32_t)forest.edges.items[at].id;
    trimming_free(&forest);
    return ok && measure_solution(instance, solution, run->error);
}
