#include "src/sharded/routed_bound/routed_bound.h"

#include "src/local/instance/instance.h"
#include "src/sharded/routed_bound/moats.h"
#include "src/sharded/routed_bound/polish.h"
#include "src/sharded/routed_bound/regions.h"
#include "src/sharded/routed_bound/vicinity.h"
#include "src/team/deadline.h"

/* Past this, one rank would work on while all others wait, for little gain. */
enum { MOST_VICINITY_ITEMS = 1 << 19 };

static bool find_first_tree(ShardedGraph *graph, const QueryContext *context, const Groups *groups,
                            Tree *tree, Error *error) {
    Representatives representatives = {0};
    bool ok = choose_representatives(graph, groups, &representatives, error) &&
              join_regions(graph, &representatives, context->unpacker, tree, error);
    bool had_choice = groups->first[groups->count] > groups->count;
    if (ok && had_choice && tree->cost < COST_INFINITE) tree->lower_bound = 0;
    VECTOR_FREE(&representatives);
    return ok;
}

/* The first rank polishes, since with a deadline each would end with a tree of its own. */
static bool polish_and_share(const QueryContext *context, const Query *query, const Tree *tree,
                             Tree *polished, Error *error) {
    uint64_t summary[] = {NO_ID, NO_ID, NO_ID};
    if (context->team->rank == 0) {
        size_t count;
        const InputEdge *edges = mail_records(context->mail, 0, sizeof *edges, &count);
        *polished = (Tree){.cost = tree->cost, .lower_bound = tree->lower_bound};
        if (!polish_tree(edges, count, query, polished, error)) return false;
        for (size_t at = 0; at < polished->edges.count; at++)
            if (!unpack_edge(context->unpacker, &polished->edges.items[at], error)) return false;
        summary[0] = polished->root;
        summary[1] = polished->cost;
        summary[2] = polished->lower_bound;
    }
    if (!unpack_finish(context->unpacker, polished, error) ||
        !team_min(context->team, summary, 3, error))
        return false;
    polished->root = summary[0];
    polished->cost = summary[1];
    polished->lower_bound = summary[2];
    return true;
}

/* After a failed attempt: the tree is an answer already, so a limit only ends the improving. */
static bool keep_tree(const QueryContext *context, Error *error) {
    mail_clear(context->mail);
    unpacker_clear(context->unpacker);
    mail_release(context->mail);
    return !context->team->failed && overcome_limit(error);
}

static bool try_moats(ShardedGraph *graph, const QueryContext *context, const Query *query,
                      Tree *tree, Error *error) {
    Tree bounded = *tree;
    double deadline = halfway_to(query->deadline);
    if (!TEAM_ATTEMPT(context->team, error,
                      grow_moats(graph, &query->groups, deadline, &bounded, error)))
        return keep_tree(context, error);
    tree->lower_bound = bounded.lower_bound;
    return true;
}

/* Closes the graph, to make room. */
static bool gather_and_close(ShardedGraph *graph, const Query *query, const Tree *tree,
                             Error *error) {
    uint64_t room = count_min(query->memory_limit / POLISH_BYTES_PER_ITEM, MOST_VICINITY_ITEMS);
    bool ok = gather_vicinity(graph, tree, room, error);
    sharded_graph_close(graph);
    return ok;
}

static bool try_polish(ShardedGraph *graph, const QueryContext *context, const Query *query,
                       Tree *tree, Error *error) {
    Tree polished = {0};
    bool ok = TEAM_ATTEMPT(context->team, error,
                           gather_and_close(graph, query, tree, error) &&
                               polish_and_share(context, query, tree, &polished, error));
    if (ok) tree->lower_bound = polished.lower_bound;
    if (ok && polished.cost < tree->cost) {
        InputEdges former = tree->edges;
        tree->edges = polished.edges;
        tree->root = polished.root;
        tree->cost = polished.cost;
        polished.edges = former;
    }
    VECTOR_FREE(&polished.edges);
    return ok || keep_tree(context, error);
}

/* Collective: whether the bounds are apart, and time is left to bring them closer. */
static bool may_improve(Team *team, const Query *query, const Tree *tree, bool *may, Error *error) {
    bool late = false, ok = agree_on_deadline(team, query->deadline, &late, error);
    *may = !late && tree->lower_bound < tree->cost;
    return ok;
}

bool routed_bound_answer(const QueryContext *context, const Query *query, Answer *answer,
                         Error *error) {
    ShardedGraph graph;
    Tree *tree = &answer->tree;
    bool may = false;
    bool ok = sharded_graph_open(&graph, context, query->memory_limit, error) &&
              find_first_tree(&graph, context, &query->groups, tree, error) &&
              may_improve(context->team, query, tree, &may, error);
    if (ok && may)
        ok = try_moats(&graph, context, query, tree, error) &&
             may_improve(context->team, query, tree, &may, error);
    if (ok && may) ok = try_polish(&graph, context, query, tree, error);
    sharded_graph_close(&graph);
    mail_release(context->mail);
    return ok;
}
