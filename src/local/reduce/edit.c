#include "src/local/reduce/edit.h"

#include "src/base/union_find.h"

#include <string.h>

bool edit_begin_empty(Run *run, uint32_t vertex_count, size_t link_room, Edit *edit) {
    *edit = (Edit){.run = run,
                   .scratch = {.error = run->error},
                   .vertex_count = vertex_count,
                   .fixed_edges = EMPTY_EDGE_SET};
    TAKE(&edit->scratch, edit->merged, vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, edit->is_terminal, vertex_count, SCRATCH_ZERO);
    TAKE(&edit->scratch, edit->place, vertex_count, SCRATCH_ZERO);
    if (edit->scratch.failed) return false;
    union_find_reset(edit->merged, vertex_count);
    run->steps += vertex_count + link_room;
    return VECTOR_RESERVE(&edit->links, link_room, run->error);
}

bool edit_take_values(Edit *edit) {
    if (!TAKE(&edit->scratch, edit->values, edit->vertex_count, SCRATCH_RAW)) return false;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++)
        edit->values[vertex] = NO_VALUE;
    return true;
}

bool edit_begin(Run *run, const Subproblem *problem, Edit *edit) {
    uint32_t count = problem->graph.vertex_count;
    if (!edit_begin_empty(run, count, subproblem_edge_count(problem), edit)) return false;
    memcpy(edit->is_terminal, problem->is_terminal, count * sizeof *edit->is_terminal);
    memcpy(edit->place, problem->place, count * sizeof *edit->place);
    if (problem->values) {
        if (!TAKE(&edit->scratch, edit->values, count, SCRATCH_RAW)) return false;
        memcpy(edit->values, problem->values, count * sizeof *edit->values);
    }
    edit->links.count = subproblem_edge_count(problem);
    for (uint32_t edge = 0; edge < edit->links.count; edge++) {
        InstanceEdge ends = subproblem_edge(problem, edge);
        edit->links.items[edge] =
            (EditLink){ends.from, ends.to, ends.weight, problem->edge_sets[edge]};
    }
    edit->fixed_edges = problem->fixed_edges;
    edit->fixed_cost = problem->fixed_cost;
    edit->lower_bound = problem->lower_bound;
    return true;
}

void edit_free(Edit *edit) {
    scratch_free(&edit->scratch);
    VECTOR_FREE(&edit->links);
}

static bool is_plain(const Edit *edit) {
    for (uint32_t vertex = 0; edit->values && vertex < edit->vertex_count; vertex++) {
        VertexValue value = edit->values[vertex];
        if (value.prize > 0 || value.cost > 0 || value.edges != EMPTY_EDGE_SET) return false;
    }
    for (size_t at = 0; edit->values && at < edit->links.count; at++)
        if (edit->links.items[at].weight == 0) return false;
    return true;
}

static bool copy_values(const Edit *edit, Subproblem *problem) {
    uint32_t count = edit->vertex_count;
    Error *error = edit->run->error;
    if (!ALLOCATE(problem->values, count, error) || !ALLOCATE(problem->surcharges, count, error))
        return false;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        VertexValue value = problem->values[vertex] = edit->values[vertex];
        Cost discount = value.prize;
        if (value.prize > 0)
            FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
                discount = cost_min(discount, next->weight);
        problem->surcharges[vertex] = (int64_t)value.cost - (int64_t)discount;
        problem->may_be_leaf[vertex] |= value.prize > discount;
        problem->leaf_count += value.prize > discount;
        problem->total_prize += value.prize;
    }
    return true;
}

static bool copy_graph(const Edit *edit, Subproblem *problem) {
    Error *error = edit->run->error;
    Instance *graph = &problem->graph;
    uint32_t count = graph->vertex_count = edit->vertex_count;
    if (!VECTOR_RESERVE(&graph->edges, edit->links.count, error) ||
        !ALLOCATE(problem->edge_sets, edit->links.count, error) ||
        !ALLOCATE(problem->is_terminal, count, error) ||
        !ALLOCATE(problem->may_be_leaf, count, error) || !ALLOCATE(problem->place, count, error))
        return false;
    graph->edges.count = edit->links.count;
    for (size_t at = 0; at < edit->links.count; at++) {
        EditLink link = edit->links.items[at];
        graph->edges.items[at] = (InstanceEdge){link.from, link.to, link.weight};
        problem->edge_sets[at] = link.edge_set;
    }
    memcpy(problem->is_terminal, edit->is_terminal, count * sizeof *edit->is_terminal);
    memcpy(problem->may_be_leaf, edit->is_terminal, count * sizeof *edit->is_terminal);
    memcpy(problem->place, edit->place, count * sizeof *edit->place);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (edit->is_terminal[vertex] && !instance_add_group(graph, &vertex, 1, error))
            return false;
    edit->run->steps += count + 4 * edit->links.count;
    problem->leaf_count = graph->group_count;
    return adjacency_build(&problem->adjacency, graph, error) &&
           (is_plain(edit) || copy_values(edit, problem));
}

bool edit_finish(Edit *edit, Subproblem *problem) {
    Cost known_bound = problem->lower_bound;
    subproblem_free(problem);
    problem->lower_bound = known_bound; /* for a caller that overcomes a failure */
    if (!apply_degree_tests(edit)) return false;
    problem->fixed_edges = edit->fixed_edges;
    problem->fixed_cost = edit->fixed_cost;
    problem->lower_bound = cost_max(edit->lower_bound, edit->fixed_cost);
    if (subproblem_is_closed(edit->run, problem)) return true;
    if (!copy_graph(edit, problem)) return false;
    if (problem->leaf_count > 1) return true;
    if (!edit->values) return subproblem_offer(edit->run, problem, &(Indices){0});
    problem->lower_bound = COST_INFINITE;
    return true;
}
