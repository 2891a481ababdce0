#include "src/build/order/divide.h"

#include "src/build/order/coarsen.h"
#include "src/build/order/metis_calls.h"
#include "src/build/order/subgraph.h"

enum {
    LEVEL_LIMIT = 96,     /* a level has about 0.6 times the vertices of the one before */
    CLUSTER_MASS = 6,     /* the most, in vertices of average mass */
    CLUSTERS_A_PART = 32, /* coarsening stops here, however low the limit on arcs */
    /* METIS halves a narrow graph many times over, and bands refine its cuts. */
    NESTED_GRAPH_SHRINK = 4,
    /* METIS is slow on a wide graph, and the other ranks wait for it. */
    WIDE_GRAPH_SHRINK = 16,
};

typedef struct {
    Ordering *ordering;
    uint32_t parts;
    bool narrow;
} Division;

static bool divide_subgraph(const Division *division, bool coarse, Error *error) {
    Mail *mail = &division->ordering->mail;
    Subgraph subgraph;
    mail_release_spares(mail);
    bool ok = subgraph_read(mail, 0, coarse, &subgraph, error) &&
              metis_divide(&subgraph.csr, subgraph.value, division->parts, division->narrow,
                           subgraph.result, error) &&
              subgraph_reply(mail, &subgraph, error);
    subgraph_free(&subgraph);
    return ok;
}

static bool divide_gathered(const Division *division, const ShardGraph *graph, bool coarse,
                            Fetch *parts, Error *error) {
    Mail *mail = &division->ordering->mail;
    if (!subgraph_post_all(mail, graph, error) || !mail_deliver(mail, error) ||
        (range_has_shard(mail->shards, 0) && !divide_subgraph(division, coarse, error)) ||
        !mail_deliver(mail, error))
        return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        if (!ALLOCATE_ZEROED(parts[local].wanted.items, graph[local].count, error)) return false;
        size_t count;
        const VertexResult *results = mail_records(mail, local, sizeof *results, &count);
        for (size_t at = 0; at < count; at++)
            parts[local].wanted.items[results[at].vertex] = results[at].value;
    }
    mail_release(mail);
    return true;
}

static bool fits(const Division *division, GraphSize size, uint32_t level) {
    uint64_t limit = division->ordering->region_limit / NESTED_GRAPH_SHRINK;
    if (!division->narrow) limit = ordering_small_limit(division->ordering) / WIDE_GRAPH_SHRINK;
    return (size.arcs <= limit && size.vertices <= limit) || level == LEVEL_LIMIT ||
           size.vertices <= (uint64_t)CLUSTERS_A_PART * division->parts;
}

static void free_graph(ShardGraph *graph, uint32_t count) {
    for (uint32_t local = 0; graph && local < count; local++)
        shard_graph_free(&graph[local]);
    deallocate(graph);
}

/* The levels below `*top` get the clusters of their vertices, and that one gets their parts. */
static bool descend(const Division *division, Fetch **levels, uint32_t *top, Error *error) {
    Ordering *ordering = division->ordering;
    uint32_t count = ordering->shards.count;
    const ShardGraph *graph = ordering->graphs;
    ShardGraph *owned = NULL;
    GraphSize size;
    bool ok;
    while ((ok = ALLOCATE_ZEROED(levels[*top], count, error) &&
                 ordering_measure(ordering, graph, &size, error)) &&
           !fits(division, size, *top)) {
        CoarsenOptions options = {.seed = *top + 1,
                                  .mass_limit = CLUSTER_MASS * size.mass / size.vertices,
                                  .thin = !division->narrow};
        ShardGraph *coarse;
        ok = ALLOCATE_ZEROED(coarse, count, error) &&
             coarsen_graph(&ordering->mail, graph, options, coarse, levels[*top], error);
        free_graph(owned, count);
        graph = owned = coarse;
        if (!ok) break;
        ++*top;
    }
    ok = ok && divide_gathered(division, graph, *top > 0, levels[*top], error);
    free_graph(owned, count);
    return ok;
}

Fetch *divide_graph(Ordering *ordering, bool narrow, Error *error) {
    uint32_t count = ordering->shards.count, top = 0;
    Division division = {ordering,
                         narrow ? 1U << ordering->hierarchy.depth : ordering->shards.total, narrow};
    Fetch *levels[LEVEL_LIMIT + 1] = {0};
    bool ok = descend(&division, levels, &top, error);
    for (; top > 0; top--) {
        for (uint32_t local = 0; ok && local < count; local++)
            levels[top - 1][local].table = levels[top][local].wanted.items;
        ok = ok && fetch_values(&ordering->mail, levels[top - 1], error);
        fetches_free(levels[top], count);
    }
    if (ok) return levels[0];
    fetches_free(levels[0], count);
    return NULL;
}

/* Where the surplus of the shards goes. Laid end to end, the surpluses match the shortfalls. */
typedef struct {
    const uint64_t *mass; /* [shards] */
    uint64_t share;       /* at least the mean */
    uint32_t shards, taker;
    uint64_t taken; /* by the taker so far */
} Levelling;

/* Hands on some surplus, and returns the shard that takes the end of it. */
static uint32_t hand_on(Levelling *levelling, uint64_t mass) {
    for (levelling->taken += mass; levelling->taker + 1 < levelling->shards; levelling->taker++) {
        uint64_t room =
            levelling->share - count_min(levelling->share, levelling->mass[levelling->taker]);
        if (levelling->taken <= room) break;
        levelling->taken -= room;
    }
    return levelling->taker;
}

/* The vertices that were seen last have the fewest edges, so they are the ones to go. */
static void give_surplus(const ShardGraph *graph, uint64_t surplus, Levelling levelling,
                         uint64_t *part) {
    for (uint32_t vertex = graph->count; vertex-- > 0;) {
        uint32_t mass = graph->mass[vertex];
        bool goes = mass > 0 && mass <= surplus;
        part[vertex] = goes ? hand_on(&levelling, mass) : graph->shard;
        if (goes) surplus -= mass;
    }
}

Fetch *balance_homes(Ordering *ordering, Error *error) {
    ShardRange shards = ordering->shards;
    Fetch *parts = NULL;
    uint64_t *mass = NULL, total = 0;
    bool ok =
        ALLOCATE_ZEROED(parts, shards.count, error) && ALLOCATE_ZEROED(mass, shards.total, error);
    for (uint32_t local = 0; ok && local < shards.count; local++) {
        const ShardGraph *graph = &ordering->graphs[local];
        for (uint32_t vertex = 0; vertex < graph->count; vertex++)
            mass[graph->shard] += graph->mass[vertex];
        ok = ALLOCATE(parts[local].wanted.items, graph->count, error);
    }
    ok = ok && team_sum(ordering->team, mass, shards.total, error);
    for (uint32_t shard = 0; ok && shard < shards.total; shard++)
        total += mass[shard];
    Levelling levelling = {mass, total / count_max(shards.total, 1) + 1, shards.total, 0, 0};
    for (uint32_t shard = 0; ok && shard < shards.total; shard++) {
        uint64_t surplus = mass[shard] - count_min(mass[shard], levelling.share);
        if (range_has_shard(shards, shard))
            give_surplus(&ordering->graphs[shard - shards.first], surplus, levelling,
                         parts[shard - shards.first].wanted.items);
        hand_on(&levelling, surplus);
    }
    deallocate(mass);
    if (!ok) fetches_free(parts, shards.count);
    return ok ? parts : NULL;
}
