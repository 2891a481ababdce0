#include "src/build/order/ordering.h"

/* A vertex with more than this part of a shard's share hanging from it, or next to it, is a hub. */
enum { HUB_SHARE = 16 };

bool ordering_measure(Ordering *ordering, const Fragment *graph, GraphSize *size, Error *error) {
    uint64_t sums[3] = {0};
    for (const Fragment *fragment = graph; fragment < graph + ordering->shards.count; fragment++)
        for (uint32_t vertex = 0; vertex < fragment->count; vertex++) {
            if (fragment->mass[vertex] == 0) continue;
            sums[0]++;
            sums[1] += fragment->rows[vertex].degree;
            sums[2] += fragment->mass[vertex];
        }
    if (!team_sum(ordering->team, sums, 3, error)) return false;
    *size = (GraphSize){sums[0], sums[1], sums[2]};
    return true;
}

bool post_to_neighbours(Mail *mail, const Fragment *fragment, uint32_t vertex, Error *error) {
    const GlobalId *neighbours = fragment_row(fragment, vertex);
    for (uint32_t arc = 0; arc < fragment->rows[vertex].degree; arc++) {
        uint32_t index = id_index(neighbours[arc]);
        if (!mail_post(mail, id_shard(neighbours[arc]), &index, sizeof index, error)) return false;
    }
    return true;
}

void ordering_place(Ordering *ordering, uint32_t local, uint32_t vertex, Place place) {
    uint32_t *mass = &ordering->graph[local].mass[vertex];
    bool hub = count_max(*mass, ordering->graph[local].rows[vertex].capacity) * HUB_SHARE *
                   ordering->shards.total >
               ordering->vertices;
    ordering->homes[local].place[vertex] = place | (hub ? PLACE_HUB : 0);
    ordering->homes[local].region[vertex] = NO_REGION;
    *mass = 0;
}
