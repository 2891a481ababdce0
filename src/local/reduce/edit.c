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

bool edit_begin(Run *run, const Subproblem *problem, Edit *edit) {
    uint32_t count = problem->graph.vertex_count;
    if (!edit_begin_empty(run, count, subproblem_edge_count(problem), edit)) return false;
    memcpy(edit->is_terminal, problem->is_terminal, count * sizeof *edit->is_terminal);
    memcpy(edit->place, problem->place, count * sizeof *edit->place);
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

/* A vertex that absorbs another takes the later place, so the order's width does not grow. */
static void inherit_place(Edit *edit, uint32_t heir, uint32_t gone) {
    if (edit->place[gone] > edit->place[heir]) edit->place[heir] = edit->place[gone];
}

/* Moves the link into the fixed part, and what `gone` was into `heir`. */
static bool absorb(Edit *edit, uint32_t link, uint32_t heir, uint32_t gone) {
    EditLink fixed = edit->links.items[link];
    edit_delete(edit, link);
    inherit_place(edit, heir, gone);
    edit->is_terminal[gone] = false;
    edit->is_terminal[heir] = true;
    edit->fixed_cost = cost_add(edit->fixed_cost, fixed.weight);
    return run_unite(edit->run, &edit->fixed_edges, fixed.edge_set);
}

bool edit_fix(Edit *edit, uint32_t link) {
    uint32_t heir = union_find_root(edit->merged, edit->links.items[link].from);
    uint32_t gone = union_find_root(edit->merged, edit->links.items[link].to);
    edit->merged[gone] = heir;
    return absorb(edit, link, heir, gone);
}

/* Work arrays of one entry a vertex, which each step below fills as it needs. */
typedef struct {
    uint32_t *degree, *one, *two;
    uint32_t *next_link; /* [links] */
} WorkArrays;

static void drop_dead_links(Edit *edit) {
    Cost budget = edit->run->best_cost - cost_min(edit->fixed_cost, edit->run->best_cost);
    size_t kept = 0;
    for (size_t at = 0; at < edit->links.count; at++) {
        EditLink link = edit->links.items[at];
        if (link.weight >= budget) continue;
        link.from = union_find_root(edit->merged, link.from);
        link.to = union_find_root(edit->merged, link.to);
        if (link.from != link.to) edit->links.items[kept++] = link;
    }
    edit->links.count = kept;
}

/* Keeps only the component of the terminals; false if there is no such one. */
static bool drop_other_components(Edit *edit, uint32_t *component) {
    uint32_t home = NO_INDEX;
    union_find_reset(component, edit->vertex_count);
    for (size_t at = 0; at < edit->links.count; at++)
        union_find_join(component, edit->links.items[at].from, edit->links.items[at].to);
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (!edit->is_terminal[vertex]) continue;
        if (home == NO_INDEX) home = union_find_root(component, vertex);
        if (home != union_find_root(component, vertex)) return false;
    }
    size_t kept = 0;
    for (size_t at = 0; at < edit->links.count; at++)
        if (union_find_root(component, edit->links.items[at].from) == home)
            edit->links.items[kept++] = edit->links.items[at];
    edit->links.count = kept;
    return true;
}

static void delete_parallels(Edit *edit, const WorkArrays *work) {
    uint32_t *head = work->one, *rival = work->two;
    EditLink *links = edit->links.items;
    memset(head, 0xff, edit->vertex_count * sizeof *head);
    memset(rival, 0xff, edit->vertex_count * sizeof *rival);
    for (uint32_t at = 0; at < edit->links.count; at++) {
        EditLink link = links[at];
        if (link.weight == COST_INFINITE) continue;
        if (link.from > link.to)
            links[at] = (EditLink){link.to, link.from, link.weight, link.edge_set};
        work->next_link[at] = head[links[at].from];
        head[links[at].from] = at;
    }
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++)
        for (uint32_t at = head[vertex]; at != NO_INDEX; at = work->next_link[at]) {
            uint32_t *best = &rival[links[at].to];
            if (*best != NO_INDEX && links[*best].from == vertex) {
                bool is_lighter = links[at].weight <= links[*best].weight;
                edit_delete(edit, is_lighter ? *best : at);
                if (!is_lighter) continue;
            }
            *best = at;
        }
}

static uint32_t count_terminals(const Edit *edit) {
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++)
        count += edit->is_terminal[vertex];
    return count;
}

/* A leaf's link is fixed if the leaf is one of several terminals, and else deleted. The exclusive
 * or of a vertex's links names the last one, so no lists are needed. */
static bool peel_leaves(Edit *edit, const WorkArrays *work) {
    uint32_t *degree = work->degree, *edges_xor = work->one, terminals = count_terminals(edit);
    const EditLink *links = edit->links.items;
    memset(degree, 0, edit->vertex_count * sizeof *degree);
    memset(edges_xor, 0, edit->vertex_count * sizeof *edges_xor);
    for (uint32_t at = 0; at < edit->links.count; at++) {
        if (edit_is_deleted(edit, at)) continue;
        degree[links[at].from]++;
        degree[links[at].to]++;
        edges_xor[links[at].from] ^= at;
        edges_xor[links[at].to] ^= at;
    }
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++)
        for (uint32_t leaf = vertex; degree[leaf] == 1 && terminals > 1;) {
            uint32_t link = edges_xor[leaf], stem = links[link].from ^ links[link].to ^ leaf;
            if (edit->is_terminal[leaf]) {
                terminals -= edit->is_terminal[stem];
                if (!absorb(edit, link, stem, leaf)) return false;
            }
            edit_delete(edit, link);
            degree[leaf] = 0;
            degree[stem]--;
            edges_xor[stem] ^= link;
            leaf = stem;
        }
    return true;
}

