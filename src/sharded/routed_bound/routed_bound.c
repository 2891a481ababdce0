#include "src/sharded/routed_bound/routed_bound.h"

#include "src/sharded/routed_bound/moats.h"
#include "src/sharded/routed_bound/polish.h"
#include "src/sharded/routed_bound/regions.h"
#include "src/sharded/routed_bound/vicinity.h"
#include "src/team/deadline.h"

/* Past this, one rank would work on while all others wait, for little gain. */
enum { MOST_VICINITY_ITEMS = 1 << 19 };

static bool find_first_tree(SpreadGraph *spread, const QueryContext *context, const Groups *groups,
                            Tree *tree, Error *error) {
    Delegates delegates = {0};
    bool ok = choose_delegates(spread, groups, &delegates, error) &&
              join_regions(spread, &delegates, context->unpacker, tree, error);
    bool had_choice = groups->first[groups->count] > groups->count;
    if (ok && had_choice && tree->cost < COST_INFINITE) tree->lower_bound = 0;
    VECTOR_FREE(&delegates);
    return ok;
}

/* The first rank polishes, since with a deadline each would end with a tree of its own. */
static bool polish_and_share(const QueryContext *context, const Query *query, Tree *tree,
                             Error *error) {
    uint64_t summary[] = {NO_ID, NO_ID, NO_ID};
    if (context->team->rank == 0) {
        size_t count;
        const InputEdge *edges = mail_records(context->mail, 0, sizeof *edges, &count);
        if (!polish_tree(edges, count, query, tree, error)) return false;
        for (size_t at = 0; at < tree->edges.count; at++)
            if (!unpack_edge(context->unpacker, &tree->edges.items[at], error)) return false;
        summary[0] = tree->root;
        summary[1] = tree->cost;
        summary[2] = tree->lower_bound;
    }
    if (!unpack_finish(context->unpacker, tree, error) ||
        !team_min(context->team, summary, 3, error))
        return false;
    tree->root = summary[0];
    tree->cost = summary[1];
    tree->lower_bound = summary[2];
    return true;
}

/* Collective: whether the bounds are apart, and time is left to bring them closer. */
static bool may_improve(Team *team, const Query *query, const Tree *tree, bool *may, Error *error) {
    bool late = false, ok = agree_on_deadline(team, query->deadline, &late, error);
    *may = !late && tree->lower_bound < tree->cost;
    return ok;
}

bool routed_bound_answer(const QueryContext *context, const Query *query, Answer *answer,
                         Error *error) {
    SpreadGraph spread;
    Tree *tree = &answer->tree;
    uint64_t room = count_min(query->memory_limit / POLISH_BYTES_PER_ITEM, MOST_VICINITY_ITEMS);
    bool may = false;
    bool ok = spread_graph_open(&spread, context, query->memory_limit, error) &&
              find_first_tree(&spread, context, &query->groups, tree, error) &&
              may_improve(context->team, query, tree, &may, error);
    if (ok && may)
        ok = grow_moats(&spread, &query->groups, halfway_to(query->deadline), tree, error) &&
             may_improve(context->team, query, tree, &may, error);
    if (ok && may) ok = gather_vicinity(&spread, tree, room, error);
    spread_graph_close(&spread);
    ok = ok && (!may || polish_and_share(context, query, tree, error));
    mail_release(context->mail);
    return ok;
}
