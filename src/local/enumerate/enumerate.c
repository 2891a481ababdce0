/* A best-first search over partial trees, in the manner of Lawler. A partial tree waits under a
 * lower bound from the cost table. When it comes first, the true cost of completing it is found. If
 * that is no more than the bound, its path is finished at once, and each other turn on the way is
 * left to wait. */
#include "src/local/enumerate/enumerate.h"

#include "src/local/enumerate/cost_table.h"
#include "src/local/enumerate/path_search.h"

typedef struct {
    Cost bound;      /* that was found after the step began to wait; else 0 */
    uint64_t wasted; /* the work on steps from it that turned out dearer than their bounds */
} StepNote;

enum {
    BYTES_PER_STEP =
        2 * (sizeof(TreeStep) + sizeof(StepNote) + sizeof(HeapEntry) + sizeof(uint32_t))
};

typedef struct {
    ListingGraph graph;
    CostTable table;
    /* [sets] without bans; with all bans; and with all but that of the path's target. */
    const Cost **rows, **banned_rows, **path_rows;
    PartialTree partial;
    PathSearch paths;
    VECTOR(TreeStep) steps;
    VECTOR(StepNote) notes; /* by step */
    Frontier frontier;
    /* Paths to open groups come in any order, so a partial tree can arise more than once. */
    IdMap seen;     /* from a partial tree's hash, or the next free number, to its step */
    bool *has_edge; /* [edges]; false between comparisons */
    Solutions *trees;
} Search;

static bool add_step(Search *search, TreeStep move, uint32_t *id, Error *error) {
    if (search->steps.count == NO_INDEX)
        return listing_graph_allows(&search->graph, COST_INFINITE, error);
    *id = (uint32_t)search->steps.count;
    search->graph.bytes += BYTES_PER_STEP;
    return VECTOR_PUSH(&search->steps, error, move) &&
           VECTOR_PUSH(&search->notes, error, (StepNote){0});
}

static bool add_waiting(Search *search, TreeStep move, Cost bound, Error *error) {
    uint32_t id = NO_INDEX;
    return bound >= COST_INFINITE || (add_step(search, move, &id, error) &&
                                      frontier_push(&search->frontier, id, bound, error));
}

static Cost bound_after(Search *search, const Cost *const *rows, const Neighbour *step,
                        GroupSet target) {
    const PartialTree *partial = &search->partial;
    GroupSet groups = partial->lacking & ~target, set = 0;
    Cost rest = COST_INFINITE;
    do {
        rest = cost_min(rest, rows[set | target][step->to] + partial->branches[groups ^ set]);
        set = next_subset(set, groups);
    } while (set);
    search->graph.work += subset_count(groups);
    return cost_add(partial->cost + step->weight, rest);
}

/* Leaves waiting each step from `vertex` towards `target`, but for that along the edge `taken`. */
static bool add_turns(Search *search, uint32_t before, uint32_t vertex, GroupSet target,
                      uint32_t taken, Error *error) {
    FOR_NEIGHBOURS (next, &search->graph.adjacency, vertex)
        if (next->edge != taken && partial_tree_may_enter(&search->partial, next->to, target) &&
            !add_waiting(search, (TreeStep){before, target, *next},
                         bound_after(search, search->rows, next, target), error))
            return false;
    return true;
}

/* Terminals come first, in a fixed order. Any open group may then be the one that a leaf serves. */
static bool start_paths(Search *search, uint32_t step, Error *error) {
    const PartialTree *partial = &search->partial;
    GroupSet terminals = partial->lacking & ~search->graph.open;
    for (GroupSet rest = terminals ? terminals & -terminals : partial->lacking; rest;
         rest &= rest - 1)
        for (size_t at = 0; at < partial->vertices.count; at++) {
            uint32_t vertex = partial->vertices.items[at];
            if ((partial->edges.count == 0 || partial_tree_may_fork(partial, vertex)) &&
                !add_turns(search, step, vertex, rest & -rest, NO_INDEX, error))
                return false;
        }
    return true;
}

static void mark_edges(Search *search, bool mark) {
    for (size_t at = 0; at < search->partial.edges.count; at++)
        search->has_edge[search->partial.edges.items[at]] = mark;
}

/* Bans no longer matter once a tree is whole. */
static bool is_same_partial_tree(Search *search, uint32_t step) {
    const PartialTree *partial = &search->partial;
    size_t count = 0;
    GroupSet banned = 0;
    bool same = true;
    mark_edges(search, true);
    for (; same && step != NO_INDEX; step = search->steps.items[step].before, count++) {
        const TreeStep *move = &search->steps.items[step];
        banned |= move->target & search->graph.open;
        same = move->before == NO_INDEX ? partial->has_vertex[move->step.to]
                                        : search->has_edge[move->step.edge];
    }
    mark_edges(search, false);
    return same && count == partial->vertices.count &&
           (!partial->lacking || banned == partial->banned);
}

