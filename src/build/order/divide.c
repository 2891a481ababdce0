#include "src/build/order/divide.h"

#include "src/build/order/coarsen.h"
#include "src/build/order/metis_calls.h"
#include "src/build/order/subgraph.h"

enum {
    LEVEL_LIMIT = 96,       /* a level has about 0.6 times the vertices of the one before */
    CLUSTER_MASS = 6,       /* the most, in vertices of average mass */
    CLUSTERS_A_PART = 32,   /* coarsening stops here, however low the limit on arcs */
    THIN_GRAPH_SHRINK = 16, /* little is left of a wide graph's structure, so METIS gets less */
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
    uint64_t limit = division->ordering->gather_limit;
    if (!division->narrow)
        limit = ordering_small_limit(division->ordering) / (level ? THIN_GRAPH_SHRINK : 1);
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
