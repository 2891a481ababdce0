#include "src/plan/alternatives.h"

#include "src/local/enumerate/blocks.h"
#include "src/local/enumerate/listing_graph.h"
#include "src/plan/gathered_graph.h"
#include "src/sharded/alternatives/cover.h"
#include "src/sharded/alternatives/explain.h"

/* A tree has a label of all groups at several of its vertices. */
enum { SAMPLES_A_TREE = 8, TIES_A_TREE = 3, FEW_CENTRES_A_TREE = 64 };

typedef struct {
    const QueryContext *context;
    const Query *query;
    Rounds *rounds;
    Candidates candidates;
    GatheredGraph graph;
    uint64_t tried_centres; /* when ties were last listed */
    size_t gathered;        /* edges so far, on rank 0 */
    Solutions trees;        /* on rank 0 */
    Cost last;              /* the cost of the last tree; COST_INFINITE while too few are listed */
    Cost cap;               /* of the growth */
    Cost complete;          /* the candidates hold every tree below this cost */
} Lister;

static bool contains_group(const Groups *groups, uint32_t outer, uint32_t inner) {
    size_t at = groups->first[inner], end = groups->first[inner + 1];
    for (size_t other = groups->first[outer]; at < end && other < groups->first[outer + 1]; other++)
        at += groups->members[other] == groups->members[at];
    return at == end;
}

/* A group that contains another changes nothing, but would double the subsets. */
static bool drop_nested_groups(Groups *groups, Buffer *first, Buffer *members, Error *error) {
    size_t count = 0;
    bool ok = VECTOR_RESERVE(members, sizeof(BagId), error) &&
              buffer_append(first, &count, sizeof count, error);
    for (uint32_t outer = 0; ok && outer < groups->count; outer++) {
        bool is_needless = false;
        for (uint32_t inner = 0; inner < groups->count && !is_needless; inner++)
            is_needless = group_size(groups, inner) < group_size(groups, outer) &&
                          contains_group(groups, outer, inner);
        if (is_needless) continue;
        count += group_size(groups, outer);
        ok = buffer_append(first, &count, sizeof count, error) &&
             buffer_append(members, &groups->members[groups->first[outer]],
                           group_size(groups, outer) * sizeof(BagId), error);
    }
    *groups = (Groups){(uint32_t)(first->count / sizeof count) - 1, (const size_t *)first->items,
                       (const BagId *)members->items};
    return ok;
}

static bool visit_candidates(void *candidates, EdgeVisitor visit, void *context, Error *error) {
    return candidates_visit_edges(candidates, visit, context, error);
}

static bool list_among_candidates(Lister *self, Error *error) {
    const Query *query = self->query;
    Team *team = self->context->team;
    gathered_graph_free(&self->graph);
    solutions_free(&self->trees);
    if (!gather_subgraph(&self->graph, self->context, query, visit_candidates, &self->candidates,
                         &self->candidates.marked, error))
        return false;
    self->gathered += self->graph.instance.edges.count;
    if (query->effort > 0 && 2 * (double)self->gathered > self->context->sizes.edges)
        return FAIL(error, ERROR_LIMIT, "these trees may touch most of the graph");
    Limits limits = gathered_graph_limits(&self->graph, query);
    limits.effort = 0;
    if (team->rank == 0 &&
        !enumerate_trees(&self->graph.instance, query->top, &limits, &self->trees, error))
        return false;
    self->last =
        self->trees.count == query->top ? self->trees.items[query->top - 1].cost : COST_INFINITE;
    return team_min(team, &self->last, 1, error);
}

/* Rank 0: whether a path between members could leave the gathered graph, whose exits all lead to
 * one vertex that stands for the rest. Leaves the instance as it was. */
static bool may_leave(GatheredGraph *graph, const Groups *groups, const Buffer *exits,
                      uint64_t *may, Error *error) {
    Instance *instance = &graph->instance;
    size_t edge_count = instance->edges.count;
    bool *is_marked;
    *may = instance->members.count < groups->first[groups->count];
    if (*may) return true;
    uint32_t outside = instance->vertex_count++;
    bool ok = ALLOCATE_ZEROED(is_marked, instance->vertex_count, error);
    for (size_t at = 0; ok && at < exits->count / sizeof(BagId); at++) {
        uint32_t vertex = id_map_get(&graph->vertex_of, ((const BagId *)exits->items)[at]);
        /* A candidate without edges is part of the rest. */
        ok = vertex == NO_INDEX ||
             VECTOR_PUSH(&instance->edges, error, (InstanceEdge){vertex, outside, 1});
    }
    for (size_t at = 0; ok && at < instance->members.count; at++)
        is_marked[instance->members.items[at]] = true;
    ok = ok && mark_paths_between(instance, is_marked, error);
    *may = ok && is_marked[outside];
    instance->vertex_count--;
    instance->edges.count = edge_count;
    deallocate(is_marked);
    return ok;
}