static bool note_partial_tree(Search *search, uint32_t step, bool *is_new, Error *error) {
    const PartialTree *partial = &search->partial;
    uint64_t hash = partial->lacking ? partial->banned : 0;
    for (size_t at = 0; at < partial->vertices.count; at++)
        hash += scramble(id_make(1, partial->vertices.items[at]));
    for (size_t at = 0; at < partial->edges.count; at++)
        hash += scramble(id_make(2, partial->edges.items[at]));
    for (hash >>= 1;; hash++) {
        uint32_t *known = id_map_entry(&search->seen, hash, error);
        if (!known) return false;
        *is_new = *known == NO_INDEX;
        if (*is_new) *known = step;
        if (*is_new || is_same_partial_tree(search, *known)) return true;
    }
}

static bool add_tree(Search *search, Error *error) {
    const PartialTree *partial = &search->partial;
    Solution tree = {.root = search->graph.vertex_origin.items[partial->tip],
                     .cost = partial->cost,
                     .lower_bound = partial->cost};
    if (!VECTOR_PUSH(search->trees, error, tree)) return false;
    Indices *edges = &search->trees->items[search->trees->count - 1].edges;
    search->graph.bytes += 2 * (sizeof tree + partial->edges.count * sizeof(uint32_t));
    for (size_t at = 0; at < partial->edges.count; at++)
        if (!VECTOR_PUSH(edges, error, search->graph.edge_origin.items[partial->edges.items[at]]))
            return false;
    return true;
}

/* For a partial tree without an unfinished path, once it is priced. */
static bool list_or_extend(Search *search, uint32_t step, Error *error) {
    bool is_new;
    if (!note_partial_tree(search, step, &is_new, error)) return false;
    if (!is_new) return true;
    return search->partial.lacking ? start_paths(search, step, error) : add_tree(search, error);
}

static bool follow_path(Search *search, uint32_t step, Error *error) {
    PartialTree *partial = &search->partial;
    for (size_t at = search->paths.path.count; at-- > 0;) {
        TreeStep move = {step, partial->target, search->paths.path.items[at]};
        if (!add_turns(search, step, partial->tip, move.target, move.step.edge, error) ||
            !add_step(search, move, &step, error) || !partial_tree_grow(partial, &move, error) ||
            !listing_graph_allows(&search->graph, 0, error))
            return false;
        search->graph.work += partial_tree_price_tip(partial, search->rows);
    }
    return list_or_extend(search, step, error);
}

static uint64_t row_work(const ListingGraph *graph) {
    return graph->adjacency.vertex_count + 2 * graph->edge_origin.count;
}

/* Rows that know of the bans rule out every dead end, but there are 3^k of them. They are made only
 * once the search has cost about as much as the plain rows. */
static bool choose_branch_rows(Search *search, Error *error) {
    ListingGraph *graph = &search->graph;
    const PartialTree *partial = &search->partial;

    bool heeds_bans =
        partial->banned && graph->work > 8 * row_work(graph) * subset_count(graph->all);
    search->paths.branch_rows = heeds_bans ? search->banned_rows : search->rows;
    search->paths.rows = heeds_bans ? search->path_rows : search->rows;
    return !heeds_bans ||
           (cost_table_rows(&search->table, graph, partial->banned,
                            partial->lacking & ~partial->target, search->banned_rows, error) &&
            cost_table_rows(&search->table, graph, partial->banned & ~partial->target,
                            partial->lacking | partial->target, search->path_rows, error));
}

static bool are_siblings(const Search *search, size_t one, size_t other) {
    const TreeStep *steps = search->steps.items;
    return other < search->steps.count && steps[one].before == steps[other].before &&
           steps[one].target == steps[other].target;
}

/* The cost table lets a path run back through the partial tree. At a hub, that gives thousands of
 * turns the same false hope, and each would take a search to refute. Rows that avoid the partial
 * tree refute all at once. Steps that were added together lie together. */
static bool bound_siblings(Search *search, uint32_t step, Error *error) {
    PartialTree *partial = &search->partial;
    TreeStep move = search->steps.items[step];
    CostTable table = {.is_blocked = partial->has_vertex};
    uint64_t bytes = search->graph.bytes;
    bool ok = partial_tree_restore(partial, search->steps.items, move.before, error) &&
              cost_table_rows(&table, &search->graph, partial->banned & ~move.target,
                              partial->lacking, search->path_rows, error);
    if (ok) partial_tree_price(partial, search->rows);
    size_t at = step;
    while (are_siblings(search, step, at - 1))
        at--;
    for (; ok && are_siblings(search, step, at); at++)
        search->notes.items[at].bound =
            bound_after(search, search->path_rows, &search->steps.items[at].step, move.target);
    search->graph.bytes = bytes;
    cost_table_free(&table);
    return ok;
}

