#include "src/plan/gathered_graph.h"

#include "src/index/skeleton.h"
#include "src/plan/reduced.h"

#include <string.h>

/* A given decomposition is one of the input graph, and the runners-up need all its edges. Shortcuts
 * know nothing of costly or avoided vertices. */
static bool needs_input_graph(const Query *query) {
    return query->top > 1 || query->given_order_count > 0 || query->avoided_count > 0 ||
           query->objective.vertex_cost_count > 0;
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
    size_t members = query->groups.count > 0 ? query->groups.first[query->groups.count] : 0;
    uint64_t above_members =
        cost_min(EDGES_PER_MEMBER * members, facts_number(&context->index->facts, FACT_EDGES));
    return (gathered_edges(context, query) + (double)(above_members + members)) * BYTES_PER_EDGE;
}

static int compare_ids(const void *left, const void *right) {
    BagId a = *(const BagId *)left, b = *(const BagId *)right;
    return (a > b) - (a < b);
}

static bool is_avoided(const Query *query, BagId vertex) {
    return query->avoided_count > 0 &&
           bsearch(&vertex, query->avoided, query->avoided_count, sizeof vertex, compare_ids);
}

typedef struct {
    const Query *query;
    Buffer *pieces;
} EdgeList;

static bool list_input_edge(void *context, const InputEdge *edge, Error *error) {
    const EdgeList *list = context;
    Piece piece = {edge->from, edge->to, NO_ID, edge->weight, edge->tag, 0};
    return is_avoided(list->query, edge->from) || is_avoided(list->query, edge->to) ||
           buffer_append(list->pieces, &piece, sizeof piece, error);
}

static bool send_to_first_rank(Team *team, Buffer *pieces, Error *error) {
    if (team->size == 1) return true;
    const Buffer **out = NULL;
    Buffer in = {0};
    if (!ALLOCATE_ZEROED(out, team->size, error)) return false;
    out[0] = pieces;
    Exchange exchange = {.operation = "gather the graph", .out = out, .in = &in};
    bool ok = team_exchange(team, &exchange, error);
    deallocate(out);
    deallocate(pieces->items);
    *pieces = in;
    return ok;
}

static bool find_vertex(GatheredGraph *graph, BagId bag, uint32_t *vertex, Error *error) {
    if (!id_map_number(&graph->vertex_of, bag, vertex, error)) return false;
    graph->instance.vertex_count = (uint32_t)graph->vertex_of.count;
    return *vertex < graph->bag_of.count || VECTOR_PUSH(&graph->bag_of, error, bag);
}

static bool add_edges(GatheredGraph *graph, const Objective *objective, Error *error) {
    const Piece *pieces = (const Piece *)graph->pieces.items;
    size_t count = graph->pieces.count / sizeof *pieces;
    if (count >= INT32_MAX)
        return FAIL(error, ERROR_LIMIT, "the graph has too many edges to be solved on one rank");
    if (!VECTOR_RESERVE(&graph->instance.edges, count, error)) return false;
    for (size_t at = 0; at < count; at++) {
        InstanceEdge *edge = &graph->instance.edges.items[graph->instance.edges.count++];
        edge->weight = objective_is_plain(objective)
                           ? pieces[at].weight
                           : objective_weight(objective, pieces[at].weight);
        if (!find_vertex(graph, pieces[at].from, &edge->from, error) ||
            !find_vertex(graph, pieces[at].to, &edge->to, error))
            return false;
    }
    return true;
}

/* With `lone`, a member without edges counts only if it is in there. */
static bool add_groups(GatheredGraph *graph, const Groups *groups, const IdMap *lone,
                       Error *error) {
    Indices members = {0};
    bool ok = true;
    for (uint32_t group = 0; ok && group < groups->count; group++) {
        members.count = 0;
        ok = VECTOR_RESERVE(&members, group_size(groups, group), error);
        for (size_t at = groups->first[group]; ok && at < groups->first[group + 1]; at++) {
            BagId member = groups->members[at];
            if (!lone || id_map_get(lone, member) != NO_INDEX ||
                id_map_get(&graph->vertex_of, member) != NO_INDEX)
                ok = find_vertex(graph, member, &members.items[members.count++], error);
        }
        ok = ok && instance_add_group(&graph->instance, members.items, members.count, error);
    }
    deallocate(members.items);
    return ok;
}

/* Collective. With no required group, the best tree may be any vertex that costs nothing, even one
 * without edges. Finds the first, or NO_ID. */
static bool find_free_vertex(const QueryContext *context, const Query *query, BagId *vertex,
                             Error *error) {
    const Objective *objective = &query->objective;
    size_t at = 0;
    *vertex = NO_ID;
    if (objective_is_plain(objective)) return true;
    for (uint32_t local = 0; local < context->index->range.count; local++)
        for (uint32_t bag = 0; *vertex == NO_ID && bag < context->bags[local].count; bag++) {
            BagId id = bags_id(&context->bags[local], bag);
            while (at < objective->vertex_cost_count && objective->vertex_costs[at].vertex < id)
                at++;
            bool has_cost =
                at < objective->vertex_cost_count && objective->vertex_costs[at].vertex == id;
            if (!has_cost && !is_avoided(query, id)) *vertex = id;
        }
    return team_min(context->team, vertex, 1, error);
}

