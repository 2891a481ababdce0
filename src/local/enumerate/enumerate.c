/* A best-first search over saplings, in the manner of Lawler. A sapling waits under a lower bound
 * from the guide. When it comes first its true worth is found, and if that is no more, its path is
 * finished at once, and each other turn on the way is left to wait. */
#include "src/local/enumerate/enumerate.h"

#include "src/local/enumerate/finish.h"
#include "src/local/enumerate/guide.h"

enum { BYTES_PER_STEP = 2 * (sizeof(Shoot) + sizeof(HeapEntry) + sizeof(uint32_t)) };

typedef struct {
    Arena arena;
    Guide guide;
    const Cost **rows, **banned_rows; /* [sets] */
    Sapling sapling;
    Finisher finisher;
    VECTOR(Shoot) steps;
    Frontier frontier;
    /* Paths to open groups come in any order, so a sapling can arise more than once. */
    IdMap seen;     /* from a sapling's hash, or the next free number, to its step */
    bool *has_edge; /* [edges]; false between comparisons */
    Solutions *trees;
} Search;

static bool add_step(Search *search, Shoot shoot, uint32_t *id, Error *error) {
    if (search->steps.count == NO_INDEX) return arena_allows(&search->arena, COST_INFINITE, error);
    *id = (uint32_t)search->steps.count;
    search->arena.bytes += BYTES_PER_STEP;
    return VECTOR_PUSH(&search->steps, error, shoot);
}

static bool add_waiting(Search *search, Shoot shoot, Cost bound, Error *error) {
    uint32_t id = NO_INDEX;
    return bound >= COST_INFINITE || (add_step(search, shoot, &id, error) &&
                                      frontier_push(&search->frontier, id, bound, error));
}

static Cost bound_after(Search *search, const Neighbour *step, GroupSet target) {
    const Sapling *sapling = &search->sapling;
    GroupSet groups = sapling->lacking & ~target, set = 0;
    Cost rest = COST_INFINITE;
    do {
        rest =
            cost_min(rest, search->rows[set | target][step->to] + sapling->branches[groups ^ set]);
        set = next_subset(set, groups);
    } while (set);
    search->arena.work += subset_count(groups);
    return cost_add(sapling->cost + step->weight, rest);
}

/* Leaves waiting each step from `vertex` towards `target`, but for that along the edge `taken`. */
static bool add_turns(Search *search, uint32_t before, uint32_t vertex, GroupSet target,
                      uint32_t taken, Error *error) {
    FOR_NEIGHBOURS (next, &search->arena.graph, vertex)
        if (next->edge != taken && sapling_may_enter(&search->sapling, next->to, target) &&
            !add_waiting(search, (Shoot){before, target, *next}, bound_after(search, next, target),
                         error))
            return false;
    return true;
}

/* Terminals come first, in a fixed order. Any open group may then be the one that a leaf serves. */
static bool start_paths(Search *search, uint32_t step, Error *error) {
    const Sapling *sapling = &search->sapling;
    GroupSet terminals = sapling->lacking & ~search->arena.open;
    for (GroupSet rest = terminals ? terminals & -terminals : sapling->lacking; rest;
         rest &= rest - 1)
        for (size_t at = 0; at < sapling->vertices.count; at++) {
            uint32_t vertex = sapling->vertices.items[at];
            if ((sapling->edges.count == 0 || sapling_may_fork(sapling, vertex)) &&
                !add_turns(search, step, vertex, rest & -rest, NO_INDEX, error))
                return false;
        }
    return true;
}

static void mark_edges(Search *search, bool mark) {
    for (size_t at = 0; at < search->sapling.edges.count; at++)
        search->has_edge[search->sapling.edges.items[at]] = mark;
}

/* Bans no longer matter once a tree is whole. */
static bool is_same_sapling(Search *search, uint32_t step) {
    const Sapling *sapling = &search->sapling;
    size_t count = 0;
    GroupSet banned = 0;
    bool same = true;
    mark_edges(search, true);
    for (; same && step != NO_INDEX; step = search->steps.items[step].before, count++) {
        const Shoot *shoot = &search->steps.items[step];
        banned |= shoot->target & search->arena.open;
        same = shoot->before == NO_INDEX ? sapling->has_vertex[shoot->step.to]
                                         : search->has_edge[shoot->step.edge];
    }
    mark_edges(search, false);
    return same && count == sapling->vertices.count &&
           (!sapling->lacking || banned == sapling->banned);
}

static bool note_sapling(Search *search, uint32_t step, bool *is_new, Error *error) {
    const Sapling *sapling = &search->sapling;
    uint64_t hash = sapling->lacking ? sapling->banned : 0;
    for (size_t at = 0; at < sapling->vertices.count; at++)
        hash += scramble(id_make(1, sapling->vertices.items[at]));
    for (size_t at = 0; at < sapling->edges.count; at++)
        hash += scramble(id_make(2, sapling->edges.items[at]));
    for (hash >>= 1;; hash++) {
        uint32_t *known = id_map_entry(&search->seen, hash, error);
        if (!known) return false;
        *is_new = *known == NO_INDEX;
        if (*is_new) *known = step;
        if (*is_new || is_same_sapling(search, *known)) return true;
    }
}

static bool add_tree(Search *search, Error *error) {
    const Sapling *sapling = &search->sapling;
    Solution tree = {.root = search->arena.vertex_origin.items[sapling->tip],
                     .cost = sapling->cost,
                     .lower_bound = sapling->cost};
    if (!VECTOR_PUSH(search->trees, error, tree)) return false;
    Indices *edges = &search->trees->items[search->trees->count - 1].edges;
    search->arena.bytes += 2 * (sizeof tree + sapling->edges.count * sizeof(uint32_t));
    for (size_t at = 0; at < sapling->edges.count; at++)
        if (!VECTOR_PUSH(edges, error, search->arena.edge_origin.items[sapling->edges.items[at]]))
            return false;
    return true;
}

