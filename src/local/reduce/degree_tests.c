/* The reductions that look only at a vertex and its own edges. They remove leaves, replace a vertex
 * of two edges by one edge, keep the lightest of parallel edges, and contract edges that the prizes
 * of both ends pay for. A round takes near-linear time, and rounds go on while they take out a
 * share of the graph. */
#include "src/local/reduce/edit.h"

#include "src/base/union_find.h"

#include <string.h>

typedef struct {
    Edit *edit;
    uint32_t terminal_count;
    Cost total_prize;
    /* The best tree of one vertex that was seen in this round. */
    Cost lone_cost;
    EdgeSet lone_edges;
    /* Work arrays, which each step fills as it needs. */
    uint32_t *degree, *one, *two; /* [vertices] */
    uint32_t *next_link;          /* [links] */
    Cost *lightest;               /* [vertices]; only with values */
} Simplifier;

static VertexValue value_of(const Edit *edit, uint32_t vertex) {
    return edit->values ? edit->values[vertex] : NO_VALUE;
}

/* Takes the amount off the vertex's prize, as something that every tree pays. */
static void forfeit(Simplifier *self, uint32_t vertex, Cost amount) {
    if (amount == 0) return;
    self->edit->values[vertex].prize -= amount;
    self->total_prize -= amount;
    self->edit->fixed_cost = cost_add(self->edit->fixed_cost, amount);
}

/* Brings a value that has changed into its usual form, and weighs the vertex as a tree by itself.
 * The smaller of prize and cost is paid whether the vertex is used or not. */
static bool settle(Simplifier *self, uint32_t vertex) {
    Edit *edit = self->edit;
    if (!edit->values) return true;
    VertexValue *value = &edit->values[vertex];
    if (edit->is_terminal[vertex]) {
        self->total_prize -= value->prize;
        edit->fixed_cost = cost_add(edit->fixed_cost, value->cost);
        if (!run_unite(edit->run, &edit->fixed_edges, value->edges)) return false;
        *value = NO_VALUE;
    }
    Cost common = cost_min(value->prize, value->cost);
    value->cost -= common;
    forfeit(self, vertex, common);
    Cost alone = edit->fixed_cost + (self->total_prize - value->prize) + value->cost;
    if (self->terminal_count == edit->is_terminal[vertex] && alone < self->lone_cost) {
        self->lone_cost = alone;
        self->lone_edges = edit->is_terminal[vertex] ? edit->fixed_edges : value->edges;
    }
    return true;
}

/* No better tree can miss a prize of the whole budget, so that makes a terminal. */
static bool begin_round(Simplifier *self) {
    Edit *edit = self->edit;
    Cost budget = edit->run->best_cost - cost_min(edit->fixed_cost, edit->run->best_cost);
    self->terminal_count = 0;
    self->total_prize = 0;
    self->lone_cost = edit->run->best_cost;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        Cost prize = value_of(edit, vertex).prize;
        edit->is_terminal[vertex] |= prize > 0 && prize >= budget;
        self->terminal_count += edit->is_terminal[vertex];
        self->total_prize += prize;
    }
    for (uint32_t vertex = 0; edit->values && vertex < edit->vertex_count; vertex++)
        if (!settle(self, vertex)) return false;
    return true;
}

static bool offer_lone_vertex(const Simplifier *self) {
    Run *run = self->edit->run;
    Indices sets = {0};
    return self->lone_cost >= run->best_cost || (VECTOR_PUSH(&sets, run->error, self->lone_edges) &&
                                                 run_improve(run, &sets, self->lone_cost));
}

/* A vertex that absorbs another takes the later place, so the order's width does not grow. */
static void inherit_place(Edit *edit, uint32_t heir, uint32_t gone) {
    if (edit->place[gone] > edit->place[heir]) edit->place[heir] = edit->place[gone];
}

/* Moves the link into the fixed part, and makes `heir` a terminal in the place of `gone`. */
static bool fix_link(Edit *edit, uint32_t link, uint32_t heir, uint32_t gone) {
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
    return fix_link(edit, link, heir, gone);
}

