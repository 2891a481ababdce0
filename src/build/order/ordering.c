#include "src/build/order/ordering.h"

/* A vertex with more than this part of a shard's share hanging from it, or next to it, is a hub. */
enum { HUB_SHARE = 16 };

bool ordering_measure(Ordering *ordering, const ShardGraph *graphs, GraphSize *size, Error *error) {
    uint64_t sums[3] = {0};
    for (const ShardGraph *graph = graphs; graph < graphs + ordering->shards.count; graph++)
        for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
            if (graph->mass[vertex] == 0) continue;
            sums[0]++;
            sums[1] += graph->rows[vertex].degree;
            sums[2] += graph->mass[vertex];
        }
    if (!team_sum(ordering->team, sums, 3, error)) return false;
    *size = (GraphSize){sums[0], sums[1], sums[2]};
    return true;
}

bool post_to_neighbours(Mail *mail, const ShardGraph *graph, uint32_t vertex, Error *error) {
    const GlobalId *neighbours = shard_graph_row(graph, vertex);
    for (uint32_t arc = 0; arc < graph->rows[vertex].degree; arc++) {
        uint32_t index = id_index(neighbours[arc]);
        if (!mail_post(mail, id_shard(neighbours[arc]), &index, sizeof index, error)) return false;
    }
    return true;
}

void ordering_place(Ordering *ordering, uint32_t local, uint32_t vertex, Place place) {
    uint32_t *mass = &ordering->graphs[local].mass[vertex];
    bool hub = count_max(*mass, ordering->graphs[local].rows[vertex].capacity) * HUB_SHARE *
                   ordering->shards.total >
               ordering->vertices;
    ordering->homes[local].place[vertex] = place | (hub ? PLACE_HUB : 0);
    ordering->homes[local].region[vertex] = NO_REGION;
    *mass = 0;
}