/* For a sapling without an unfinished path, once it is priced. */
static bool list_or_extend(Search *search, uint32_t step, Error *error) {
    bool is_new;
    if (!note_sapling(search, step, &is_new, error)) return false;
    if (!is_new) return true;
    return search->sapling.lacking ? start_paths(search, step, error) : add_tree(search, error);
}

static bool follow_path(Search *search, uint32_t step, Error *error) {
    Sapling *sapling = &search->sapling;
    for (size_t at = search->finisher.path.count; at-- > 0;) {
        Shoot shoot = {step, sapling->target, search->finisher.path.items[at]};
        if (!add_turns(search, step, sapling->tip, shoot.target, shoot.step.edge, error) ||
            !add_step(search, shoot, &step, error) || !sapling_grow(sapling, &shoot, error) ||
            !arena_allows(&search->arena, 0, error))
            return false;
        search->arena.work += sapling_price_tip(sapling, search->rows);
    }
    return list_or_extend(search, step, error);
}

/* Rows that know of the bans rule out every dead end, but there are 3^k of them. They are made only
 * once the search has cost about as much as the plain rows. */
static bool choose_branch_rows(Search *search, Error *error) {
    Arena *arena = &search->arena;
    const Sapling *sapling = &search->sapling;
    uint64_t row_work = arena->graph.vertex_count + 2 * arena->edge_origin.count;
    bool heeds_bans = sapling->banned && arena->work > 8 * row_work * subset_count(arena->all);
    search->finisher.branch_rows = heeds_bans ? search->banned_rows : search->rows;
    return !heeds_bans ||
           guide_rows(&search->guide, arena, sapling->banned, sapling->lacking & ~sapling->target,
                      search->banned_rows, error);
}

static bool examine(Search *search, uint32_t step, Cost least, Error *error) {
    Sapling *sapling = &search->sapling;
    Finisher *finisher = &search->finisher;
    if (!sapling_restore(sapling, search->steps.items, step, error)) return false;
    if (sapling->edges.count == 0) {
        search->arena.work += sapling_price(sapling, search->rows);
        return list_or_extend(search, step, error);
    }
    if (!choose_branch_rows(search, error)) return false;
    search->arena.work += sapling_price(sapling, finisher->branch_rows);
    Cost level = search->frontier.level;
    finisher->limit = cost_min(2 * level - least, COST_INFINITE - 1); /* so retries are few */
    if (!finish_path(finisher, error)) return false;
    if (finisher->cost == COST_INFINITE) return true;
    if (finisher->cost > level)
        return frontier_push(&search->frontier, step, finisher->cost, error);
    if (finisher->branch_rows != search->rows)
        search->arena.work += sapling_price(sapling, search->rows);
    return follow_path(search, step, error);
}

/* The root is a terminal if there is one, and otherwise any leaf. */
static bool plant_roots(Search *search, Error *error) {
    Arena *arena = &search->arena;
    if (arena->root != NO_INDEX)
        return guide_rows(&search->guide, arena, 0, arena->all, search->rows, error) &&
               add_waiting(search, (Shoot){NO_INDEX, 0, {arena->root, NO_INDEX, 0}},
                           arena->all ? search->rows[arena->all][arena->root] : 0, error);
    for (GroupSet group = 1; group & arena->all; group <<= 1) {
        GroupSet rest = arena->all ^ group;
        if (!guide_rows(&search->guide, arena, 0, rest, search->rows, error)) return false;
        for (uint32_t vertex = 0; vertex < arena->graph.vertex_count; vertex++)
            if (arena->groups[vertex] & group &&
                !add_waiting(search, (Shoot){NO_INDEX, group, {vertex, NO_INDEX, 0}},
                             rest ? search->rows[rest][vertex] : 0, error))
                return false;
    }
    return true;
}

static bool run_search(Search *search, uint32_t count, Error *error) {
    Arena *arena = &search->arena;
    uint64_t sets = subset_count(arena->all);
    if (!arena_allows(arena, (sets - 1) * arena->graph.vertex_count * sizeof(Cost), error) ||
        !ALLOCATE_ZEROED(search->rows, sets, error) ||
        !ALLOCATE_ZEROED(search->banned_rows, sets, error) ||
        !ALLOCATE_ZEROED(search->has_edge, arena->edge_origin.count, error) ||
        !sapling_open(&search->sapling, arena, error) || !plant_roots(search, error))
        return false;
    search->finisher =
        (Finisher){.arena = arena, .sapling = &search->sapling, .rows = search->rows};
    Cost least = COST_INFINITE;
    while (search->trees->count < count) {
        uint32_t step = frontier_pop(&search->frontier);
        if (step == NO_INDEX) break;
        least = cost_min(least, search->frontier.level);
        if (!arena_allows(arena, 0, error) || !examine(search, step, least, error)) return false;
    }
    return true;
}

bool enumerate_trees(const Instance *instance, uint32_t count, const Limits *limits,
                     Solutions *trees, Error *error) {
    Search search = {.trees = trees};
    bool ok =
        arena_open(&search.arena, instance, limits, error) && run_search(&search, count, error);
    arena_close(&search.arena);
    guide_free(&search.guide);
    deallocate(search.rows);
    deallocate(search.banned_rows);
    sapling_close(&search.sapling);
    finisher_free(&search.finisher);
    VECTOR_FREE(&search.steps);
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
