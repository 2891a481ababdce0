#include "src/sharded/routed_bound/vicinity.h"

#include "src/sharded/routed_bound/flood.h"

enum { RING_BITS = 4, RINGS = 64 << RING_BITS };

/* Distances that agree in their leading bits share a ring. */
static uint32_t ring_of(const Tract *tract, uint32_t vertex) {
    Cost distance = tract->marks[vertex].distance;
    if (distance < 2 << RING_BITS) return (uint32_t)distance;
    uint32_t shift = 63 - RING_BITS - (uint32_t)__builtin_clzll(distance);
    return (shift << RING_BITS) + (uint32_t)(distance >> shift);
}

static bool holds_edge(const Tract *tract, uint32_t vertex, const Spoke *spoke) {
    return tract_id(tract, vertex) < tract_id(tract, spoke->to);
}

static void count_by_ring(const Tract *tract, uint64_t *counts) {
    for (uint32_t vertex = 0; vertex < tract->count; vertex++) {
        uint32_t ring = ring_of(tract, vertex);
        counts[ring]++;
        FOR_SPOKES (spoke, tract, vertex) {
            uint32_t other = ring_of(tract, spoke->to);
            counts[ring > other ? ring : other] += holds_edge(tract, vertex, spoke);
        }
    }
}

static bool post_edges(const Tract *tract, uint32_t vertex, uint32_t rings, Mail *mail,
                       Error *error) {
    InputEdge way_out = {tract_id(tract, vertex), NO_ID, COST_INFINITE, 0};
    FOR_SPOKES (spoke, tract, vertex) {
        InputEdge edge = tract_edge(tract, vertex, spoke);
        if (ring_of(tract, spoke->to) >= rings)
            way_out.weight = cost_min(way_out.weight, edge.weight);
        else if (holds_edge(tract, vertex, spoke) && !mail_post(mail, 0, &edge, sizeof edge, error))
            return false;
    }
    return way_out.weight == COST_INFINITE || mail_post(mail, 0, &way_out, sizeof way_out, error);
}

bool gather_vicinity(SpreadGraph *spread, const Tree *tree, uint64_t room, Error *error) {
    flood_reset(spread);
    for (size_t at = 0; at < tree->edges.count; at++) {
        flood_seed(spread, tree->edges.items[at].from, 0, 0);
        flood_seed(spread, tree->edges.items[at].to, 0, 0);
    }
    if (!flood_run(spread, BY_WEIGHT, error) || !flood_reflect(spread, error)) return false;
    uint64_t counts[RINGS] = {0};
    FOR_TRACTS (tract, spread)
        count_by_ring(tract, counts);
    if (!team_sum(spread->mail->team, counts, RINGS, error)) return false;
    uint32_t rings = 0;
    while (rings < RINGS && counts[rings] <= room)
        room -= counts[rings++];
    FOR_TRACTS (tract, spread)
        for (uint32_t vertex = 0; vertex < tract->count; vertex++)
            if (ring_of(tract, vertex) < rings &&
                !post_edges(tract, vertex, rings, spread->mail, error))
                return false;
    return mail_deliver(spread->mail, error);
}
