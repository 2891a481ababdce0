#include "src/sharded/routed_bound/regions.h"

#include "src/base/union_find.h"
#include "src/sharded/routed_bound/flood.h"

enum { SPARE_BRIDGES = 4096 };

/* An edge between two regions, and the length of the path through it from base to base. */
typedef struct {
    Cost length;
    uint32_t bases[2];
    InputEdge edge;
} Bridge;

typedef struct {
    uint32_t region_count;
    uint32_t *sets; /* [regions] */
    VECTOR(Bridge) bridges;
    Cost longest; /* of a spanning tree among the bridges so far, or COST_INFINITE */
} Spanner;

static int shortest_first(const void *left, const void *right) {
    const Bridge *a = left, *b = right;
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    if (a->edge.from != b->edge.from) return a->edge.from < b->edge.from ? -1 : 1;
    return (a->edge.to > b->edge.to) - (a->edge.to < b->edge.to);
}

/* The order is total, so the forest that is left in the end does not depend on when this ran. */
static void keep_forest(Spanner *spanner) {
    Bridge *bridges = spanner->bridges.items;
    size_t count = spanner->bridges.count, kept = 0;
    if (count == 0) return;
    qsort(bridges, count, sizeof *bridges, shortest_first);
    union_find_reset(spanner->sets, spanner->region_count);
    for (size_t at = 0; at < count; at++)
        if (union_find_join(spanner->sets, bridges[at].bases[0], bridges[at].bases[1]))
            bridges[kept++] = bridges[at];
    spanner->bridges.count = kept;
    if (kept + 1 == spanner->region_count) spanner->longest = bridges[kept - 1].length;
}

static bool add_bridge(Spanner *spanner, Bridge bridge, Error *error) {
    if (bridge.length > spanner->longest) return true;
    if (spanner->bridges.count >= 2 * (size_t)spanner->region_count + SPARE_BRIDGES)
        keep_forest(spanner);
    return VECTOR_PUSH(&spanner->bridges, error, bridge);
}

static bool add_bridges_at(Spanner *spanner, const Tract *tract, uint32_t vertex, Error *error) {
    const Mark *near = &tract->marks[vertex];
    FOR_SPOKES (spoke, tract, vertex) {
        const Mark *far = &tract->marks[spoke->to];
        if (near->base < far->base && far->base != NO_INDEX &&
            !add_bridge(spanner,
                        (Bridge){near->distance + spoke->weight + far->distance,
                                 {near->base, far->base},
                                 tract_edge(tract, vertex, spoke)},
                        error))
            return false;
    }
    return true;
}

static bool span_regions(Spanner *spanner, const SpreadGraph *spread, Error *error) {
    FOR_TRACTS (tract, spread)
        for (uint32_t vertex = 0; vertex < tract->count; vertex++)
            if (!add_bridges_at(spanner, tract, vertex, error)) return false;
    keep_forest(spanner);
    Buffer all = {0};
    bool ok = team_gather(spread->mail->team, spanner->bridges.items,
                          spanner->bridges.count * sizeof(Bridge), &all, error);
    spanner->bridges.count = 0;
    for (size_t at = 0; ok && at < all.count / sizeof(Bridge); at++)
        ok = add_bridge(spanner, ((const Bridge *)all.items)[at], error);
    keep_forest(spanner);
    VECTOR_FREE(&all);
    return ok;
}

typedef struct {
    SpreadGraph *spread;
    Unpacker *unpacker;
} Walker;

/* Queues the edges from a vertex towards its base, and erases the marks, so that each is once. */
static bool walk_home(void *context, BagId id, Error *error) {
    const Walker *walker = context;
    SpreadGraph *spread = walker->spread;
    for (Tract *tract; (tract = spread_graph_tract(spread, id)) != NULL;) {
        Mark *mark = &tract->marks[id_index(id)];
        if (mark->from == NO_ID) return true;
        FOR_SPOKES (spoke, tract, id_index(id)) {
            InputEdge edge = tract_edge(tract, id_index(id), spoke);
            if (edge.to != mark->from) continue;
            if (!unpack_edge(walker->unpacker, &edge, error)) return false;
            break;
        }
        id = mark->from;
        mark->from = NO_ID;
    }
    return mail_post(spread->mail, id_shard(id), &id, sizeof id, error);
}

static bool queue_tree(const Spanner *spanner, SpreadGraph *spread, Unpacker *unpacker,
                       Error *error) {
    Walker walker = {spread, unpacker};
    for (size_t at = 0; at < spanner->bridges.count; at++) {
        const InputEdge *edge = &spanner->bridges.items[at].edge;
        if (spread_graph_tract(spread, edge->from) &&
            !(unpack_edge(unpacker, edge, error) && walk_home(&walker, edge->from, error) &&
              walk_home(&walker, edge->to, error)))
            return false;
    }
    return mail_relay(spread->mail, walk_home, &walker, error);
}

/* A walk around the cheapest tree, less the longest of its k legs, spans the terminals. So the
 * spanning tree is at most 2(k - 1)/k times the optimum. */
static void sum_costs(const Spanner *spanner, Tree *tree) {
    Cost length = 0;
    for (size_t at = 0; at < spanner->bridges.count; at++)
        length += spanner->bridges.items[at].length;
    tree->lower_bound = length ? (length + length / spanner->bridges.count + 1) / 2 : 0;
    tree->cost = 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        tree->cost += tree->edges.items[at].weight;
}

bool join_regions(SpreadGraph *spread, const Delegates *terminals, Unpacker *unpacker, Tree *tree,
                  Error *error) {
    Spanner spanner = {.region_count = (uint32_t)terminals->count, .longest = COST_INFINITE};
    tree->edges.count = 0;
    tree->cost = tree->lower_bound = COST_INFINITE;
    flood_reset(spread);
    for (uint32_t at = 0; at < terminals->count; at++)
        flood_seed(spread, terminals->items[at], 0, at);
    bool ok = ALLOCATE(spanner.sets, terminals->count, error) &&
              flood_run(spread, BY_WEIGHT, error) && flood_reflect(spread, error) &&
              span_regions(&spanner, spread, error);
    if (ok && spanner.bridges.count + 1 == terminals->count) {
        ok = queue_tree(&spanner, spread, unpacker, error) && unpack_finish(unpacker, tree, error);
        tree->root = terminals->items[0];
        sum_costs(&spanner, tree);
    }
    deallocate(spanner.sets);
    VECTOR_FREE(&spanner.bridges);
    return ok;
}
