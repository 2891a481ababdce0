/* Orders the narrow part of the graph: separators first, then each shard its own interior. */
#include "src/build/order/bands.h"
#include "src/build/order/interior.h"
#include "src/build/order/subgraph.h"
#include "src/build/order/trials.h"

static bool post_interiors(Ordering *ordering, Error *error) {
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graphs[local].count; vertex++) {
            uint32_t region = ordering->homes[local].region[vertex];
            if (region != NO_REGION &&
                !subgraph_post(&ordering->mail, hierarchy_first_shard(ordering->hierarchy, region),
                               &ordering->graphs[local], vertex,
                               ordering->graphs[local].mass[vertex], error))
                return false;
        }
    return true;
}

static bool order_interior(Ordering *ordering, uint32_t local, Error *error) {
    Subgraph subgraph;
    bool ok = subgraph_read(&ordering->mail, local, false, &subgraph, error);
    for (size_t at = 0; ok && at < subgraph.components.count; at++)
        ok = component_order(&subgraph.csr, subgraph.components.items[at], subgraph.result, error);
    ok = ok && subgraph_reply(&ordering->mail, &subgraph, error);
    subgraph_free(&subgraph);
    return ok;
}

static void take_turns(Ordering *ordering, uint32_t local) {
    size_t count;
    const VertexResult *results = mail_records(&ordering->mail, local, sizeof *results, &count);
    for (size_t at = 0; at < count; at++) {
        uint32_t vertex = results[at].vertex;
        uint32_t shard =
            hierarchy_first_shard(ordering->hierarchy, ordering->homes[local].region[vertex]);
        ordering_place(ordering, local, vertex, place_in_stage(0, results[at].value, shard));
    }
}

static bool split_gathered(Ordering *ordering, uint32_t level, Error *error) {
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graphs[local].count; vertex++)
            if (!trials_post(ordering, local, vertex, ordering->graphs[local].mass[vertex], error))
                return false;
    if (!trials_run(ordering, level, metis_separate, NULL, error)) return false;
    for (uint32_t local = 0; local < ordering->shards.count; local++) {
        size_t count;
        const VertexResult *results = mail_records(&ordering->mail, local, sizeof *results, &count);
        for (size_t at = 0; at < count; at++)
            take_side(ordering, local, results[at].vertex, results[at].value);
    }
    mail_release(&ordering->mail);
    return true;
}

/* While one shard works on a region, the others of that region wait. So a region is gathered whole
 * only if it has at most 2.5 times a shard's share of the arcs, or is small. */
static bool limit_regions(Ordering *ordering, Error *error) {
    GraphSize size;
    if (!ordering_measure(ordering, ordering->graphs, &size, error)) return false;
    uint64_t arcs = count_max(SERIAL_ARCS, size.arcs * 5 / 2 / ordering->shards.total);
    ordering->region_limit = count_min(ordering->gather_limit, arcs);
    return true;
}

/* Places the separators, and leaves every other vertex in a region that does not split. */
static bool separate(Ordering *ordering, Error *error) {
    uint32_t level = 0;
    bool fit = true;
    if (!limit_regions(ordering, error)) return false;
    if (!trials_fit(ordering, level, &fit, error) ||
        (!fit && !separate_by_bands(ordering, &level, error)))
        return false;
    for (; level < ordering->hierarchy.depth; level++)
        if (!split_gathered(ordering, level, error)) return false;
    return true;
}

bool ordering_dissect(Ordering *ordering, Error *error) {
    Mail *mail = &ordering->mail;
    if (!separate(ordering, error) || !post_interiors(ordering, error) ||
        !mail_deliver(mail, error))
        return false;
    mail_release_spares(mail);
    report(ordering->reporter, REPORT_PROGRESS, "ordering the interiors of the shards");
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        if (!order_interior(ordering, local, error)) return false;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        take_turns(ordering, local);
    mail_release(mail);
    return true;
}