/* From now on a tree holds both vertices and the link, or none of them. `gone` is a terminal, or
 * its prize pays for the link: prize(heir) += prize(gone) - weight. */
static bool absorb(Simplifier *self, uint32_t link, uint32_t heir, uint32_t gone) {
    Edit *edit = self->edit;
    if (edit->is_terminal[gone]) {
        self->terminal_count -= edit->is_terminal[heir];
        return fix_link(edit, link, heir, gone) && settle(self, heir);
    }
    EditLink paid = edit->links.items[link];
    edit_delete(edit, link);
    inherit_place(edit, heir, gone);
    forfeit(self, gone, paid.weight);
    VertexValue *value = &edit->values[heir], taken = edit->values[gone];
    edit->values[gone] = NO_VALUE;
    value->prize += taken.prize;
    return run_unite(edit->run, &value->edges, paid.edge_set) &&
           run_unite(edit->run, &value->edges, taken.edges) && settle(self, heir);
}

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

/* Keeps only the component of the terminals, if there are any; false if they lie apart. */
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
    if (home == NO_INDEX) return true;
    size_t kept = 0;
    for (size_t at = 0; at < edit->links.count; at++)
        if (union_find_root(component, edit->links.items[at].from) == home)
            edit->links.items[kept++] = edit->links.items[at];
    edit->links.count = kept;
    return true;
}

static void delete_parallels(Edit *edit, const Simplifier *work) {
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

/* A leaf is absorbed if it is a terminal or its prize exceeds its link, and else deleted. The
 * exclusive or of a vertex's links names the last one, so no lists are needed. */
static bool peel_leaves(Simplifier *self) {
    Edit *edit = self->edit;
    uint32_t *degree = self->degree, *edges_xor = self->one;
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
        for (uint32_t leaf = vertex;
             degree[leaf] == 1 && (edit->values || self->terminal_count > 1);) {
            uint32_t link = edges_xor[leaf], stem = links[link].from ^ links[link].to ^ leaf;
            bool pays = edit->is_terminal[leaf] || value_of(edit, leaf).prize > links[link].weight;
            if (pays && !absorb(self, link, stem, leaf)) return false;
            edit_delete(edit, link);
            degree[leaf] = 0;
            degree[stem]--;
            edges_xor[stem] ^= link;
            leaf = stem;
        }
    return true;
}

/* Replaces the two links of a vertex that need not be a leaf by one, whose weight is theirs, plus
 * the vertex's cost, less its prize. Follows peel_leaves. */
static bool splice_chains(Simplifier *self) {
    Edit *edit = self->edit;
    uint32_t *edges_xor = self->one, *some = self->two;
    EditLink *links = edit->links.items;
    for (uint32_t at = 0; at < edit->links.count; at++)
        if (!edit_is_deleted(edit, at)) some[links[at].from] = some[links[at].to] = at;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (self->degree[vertex] != 2 || edit->is_terminal[vertex]) continue;
        uint32_t kept = some[vertex], gone = edges_xor[vertex] ^ kept;
        VertexValue value = value_of(edit, vertex);
        if (value.prize > cost_min(links[kept].weight, links[gone].weight)) continue;
        uint32_t from = links[kept].from ^ links[kept].to ^ vertex;
        uint32_t to = links[gone].from ^ links[gone].to ^ vertex;
        Cost weight = cost_add(links[kept].weight + links[gone].weight - value.prize, value.cost);
        forfeit(self, vertex, value.prize);
        links[kept] =
            (EditLink){from, to, from == to ? COST_INFINITE : weight, links[kept].edge_set};
        if (!run_unite(edit->run, &links[kept].edge_set, links[gone].edge_set) ||
            !run_unite(edit->run, &links[kept].edge_set, value.edges))
            return false;
        edit_delete(edit, gone);
        inherit_place(edit, to, vertex);
        edges_xor[to] ^= gone ^ kept;
        some[to] = kept;
        if (from == to) self->degree[to] = 0; /* its entries are stale until the next round */
    }
    return true;
}

