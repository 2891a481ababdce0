/* Places the core and the peeled vertices. */
#include "src/base/random.h"
#include "src/build/order/communities.h"
#include "src/build/order/divide.h"

/* A core vertex costs its shard in proportion to its edges, besides what hangs from it. */
static void weigh_core(ShardGraph *graph, bool with_edges) {
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        uint32_t *mass = &graph->mass[vertex], degree = graph->rows[vertex].degree;
        if (*mass == 0) continue;
        if (with_edges) {
            *mass = add_saturating(*mass, degree);
        } else if (*mass > degree) {
            *mass -= degree;
        }
    }
}

/* METIS takes a few percent off the index even without communities, but only for a small core is
 * that worth the wait. */
static bool is_worth_dividing(Ordering *ordering, bool *worth, Error *error) {
    GraphSize size;
    if (!ordering_measure(ordering, ordering->graphs, &size, error)) return false;
    *worth = size.arcs <= SERIAL_ARCS;
    return *worth || has_communities(ordering, worth, error);
}

bool ordering_place_core(Ordering *ordering, Error *error) {
    ShardRange shards = ordering->shards;
    Fetch *parts = NULL;
    bool by_metis = false;
    if (shards.total > 1 && !is_worth_dividing(ordering, &by_metis, error)) return false;
    for (uint32_t local = 0; local < shards.count; local++)
        weigh_core(&ordering->graphs[local], true);
    if (shards.total > 1 &&
        !(parts = by_metis ? divide_graph(ordering, false, error) : balance_homes(ordering, error)))
        return false;
    for (uint32_t local = 0; local < shards.count; local++) {
        ShardGraph *graph = &ordering->graphs[local];
        weigh_core(graph, false);
        for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
            if (graph->mass[vertex] == 0) continue;
            uint32_t shard = parts ? (uint32_t)parts[local].wanted.items[vertex] : 0;
            uint32_t turn = UINT32_MAX - graph->rows[vertex].degree;
            ordering_place(ordering, local, vertex,
                           place_in_stage(ordering_core_stage(ordering), turn, shard));
        }
    }
    fetches_free(parts, shards.count);
    return true;
}

static uint32_t turn_first(const HomeVertices *home, uint32_t turn) {
    return turn ? home->turn_end.items[turn - 1] : 0;
}

static bool list_bags(const ShardGraph *graph, const HomeVertices *home, uint32_t turn, Fetch *up,
                      Error *error) {
    up->table = home->place;
    up->wanted.count = 0;
    for (uint32_t at = turn_first(home, turn); at < home->turn_end.items[turn]; at++) {
        uint32_t vertex = home->peeled.items[at];
        for (uint32_t arc = 0; arc < graph->rows[vertex].degree; arc++)
            if (!VECTOR_PUSH(&up->wanted, error, shard_graph_row(graph, vertex)[arc])) return false;
    }
    return true;
}

/* A peeled vertex follows its parent. Where that is in a later stage any shard will do, so the
 * children of hubs are spread over the shards, as are roots. */
static void follow_parents(const ShardGraph *graph, HomeVertices *home, uint32_t turn,
                           const Fetch *up, uint32_t shards) {
    size_t next = 0;
    for (uint32_t at = turn_first(home, turn); at < home->turn_end.items[turn]; at++) {
        uint32_t vertex = home->peeled.items[at];
        Place lowest = UINT64_MAX;
        for (uint32_t arc = 0; arc < graph->rows[vertex].degree; arc++) {
            Place place = up->wanted.items[next++];
            if (place >= lowest) continue;
            lowest = place;
            home->parent[vertex].id = shard_graph_row(graph, vertex)[arc];
        }
        uint32_t shard = place_shard(lowest);
        if (place_stage(lowest) > 0 && lowest & PLACE_HUB)
            shard = (uint32_t)(scramble(id_make(graph->shard, vertex)) % shards);
        home->place[vertex] = place_peeled(turn, shard);
    }
}

bool ordering_place_peeled(Ordering *ordering, Error *error) {
    ShardRange shards = ordering->shards;
    HomeVertices *homes = ordering->homes;
    Fetch *up;
    bool ok = ALLOCATE_ZEROED(up, shards.count, error);
    for (uint32_t local = 0; ok && local < shards.count; local++) {
        size_t count = ordering->graphs[local].count;
        ok = ALLOCATE_UNSET(homes[local].parent, count, error);
    }
    for (uint32_t turn = ordering->turns; ok && turn-- > 0;) {
        for (uint32_t local = 0; ok && local < shards.count; local++)
            ok = list_bags(&ordering->graphs[local], &homes[local], turn, &up[local], error);
        ok = ok && fetch_values(&ordering->mail, up, error);
        for (uint32_t local = 0; ok && local < shards.count; local++)
            follow_parents(&ordering->graphs[local], &homes[local], turn, &up[local], shards.total);
    }
    fetches_free(up, shards.count);
    return ok;
}
