#include "src/sharded/routed_bound/regions.h"

#include "src/base/union_find.h"
#include "src/sharded/routed_bound/flood.h"

enum { SPARE_CROSSINGS = 4096 };

/* An edge between two regions, and the length of the path through it from base to base. */
typedef struct {
    Cost length;
    uint32_t bases[2];
    InputEdge edge;
} Crossing;

typedef struct {
    uint32_t region_count;
    uint32_t *sets; /* [regions] */
    VECTOR(Crossing) crossings;
    Cost longest; /* of a spanning tree among the crossings so far, or COST_INFINITE */
} RegionForest;

static int shortest_first(const void *left, const void *right) {
    const Crossing *a = left, *b = right;
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    if (a->edge.from != b->edge.from) return a->edge.from < b->edge.from ? -1 : 1;
    return (a->edge.to > b->edge.to) - (a->edge.to < b->edge.to);
}

/* The order is total, so the forest that is left in the end does not depend on when this ran. */
static void keep_forest(RegionForest *forest) {
    Crossing *crossings = forest->crossings.items;
    size_t count = forest->crossings.count, kept = 0;
    if (count == 0) return;
    qsort(crossings, count, sizeof *crossings, shortest_first);
    union_find_reset(forest->sets, forest->region_count);
    for (size_t at = 0; at < count; at++)
        if (union_find_join(forest->sets, crossings[at].bases[0], crossings[at].bases[1]))
            crossings[kept++] = crossings[at];
    forest->crossings.count = kept;
    if (kept + 1 == forest->region_count) forest->longest = crossings[kept - 1].length;
}

static bool add_crossing(RegionForest *forest, Crossing crossing, Error *error) {
    if (crossing.length > forest->longest) return true;
    if (forest->crossings.count >= 2 * (size_t)forest->region_count + SPARE_CROSSINGS)
        keep_forest(forest);
    return VECTOR_PUSH(&forest->crossings, error, crossing);
}

static bool add_crossings_at(RegionForest *forest, const ShardAdjacency *part, uint32_t vertex,
                             Error *error) {
    const PathLabel *near = &part->labels[vertex];
    FOR_ARCS (arc, part, vertex) {
        const PathLabel *far = &part->labels[arc->to];
        if (near->base < far->base && far->base != NO_INDEX &&
            !add_crossing(forest,
                          (Crossing){near->distance + arc->weight + far->distance,
                                     {near->base, far->base},
                                     part_edge(part, vertex, arc)},
                          error))
            return false;
    }
    return true;
}

static bool span_regions(RegionForest *forest, const ShardedGraph *graph, Error *error) {
    FOR_PARTS (part, graph)
        for (uint32_t vertex = 0; vertex < part->count; vertex++)
            if (!add_crossings_at(forest, part, vertex, error)) return false;
    keep_forest(forest);
    Buffer all = {0};
    bool ok = team_gather(graph->mail->team, forest->crossings.items,
                          forest->crossings.count * sizeof(Crossing), &all, error);
    forest->crossings.count = 0;
    for (size_t at = 0; ok && at < all.count / sizeof(Crossing); at++)
        ok = add_crossing(forest, ((const Crossing *)all.items)[at], error);
    keep_forest(forest);
    VECTOR_FREE(&all);
    return ok;
}

typedef struct {
    ShardedGraph *graph;
    Unpacker *unpacker;
} Walker;

/* Queues the edges from a vertex towards its base, and erases the labels, so that each is once. */
static bool walk_to_source(void *context, BagId id, Error *error) {
    const Walker *walker = context;
    ShardedGraph *graph = walker->graph;
    for (ShardAdjacency *part; (part = sharded_graph_part(graph, id)) != NULL;) {
        PathLabel *label = &part->labels[id_index(id)];
        if (label->from == NO_ID) return true;
        FOR_ARCS (arc, part, id_index(id)) {
            InputEdge edge = part_edge(part, id_index(id), arc);
            if (edge.to != label->from) continue;
            if (!unpack_edge(walker->unpacker, &edge, error)) return false;
            break;
        }
        id = label->from;
        label->from = NO_ID;
    }
    return mail_post(graph->mail, id_shard(id), &id, sizeof id, error);
}

static bool queue_tree(const RegionForest *forest, ShardedGraph *graph, Unpacker *unpacker,
                       Error *error) {
    Walker walker = {graph, unpacker};
    for (size_t at = 0; at < forest->crossings.count; at++) {
        const InputEdge *edge = &forest->crossings.items[at].edge;
        if (sharded_graph_part(graph, edge->from) &&
            !(unpack_edge(unpacker, edge, error) && walk_to_source(&walker, edge->from, error) &&
              walk_to_source(&walker, edge->to, error)))
            return false;
    }
    return mail_relay(graph->mail, walk_to_source, &walker, error);
}

/* A walk around the cheapest tree, less the longest of its k legs, spans the terminals. So the
 * spanning tree is at most 2(k - 1)/k times the optimum. */
static void sum_costs(const RegionForest *forest, Tree *tree) {
    Cost length = 0;
    for (size_t at = 0; at < forest->crossings.count; at++)
        length += forest->crossings.items[at].length;
    tree->lower_bound = length ? (length + length / forest->crossings.count + 1) / 2 : 0;
    tree->cost = 0;
    for (size_t at = 0; at < tree->edges.count; at++)
        tree->cost += tree->edges.items[at].weight;
}

bool join_regions(ShardedGraph *graph, const Representatives *terminals, Unpacker *unpacker,
                  Tree *tree, Error *error) {
    RegionForest forest = {.region_count = (uint32_t)terminals->count, .longest = COST_INFINITE};
    tree->edges.count = 0;
    tree->cost = tree->lower_bound = COST_INFINITE;
    flood_reset(graph);
    for (uint32_t at = 0; at < terminals->count; at++)
        flood_seed(graph, terminals->items[at], 0, at);
    bool ok = ALLOCATE(forest.sets, terminals->count, error) &&
              flood_run(graph, BY_WEIGHT, error) && flood_update_ghosts(graph, error) &&
              span_regions(&forest, graph, error);
    if (ok && forest.crossings.count + 1 == terminals->count) {
        ok = queue_tree(&forest, graph, unpacker, error) && unpack_finish(unpacker, tree, error);
        tree->root = terminals->items[0];
        sum_costs(&forest, tree);
    }
    deallocate(forest.sets);
    VECTOR_FREE(&forest.crossings);
    return ok;
}
