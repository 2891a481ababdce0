#include "src/plan/gathered.h"

#include "src/base/id_map.h"
#include "src/index/skeleton.h"
#include "src/local/enumerate/enumerate.h"
#include "src/local/portfolio/portfolio.h"
#include "src/plan/reduced.h"
#include "src/query/tidy.h"

/* Empty on every rank but the first. */
typedef struct {
    Buffer pieces; /* a Piece for each edge of the instance */
    Instance instance;
    IdMap vertex_of;
    VECTOR(BagId) bag_of;
    Indices order;
} Gathered;

/* A given decomposition is one of the input graph, and the runners-up need all its edges. */
static bool needs_input_graph(const Query *query) {
    return query->top > 1 || query->given_order_count > 0;
}

double gathered_edges(const QueryContext *context, const Query *query) {
    enum { EDGES_PER_NODE = 3 };
    const Facts *facts = &context->index->facts;
    if (needs_input_graph(query)) return (double)facts_number(facts, FACT_EDGES);
    return (double)(facts_number(facts, FACT_CORE_EDGES) +
                    EDGES_PER_NODE * facts_number(facts, FACT_SKELETON_NODES));
}

/* Each member adds some bags above it, and these and every vertex about an edge's worth. */
double gathered_bytes(const QueryContext *context, const Query *query) {
    enum { BYTES_PER_EDGE = 400, EDGES_PER_MEMBER = 16 };
    size_t members = query->groups.first[query->groups.count];
    uint64_t above_members =
        cost_min(EDGES_PER_MEMBER * members, facts_number(&context->index->facts, FACT_EDGES));
    return (gathered_edges(context, query) + (double)(above_members + members)) * BYTES_PER_EDGE;
}

static bool list_input_edge(void *pieces, const InputEdge *edge, Error *error) {
    Piece piece = {edge->from, edge->to, NO_ID, edge->weight, edge->tag, 0};
    return buffer_append(pieces, &piece, sizeof piece, error);
}

static bool send_to_first_rank(Team *team, Buffer *pieces, Error *error) {
    if (team->size == 1) return true;
    const Buffer **out = NULL;
    Buffer *in = NULL;
    bool ok = ALLOCATE_ZEROED(out, team->size, error) && ALLOCATE_ZEROED(in, team->size, error);
    if (ok && team->rank > 0) out[0] = pieces;
    ok = ok && team_exchange(team, &(Exchange){.out = out, .in = in}, error);
    if (team->rank > 0) VECTOR_FREE(pieces);
    for (uint32_t rank = 0; in && rank < team->size; rank++) {
        ok = ok && buffer_append(pieces, in[rank].items, in[rank].count, error);
        deallocate(in[rank].items);
    }
    deallocate(out);
    deallocate(in);
    return ok;
}

static bool find_vertex(Gathered *self, BagId bag, uint32_t *vertex, Error *error) {
    if (!id_map_number(&self->vertex_of, bag, vertex, error)) return false;
    self->instance.vertex_count = (uint32_t)self->vertex_of.count;
    return *vertex < self->bag_of.count || VECTOR_PUSH(&self->bag_of, error, bag);
}

static bool add_edges(Gathered *self, Error *error) {
    const Piece *pieces = (const Piece *)self->pieces.items;
    size_t count = self->pieces.count / sizeof *pieces;
    if (count >= INT32_MAX)
        return FAIL(error, ERROR_LIMIT, "the graph has too many edges to be solved on one rank");
    if (!VECTOR_RESERVE(&self->instance.edges, count, error)) return false;
    for (size_t at = 0; at < count; at++) {
        InstanceEdge *edge = &self->instance.edges.items[self->instance.edges.count++];
        edge->weight = pieces[at].weight;
        if (!find_vertex(self, pieces[at].from, &edge->from, error) ||
            !find_vertex(self, pieces[at].to, &edge->to, error))
            return false;
    }
    return true;
}

static bool add_groups(Gathered *self, const Groups *groups, Error *error) {
    Indices members = {0};
    bool ok = true;
    for (uint32_t group = 0; ok && group < groups->count; group++) {
        size_t count = group_size(groups, group);
        ok = VECTOR_RESERVE(&members, count, error);
        for (size_t at = 0; ok && at < count; at++)
            ok = find_vertex(self, groups->members[groups->first[group] + at], &members.items[at],
                             error);
        ok = ok && instance_add_group(&self->instance, members.items, count, error);
    }
    deallocate(members.items);
    return ok;
}

/* An order that leaves out a vertex, or names one twice, is of no use and is dropped. */
static bool add_order(Gathered *self, const Query *query, Error *error) {
    bool *is_listed = NULL;
    if (query->given_order_count == 0) return true;
    bool ok = ALLOCATE_ZEROED(is_listed, self->instance.vertex_count, error);
    for (size_t at = 0; ok && at < query->given_order_count; at++) {
        uint32_t vertex = id_map_get(&self->vertex_of, query->given_order[at]);
        if (vertex == NO_INDEX || is_listed[vertex]) continue;
        is_listed[vertex] = true;
        ok = VECTOR_PUSH(&self->order, error, vertex);
    }
    if (self->order.count != self->instance.vertex_count) VECTOR_FREE(&self->order);
    deallocate(is_listed);
    return ok;
}