/* Replaces the two links of a vertex that is no terminal by one. Follows peel_leaves. */
static bool splice_chains(Edit *edit, const WorkArrays *work) {
    uint32_t *edges_xor = work->one, *some = work->two;
    EditLink *links = edit->links.items;
    for (uint32_t at = 0; at < edit->links.count; at++)
        if (!edit_is_deleted(edit, at)) some[links[at].from] = some[links[at].to] = at;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (work->degree[vertex] != 2 || edit->is_terminal[vertex]) continue;
        uint32_t kept = some[vertex], gone = edges_xor[vertex] ^ kept;
        uint32_t from = links[kept].from ^ links[kept].to ^ vertex;
        uint32_t to = links[gone].from ^ links[gone].to ^ vertex;
        Cost weight = cost_add(links[kept].weight, links[gone].weight);
        links[kept] =
            (EditLink){from, to, from == to ? COST_INFINITE : weight, links[kept].edge_set};
        if (!run_unite(edit->run, &links[kept].edge_set, links[gone].edge_set)) return false;
        edit_delete(edit, gone);
        inherit_place(edit, to, vertex);
        edges_xor[to] ^= gone ^ kept;
        some[to] = kept;
        if (from == to) work->degree[to] = 0; /* its entries are stale until the next round */
    }
    return true;
}

/* Numbers the vertices that are still in use from 0, in their order. */
static void renumber(Edit *edit, uint32_t *number) {
    EditLink *links = edit->links.items;
    uint32_t count = 0;
    memset(number, 0, edit->vertex_count * sizeof *number);
    for (size_t at = 0; at < edit->links.count; at++)
        number[links[at].from] = number[links[at].to] = 1;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (!number[vertex] && !edit->is_terminal[vertex]) continue;
        edit->is_terminal[count] = edit->is_terminal[vertex];
        edit->place[count] = edit->place[vertex];
        number[vertex] = count++;
    }
    for (size_t at = 0; at < edit->links.count; at++) {
        links[at].from = number[links[at].from];
        links[at].to = number[links[at].to];
    }
    edit->vertex_count = count;
    union_find_reset(edit->merged, count);
}

/* Repeats the degree tests while they pay, and raises the lower bound if no tree is left. */
static bool simplify(Edit *edit) {
    enum { WORTHWHILE_SHARE = 32, STEPS_A_LINK = 8 };
    WorkArrays work;
    TAKE(&edit->scratch, work.degree, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, work.one, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, work.two, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, work.next_link, edit->links.count, SCRATCH_RAW);
    if (edit->scratch.failed) return false;
    drop_dead_links(edit);
    for (size_t before = SIZE_MAX; before - edit->links.count > before / WORTHWHILE_SHARE;) {
        before = edit->links.count;
        edit->run->steps += edit->vertex_count + STEPS_A_LINK * before;
        if (!peel_leaves(edit, &work) || !splice_chains(edit, &work)) return false;
        delete_parallels(edit, &work);
        drop_dead_links(edit);
        renumber(edit, work.one);
    }
    if (drop_other_components(edit, work.one))
        renumber(edit, work.one);
    else
        edit->lower_bound = COST_INFINITE;
    return true;
}

static bool copy_graph(const Edit *edit, Subproblem *problem) {
    Error *error = edit->run->error;
    Instance *graph = &problem->graph;
    uint32_t count = graph->vertex_count = edit->vertex_count;
    if (!VECTOR_RESERVE(&graph->edges, edit->links.count, error) ||
        !ALLOCATE(problem->edge_sets, edit->links.count, error) ||
        !ALLOCATE(problem->is_terminal, count, error) || !ALLOCATE(problem->place, count, error))
        return false;
    graph->edges.count = edit->links.count;
    for (size_t at = 0; at < edit->links.count; at++) {
        EditLink link = edit->links.items[at];
        graph->edges.items[at] = (InstanceEdge){link.from, link.to, link.weight};
        problem->edge_sets[at] = link.edge_set;
    }
    memcpy(problem->is_terminal, edit->is_terminal, count * sizeof *edit->is_terminal);
    memcpy(problem->place, edit->place, count * sizeof *edit->place);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (edit->is_terminal[vertex] && !instance_add_group(graph, &vertex, 1, error))
            return false;
    edit->run->steps += count + 4 * edit->links.count;
    return adjacency_build(&problem->adjacency, graph, error);
}

bool edit_finish(Edit *edit, Subproblem *problem) {
    Cost known_bound = problem->lower_bound;
    subproblem_free(problem);
    problem->lower_bound = known_bound; /* for a caller that overcomes a failure */
    if (!simplify(edit)) return false;
    problem->fixed_edges = edit->fixed_edges;
    problem->fixed_cost = edit->fixed_cost;
    problem->lower_bound = cost_max(edit->lower_bound, edit->fixed_cost);
    if (subproblem_is_closed(edit->run, problem)) return true;
    if (count_terminals(edit) > 1) return copy_graph(edit, problem);
    return subproblem_offer(edit->run, problem, &(Indices){0});
}