static bool add_objective(GatheredGraph *graph, const Query *query, BagId free_vertex,
                          Error *error) {
    const Objective *objective = &query->objective;
    const VertexCost *costs = objective->vertex_costs;
    Instance *instance = &graph->instance;
    uint32_t vertex;
    if (free_vertex != NO_ID && !find_vertex(graph, free_vertex, &vertex, error)) return false;
    if (objective->prizes) {
        if (!ALLOCATE(instance->prizes, instance->group_count, error)) return false;
        memcpy(instance->prizes, objective->prizes, instance->group_count * sizeof(Cost));
    }
    if (objective->vertex_cost_count == 0) return true;
    if (!ALLOCATE_ZEROED(instance->vertex_costs,
                         instance->vertex_count + objective->vertex_cost_count, error))
        return false;
    for (size_t at = 0; at < objective->vertex_cost_count; at++) {
        if (is_avoided(query, costs[at].vertex)) continue;
        if (!find_vertex(graph, costs[at].vertex, &vertex, error)) return false;
        instance->vertex_costs[vertex] = costs[at].cost;
    }
    return true;
}

/* An order that leaves out a vertex, or names one twice, is of no use and is dropped. */
static bool add_order(GatheredGraph *graph, const Query *query, Error *error) {
    bool *is_listed = NULL;
    if (query->given_order_count == 0) return true;
    bool ok = ALLOCATE_ZEROED(is_listed, graph->instance.vertex_count, error);
    for (size_t at = 0; ok && at < query->given_order_count; at++) {
        uint32_t vertex = id_map_get(&graph->vertex_of, query->given_order[at]);
        if (vertex == NO_INDEX || is_listed[vertex]) continue;
        is_listed[vertex] = true;
        ok = VECTOR_PUSH(&graph->order, error, vertex);
    }
    if (graph->order.count != graph->instance.vertex_count) VECTOR_FREE(&graph->order);
    deallocate(is_listed);
    return ok;
}

bool gather_graph(GatheredGraph *graph, const QueryContext *context, const Query *query,
                  Error *error) {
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
        ok = needs_input_graph(query) ? shard_visit_edges(shard, list_input_edge,
                                                          &(EdgeList){query, &graph->pieces}, error)
                                      : reduced_graph_list(shard, &context->bags[local],
                                                           &query->groups, &graph->pieces, error);
    }
    BagId free_vertex = NO_ID;
    ok = ok && send_to_first_rank(context->team, &graph->pieces, error) &&
         find_free_vertex(context, query, &free_vertex, error);
    if (!ok || context->team->rank > 0) return ok;
    return add_edges(graph, &query->objective, error) &&
           add_groups(graph, &query->groups, NULL, error) &&
           add_objective(graph, query, free_vertex, error) && add_order(graph, query, error);
}

/* The input has no parallel edges, so two on the same ends are one. */
static bool drop_repeats(GatheredGraph *graph, Error *error) {
    Piece *pieces = (Piece *)graph->pieces.items;
    InstanceEdge *edges = graph->instance.edges.items;
    IdMap seen = {0};
    uint32_t kept = 0, number;
    bool ok = true;
    for (size_t at = 0; ok && at < graph->instance.edges.count; at++) {
        ok = id_map_number(&seen, pair_key(edges[at].from, edges[at].to), &number, error);
        if (!ok || number < kept) continue;
        pieces[kept] = pieces[at];
        edges[kept++] = edges[at];
    }
    graph->instance.edges.count = kept;
    graph->pieces.count = kept * sizeof *pieces;
    id_map_free(&seen);
    return ok;
}

bool gather_subgraph(GatheredGraph *graph, const QueryContext *context, const Query *query,
                     EdgeSource visit_edges, void *source, const IdMap *lone, Error *error) {
    return visit_edges(source, list_input_edge, &(EdgeList){query, &graph->pieces}, error) &&
           send_to_first_rank(context->team, &graph->pieces, error) &&
           (context->team->rank > 0 ||
            (add_edges(graph, &query->objective, error) && drop_repeats(graph, error) &&
             add_groups(graph, &query->groups, lone, error)));
}

void gathered_graph_free(GatheredGraph *graph) {
    deallocate(graph->pieces.items);
    instance_free(&graph->instance);
    id_map_free(&graph->vertex_of);
    deallocate(graph->bag_of.items);
    deallocate(graph->order.items);
    *graph = (GatheredGraph){0};
}

Limits gathered_graph_limits(const GatheredGraph *graph, const Query *query) {
    uint64_t held = graph->pieces.count + graph->instance.edges.count * sizeof(InstanceEdge);
    return (Limits){query->deadline, query->memory_limit - cost_min(held, query->memory_limit / 2),
                    query->effort};
}

bool share_solution(const GatheredGraph *graph, const QueryContext *context,
                    const Solution *solution, Tree *tree, Error *error) {
    uint64_t summary[3] = {0, 0, 0};
    if (context->team->rank == 0) {
        const Piece *pieces = (const Piece *)graph->pieces.items;
        bool exists = solution->cost < COST_INFINITE;
        summary[0] = solution->cost;
        summary[1] = solution->lower_bound;
        summary[2] =
            exists && solution->root != NO_INDEX ? graph->bag_of.items[solution->root] : NO_ID;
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

bool share_listing(const GatheredGraph *graph, const QueryContext *context, const Solutions *trees,
                   Answer *answer, Error *error) {
    uint64_t count = trees->count;
    bool ok = team_max(context->team, &count, 1, error);
    answer->tree.cost = answer->tree.lower_bound = COST_INFINITE;
    for (uint64_t at = 0; ok && at < count; at++)
        ok = (at == 0 || VECTOR_PUSH(&answer->runners_up, error, (Tree){.root = 0})) &&
             share_solution(graph, context, context->team->rank == 0 ? &trees->items[at] : NULL,
                            at ? &answer->runners_up.items[at - 1] : &answer->tree, error);
    while (!ok && answer->runners_up.count > 0)
        tree_free(&answer->runners_up.items[--answer->runners_up.count]);
    return ok;
}