/* Where fewer trees exist than were asked for, growth alone would have to cover the whole graph. */
static bool check_for_no_more(Lister *self, Error *error) {
    Team *team = self->context->team;
    const Candidates *candidates = &self->candidates;
    Buffer exits = {0};
    uint64_t may = 0;
    bool ok =
        team_gather(team, candidates->exits.items, candidates->exits.count * sizeof(BagId), &exits,
                    error) &&
        (team->rank > 0 || may_leave(&self->graph, &self->query->groups, &exits, &may, error)) &&
        team_max(team, &may, 1, error);
    if (ok && !may) self->complete = COST_INFINITE;
    VECTOR_FREE(&exits);
    return ok;
}

static bool is_done(const Lister *self) {
    return self->last <= self->complete;
}

static bool take_candidates(Lister *self, Cost limit, Error *error) {
    if (!explain_labels(&self->candidates, self->cap, limit,
                        (size_t)SAMPLES_A_TREE * self->query->top, error) ||
        !list_among_candidates(self, error))
        return false;
    self->complete = cost_max(self->complete, limit);
    bool has_exits = self->candidates.wants_exits;
    self->candidates.wants_exits = self->last == COST_INFINITE;
    return self->last < COST_INFINITE || !has_exits || check_for_no_more(self, error);
}

/* Where very many trees are covered, a sample comes first, and may show that few of them matter. */
static bool list_covered(Lister *self, Error *error) {
    Cost covered = cost_min(covered_cost(self->rounds), self->cap);
    uint64_t centres, all;
    if (!count_centres(self->rounds, covered, &centres, error) ||
        !count_centres(self->rounds, self->cap, &all, error))
        return false;
    if (all == 0) {
        self->complete = cost_max(self->complete, covered);
        return true;
    }
    if (centres > (uint64_t)FEW_CENTRES_A_TREE * self->query->top &&
        !take_candidates(self, 0, error))
        return false;
    return is_done(self) || take_candidates(self, cost_min(covered, self->last), error);
}

/* Enough trees may tie with what is complete already, and then any will do, so the bags need no
 * pass. If a few of those trees need one after all, this finds too few, and changes nothing. */
static bool list_ties(Lister *self, Error *error) {
    uint64_t centres;
    if (!count_centres(self->rounds, self->complete + 1, &centres, error)) return false;
    if (centres < self->query->top || centres <= self->tried_centres) return true;
    Cost last = self->last;
    self->tried_centres = centres;
    self->candidates.is_quick = true;
    bool ok = explain_labels(&self->candidates, self->complete + 1, 0,
                             (size_t)TIES_A_TREE * self->query->top, error) &&
              list_among_candidates(self, error);
    self->candidates.is_quick = false;
    if (!is_done(self)) self->last = last;
    return ok;
}

/* The trees that are found on the way may be enough, and lower the cap. So ties are looked for
 * whenever the steps have doubled, and all that is covered once they have paid for a pass over the
 * bags. */
static bool list_below(Lister *self, Cost cap, Error *error) {
    enum { STEPS_A_BAG = 8, LEAST_STEPS = 20000 };
    const Facts *facts = &self->context->index->facts;
    Rounds *rounds = self->rounds;
    uint64_t bags = facts_number(facts, FACT_VERTICES) - facts_number(facts, FACT_CORE_VERTICES);
    self->cap = cap;
    if (!cover_restart(rounds, error)) return false;
    self->tried_centres = 0;
    for (uint64_t due = 2 * rounds->steps + STEPS_A_BAG * bags;
         !is_done(self) && self->complete < self->cap;) {
        if (!cover_below(rounds, self->cap, count_min(2 * rounds->steps + LEAST_STEPS, due) + 1,
                         error) ||
            !list_ties(self, error))
            return false;
        if (is_done(self) || (rounds->steps <= due && covered_cost(rounds) < self->cap)) continue;
        if (!list_covered(self, error)) return false;
        self->cap = cost_min(self->cap, self->last);
        due = 2 * rounds->steps + STEPS_A_BAG * bags;
    }
    return true;
}