static bool pays_for(const Edit *edit, uint32_t vertex, Cost weight) {
    VertexValue value = edit->values[vertex];
    return edit->is_terminal[vertex] || value.prize >= weight + value.cost;
}

/* If the prizes of both ends pay for a link, then a tree with one end may as well hold the other.
 * If the link is also the lightest at one end, it can replace the edge by which the tree leaves
 * that end for the other. So it is contracted. */
static bool contract_paid_links(Simplifier *self) {
    Edit *edit = self->edit;
    const EditLink *links = edit->links.items;
    Cost *lightest = self->lightest;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++)
        lightest[vertex] = COST_INFINITE;
    for (uint32_t at = 0; at < edit->links.count; at++) {
        lightest[links[at].from] = cost_min(lightest[links[at].from], links[at].weight);
        lightest[links[at].to] = cost_min(lightest[links[at].to], links[at].weight);
    }
    for (uint32_t at = 0; at < edit->links.count; at++) {
        uint32_t heir = union_find_root(edit->merged, links[at].from);
        uint32_t gone = union_find_root(edit->merged, links[at].to);
        Cost weight = links[at].weight;
        if (heir == gone || edit_is_deleted(edit, at) ||
            weight > cost_max(lightest[heir], lightest[gone]) || !pays_for(edit, heir, weight) ||
            !pays_for(edit, gone, weight))
            continue;
        edit->merged[gone] = heir;
        lightest[heir] = cost_min(lightest[heir], lightest[gone]);
        if (!absorb(self, at, heir, gone)) return false;
    }
    drop_dead_links(edit);
    return true;
}

/* Numbers the vertices that are still in use from 0, in their order. The others' prizes are lost.
 */
static void renumber(Simplifier *self) {
    Edit *edit = self->edit;
    EditLink *links = edit->links.items;
    uint32_t *number = self->one, count = 0;
    memset(number, 0, edit->vertex_count * sizeof *number);
    for (size_t at = 0; at < edit->links.count; at++)
        number[links[at].from] = number[links[at].to] = 1;
    for (uint32_t vertex = 0; vertex < edit->vertex_count; vertex++) {
        if (!number[vertex] && !edit->is_terminal[vertex]) {
            forfeit(self, vertex, value_of(edit, vertex).prize);
            continue;
        }
        edit->is_terminal[count] = edit->is_terminal[vertex];
        edit->place[count] = edit->place[vertex];
        if (edit->values) edit->values[count] = edit->values[vertex];
        number[vertex] = count++;
    }
    for (size_t at = 0; at < edit->links.count; at++) {
        links[at].from = number[links[at].from];
        links[at].to = number[links[at].to];
    }
    edit->vertex_count = count;
    union_find_reset(edit->merged, count);
}

static bool run_round(Simplifier *self) {
    Edit *edit = self->edit;
    if (!begin_round(self) || !peel_leaves(self) || !splice_chains(self) ||
        (edit->values && !contract_paid_links(self)) || !offer_lone_vertex(self))
        return false;
    delete_parallels(edit, self);
    drop_dead_links(edit);
    renumber(self);
    return true;
}

bool apply_degree_tests(Edit *edit) {
    enum { WORTHWHILE_SHARE = 32, STEPS_A_LINK = 8 };
    Simplifier self = {.edit = edit};
    TAKE(&edit->scratch, self.degree, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, self.one, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, self.two, edit->vertex_count, SCRATCH_RAW);
    TAKE(&edit->scratch, self.next_link, edit->links.count, SCRATCH_RAW);
    if (edit->values) TAKE(&edit->scratch, self.lightest, edit->vertex_count, SCRATCH_RAW);
    if (edit->scratch.failed) return false;
    drop_dead_links(edit);
    for (size_t before = SIZE_MAX; before - edit->links.count > before / WORTHWHILE_SHARE;) {
        before = edit->links.count;
        edit->run->steps += edit->vertex_count + STEPS_A_LINK * before;
        if (!run_round(&self)) return false;
    }
    if (drop_other_components(edit, self.one))
        renumber(&self);
    else
        edit->lower_bound = COST_INFINITE;
    return true;
}