static bool gather(Gathered *self, const QueryContext *context, const Query *query, Error *error) {
    double needed = gathered_bytes(context, query);
    if (needed > (double)query->memory_limit) {
        char sizes[2][SIZE_TEXT_SIZE];
        return FAIL(error, ERROR_LIMIT,
                    "this query needs the graph on one rank, about %s, but may use %s; give it "
                    "more --memory%s",
                    size_text(needed, sizes[0]), size_text((double)query->memory_limit, sizes[1]),
                    query->top > 1 ? "" : ", or accept a bounded answer with --method bounded");
    }
    bool ok = true;
    for (uint32_t local = 0; ok && local < context->index->range.count; local++) {
        const Shard *shard = &context->index->shards[local];
        ok = needs_input_graph(query)
                 ? shard_visit_edges(shard, list_input_edge, &self->pieces, error)
                 : reduced_graph_list(shard, &context->bags[local], &query->groups, &self->pieces,
                                      error);
    }
    ok = ok && send_to_first_rank(context->team, &self->pieces, error);
    if (!ok || context->team->rank > 0) return ok;
    return add_edges(self, error) && add_groups(self, &query->groups, error) &&
           add_order(self, query, error);
}

static void gathered_free(Gathered *self) {
    deallocate(self->pieces.items);
    instance_free(&self->instance);
    id_map_free(&self->vertex_of);
    deallocate(self->bag_of.items);
    deallocate(self->order.items);
}

static Limits limits_of(const Gathered *self, const Query *query) {
    uint64_t held = self->pieces.count + self->instance.edges.count * sizeof(InstanceEdge);
    return (Limits){query->deadline, query->memory_limit - cost_min(held, query->memory_limit / 2),
                    query->effort};
}

/* Collective. `solution` is NULL on every rank but the first. */
static bool share_tree(const Gathered *self, const QueryContext *context, const Solution *solution,
                       Tree *tree, Error *error) {
    uint64_t summary[3] = {0, 0, 0};
    if (solution) {
        const Piece *pieces = (const Piece *)self->pieces.items;
        bool exists = solution->cost < COST_INFINITE;
        summary[0] = solution->cost;
        summary[1] = solution->lower_bound;
        summary[2] = exists ? self->bag_of.items[solution->root] : 0;
        for (size_t at = 0; exists && at < solution->edges.count; at++)
            if (!unpack_piece(context->unpacker, &pieces[solution->edges.items[at]], error))
                return false;
    }
    if (!team_sum(context->team, summary, 3, error)) return false;
    tree->cost = summary[0];
    tree->lower_bound = summary[1];
    tree->root = summary[2];
    return unpack_finish(context->unpacker, tree, error);
}

bool gathered_solve(const QueryContext *context, const Query *query, Answer *answer, Error *error) {
    Gathered self = {0};
    Solution solution = {0};
    Method used = METHOD_AUTO;
    bool is_first = context->team->rank == 0, ok = gather(&self, context, query, error);
    if (ok && is_first) {
        PortfolioOptions options = {query->method, limits_of(&self, query), self.order.items};
        ok = portfolio_solve(&self.instance, &options, &solution, &used, error);
    }
    instance_free(&self.instance); /* to leave room for the tree */
    uint64_t method = used;
    Tree *tree = &answer->tree;
    ok = ok && team_max(context->team, &method, 1, error) &&
         share_tree(&self, context, is_first ? &solution : NULL, tree, error) &&
         (tree->lower_bound >= tree->cost || tree_tidy(tree, &query->groups, error));
    answer->method = (Method)method;
    deallocate(solution.edges.items);
    gathered_free(&self);
    return ok;
}

bool gathered_enumerate(const QueryContext *context, const Query *query, Answer *answer,
                        Error *error) {
    Gathered self = {0};
    Solutions trees = {0};
    bool is_first = context->team->rank == 0, ok = gather(&self, context, query, error);
    Limits limits = limits_of(&self, query);
    if (ok && is_first) ok = enumerate_trees(&self.instance, query->top, &limits, &trees, error);
    uint64_t count = trees.count;
    ok = ok && team_max(context->team, &count, 1, error);
    answer->method = METHOD_ENUMERATE;
    answer->tree.cost = answer->tree.lower_bound = COST_INFINITE;
    for (uint64_t at = 0; ok && at < count; at++) {
        ok = at == 0 || VECTOR_PUSH(&answer->runners_up, error, (Tree){.root = 0});
        ok = ok && share_tree(&self, context, is_first ? &trees.items[at] : NULL,
                              at ? &answer->runners_up.items[at - 1] : &answer->tree, error);
    }
    solutions_free(&trees);
    gathered_free(&self);
    return ok;
}