static bool list_from_optimum(Lister *self, Cost optimum, Error *error) {
    enum { FIRST_SHARE = 32 };
    Cost least_slack = cost_max(self->rounds->bounds.lightest, optimum / FIRST_SHARE);
    self->complete = optimum;
    cover_begin(self->rounds);
    for (Cost slack = 0; !is_done(self); slack = cost_max(cost_add(slack, slack), least_slack))
        if (!list_below(self, cost_min(cost_add(optimum + 1, slack), self->last), error))
            return false;
    return true;
}

static bool list_by_growth(Lister *self, Growth *growth, Error *error) {
    const Query *query = self->query;

    if (query->groups.count > MAX_GROWTH_GROUPS)
        return refuse_long_listing(query->groups.count, error);
    Cost optimum;
    if (!growth_bound(growth, query, &self->rounds, &optimum, error)) return false;

    if (optimum == COST_INFINITE) return true;
    return candidates_open(&self->candidates, self->rounds, error) &&
           list_from_optimum(self, optimum, error);
}

/* Each member of a single group is a tree, and there are no others. */
static bool list_members(const Query *query, Answer *answer, Error *error) {
    const Groups *groups = &query->groups;
    answer->tree.edges.count = answer->tree.cost = answer->tree.lower_bound = 0;
    answer->tree.root = groups->members[0];
    for (size_t at = 1; at < query->top && at < group_size(groups, 0); at++)
        if (!VECTOR_PUSH(&answer->runners_up, error, (Tree){.root = groups->members[at]}))
            return false;
    return true;
}

bool list_alternatives(Growth *growth, const QueryContext *context, const Query *query,
                       Answer *answer, Error *error) {
    Query own = *query;
    Buffer first = {0}, members = {0};
    Lister self = {context, &own, .last = COST_INFINITE};
    answer->method = METHOD_ENUMERATE;
    bool ok = drop_nested_groups(&own.groups, &first, &members, error);
    if (ok && own.groups.count == 1)
        ok = list_members(&own, answer, error);
    else
        ok = ok && list_by_growth(&self, growth, error) &&
             share_listing(&self.graph, context, &self.trees, answer, error);
    candidates_close(&self.candidates);
    gathered_graph_free(&self.graph);
    solutions_free(&self.trees);
    VECTOR_FREE(&first);
    VECTOR_FREE(&members);
    return ok;
}

static void *create(const QueryContext *context, Error *error) {
    return growth_create(context, error);
}

static void destroy(void *growth) {
    growth_destroy(growth);
}

static void shed(void *growth) {
    growth_shed(growth);
}

static bool can_gather(const MethodCall *call) {
    return gathered_bytes(call->context, call->query) <= (double)call->query->memory_limit;
}

/* A small graph is listed whole in a few milliseconds. In a narrow one, growth covers a good part.
 */
static Estimate estimate(const MethodCall *call) {
    enum { FEW_CORE_EDGES = 1000 };
    const IndexSizes *sizes = &call->context->sizes;
    bool is_wide = sizes->core_edges >= fmax(FEW_CORE_EDGES, sizes->skeleton_arcs);
    bool is_useful = call->query->top > 1 && (is_wide || !can_gather(call));
    return (Estimate){is_useful ? 0 : INFINITY, can_gather(call) ? INFINITY : 0};
}

/* It gives way after about half of what listing on the whole graph would take. */
static bool run(const MethodCall *call, Answer *answer, Error *error) {
    enum { STEPS_TO_GATHER_AN_EDGE = 30, STEPS_AN_EDGE_AND_SUBSET = 2 };
    Query query = *call->query;
    double subsets = pow(2, fmin(query.groups.count, MAX_GROWTH_GROUPS));
    double steps =
        call->context->sizes.edges * (STEPS_TO_GATHER_AN_EDGE + STEPS_AN_EDGE_AND_SUBSET * subsets);
    query.effort = can_gather(call) ? (uint64_t)steps + 1 : 0;
    return list_alternatives(call->workspace, call->context, &query, answer, error);
}

const MethodType ALTERNATIVES_METHOD = {.name = "enumerate",
                                        .method = METHOD_ENUMERATE,
                                        .is_anytime = true,
                                        .serves_more = true,
                                        .create = create,
                                        .destroy = destroy,
                                        .shed = shed,
                                        .estimate = estimate,
                                        .run = run};