static bool wait_again(Search *search, uint32_t step, Cost bound, Error *error) {
    return bound == COST_INFINITE || frontier_push(&search->frontier, step, bound, error);
}

/* The rows for all siblings are made once as much work has been wasted on them. */
static bool note_waste(Search *search, uint32_t step, uint64_t work, Error *error) {
    uint64_t *wasted = &search->notes.items[search->steps.items[step].before].wasted;
    if ((*wasted += work) < row_work(&search->graph) * subset_count(search->partial.lacking))
        return true;
    *wasted = 0;
    return bound_siblings(search, step, error);
}

static bool examine(Search *search, uint32_t step, Cost least, Error *error) {
    PartialTree *partial = &search->partial;
    PathSearch *paths = &search->paths;
    Cost level = search->frontier.level;
    if (search->notes.items[step].bound > level)
        return wait_again(search, step, search->notes.items[step].bound, error);
    if (!partial_tree_restore(partial, search->steps.items, step, error)) return false;
    if (partial->edges.count == 0) {
        search->graph.work += partial_tree_price(partial, search->rows);
        return list_or_extend(search, step, error);
    }
    if (!choose_branch_rows(search, error)) return false;
    search->graph.work += partial_tree_price(partial, paths->branch_rows);
    uint64_t before = search->graph.work;
    paths->limit = cost_min(2 * level - least, COST_INFINITE - 1); /* so retries are few */
    if (!path_search_run(paths, error)) return false;
    if (paths->cost > level)
        return wait_again(search, step, paths->cost, error) &&
               note_waste(search, step, search->graph.work - before, error);
    if (paths->branch_rows != search->rows)
        search->graph.work += partial_tree_price(partial, search->rows);
    return follow_path(search, step, error);
}

/* The root is a terminal if there is one, and otherwise any leaf. */
static bool add_roots(Search *search, Error *error) {
    ListingGraph *graph = &search->graph;
    if (graph->root != NO_INDEX)
        return cost_table_rows(&search->table, graph, 0, graph->all, search->rows, error) &&
               add_waiting(search, (TreeStep){NO_INDEX, 0, {graph->root, NO_INDEX, 0}},
                           graph->all ? search->rows[graph->all][graph->root] : 0, error);
    for (GroupSet group = 1; group & graph->all; group <<= 1) {
        GroupSet rest = graph->all ^ group;
        if (!cost_table_rows(&search->table, graph, 0, rest, search->rows, error)) return false;
        for (uint32_t vertex = 0; vertex < graph->adjacency.vertex_count; vertex++)
            if (graph->groups[vertex] & group &&
                !add_waiting(search, (TreeStep){NO_INDEX, group, {vertex, NO_INDEX, 0}},
                             rest ? search->rows[rest][vertex] : 0, error))
                return false;
    }
    return true;
}

static bool run_search(Search *search, uint32_t count, Error *error) {
    ListingGraph *graph = &search->graph;
    uint64_t sets = subset_count(graph->all);
    if (!listing_graph_allows(graph, (sets - 1) * graph->adjacency.vertex_count * sizeof(Cost),
                              error) ||
        !ALLOCATE_ZEROED(search->rows, sets, error) ||
        !ALLOCATE_ZEROED(search->banned_rows, sets, error) ||
        !ALLOCATE_ZEROED(search->path_rows, sets, error) ||
        !ALLOCATE_ZEROED(search->has_edge, graph->edge_origin.count, error) ||
        !partial_tree_open(&search->partial, graph, error) || !add_roots(search, error))
        return false;
    search->paths = (PathSearch){.graph = graph, .partial = &search->partial, .rows = search->rows};
    Cost least = COST_INFINITE;
    while (search->trees->count < count) {
        uint32_t step = frontier_pop(&search->frontier);
        if (step == NO_INDEX) break;
        least = cost_min(least, search->frontier.level);
        if (!listing_graph_allows(graph, 0, error) || !examine(search, step, least, error))
            return false;
    }
    return true;
}

bool enumerate_trees(const Instance *instance, uint32_t count, const Limits *limits,
                     Solutions *trees, Error *error) {
    Search search = {.trees = trees};
    bool ok = listing_graph_open(&search.graph, instance, limits, error) &&
              run_search(&search, count, error);
    listing_graph_close(&search.graph);
    cost_table_free(&search.table);
    deallocate(search.rows);
    deallocate(search.banned_rows);
    deallocate(search.path_rows);
    partial_tree_close(&search.partial);
    path_search_free(&search.paths);
    VECTOR_FREE(&search.steps);
    VECTOR_FREE(&search.notes);
    frontier_free(&search.frontier);
    id_map_free(&search.seen);
    deallocate(search.has_edge);
    if (!ok) solutions_free(trees);
    return ok;
}

void solutions_free(Solutions *trees) {
    for (size_t at = 0; at < trees->count; at++)
        VECTOR_FREE(&trees->items[at].edges);
    VECTOR_FREE(trees);
}
