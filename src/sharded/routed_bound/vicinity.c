#include "src/sharded/routed_bound/vicinity.h"

#include "src/sharded/routed_bound/flood.h"

enum { RING_BITS = 4, RINGS = 64 << RING_BITS };

/* Distances that agree in their leading bits share a ring. */
static uint32_t ring_of(const ShardAdjacency *part, uint32_t vertex) {
    Cost distance = part->labels[vertex].distance;
    if (distance < 2 << RING_BITS) return (uint32_t)distance;
    uint32_t shift = 63 - RING_BITS - (uint32_t)__builtin_clzll(distance);
    return (shift << RING_BITS) + (uint32_t)(distance >> shift);
}

static bool holds_edge(const ShardAdjacency *part, uint32_t vertex, const Arc *arc) {
    return part_id(part, vertex) < part_id(part, arc->to);
}

static void count_by_ring(const ShardAdjacency *part, uint64_t *counts) {
    for (uint32_t vertex = 0; vertex < part->count; vertex++) {
        uint32_t ring = ring_of(part, vertex);
        counts[ring]++;
        FOR_ARCS (arc, part, vertex) {
            uint32_t other = ring_of(part, arc->to);
            counts[ring > other ? ring : other] += holds_edge(part, vertex, arc);
        }
    }
}

static bool post_edges(const ShardAdjacency *part, uint32_t vertex, uint32_t rings, Mail *mail,
                       Error *error) {
    InputEdge way_out = {part_id(part, vertex), NO_ID, COST_INFINITE, 0};
    FOR_ARCS (arc, part, vertex) {
        InputEdge edge = part_edge(part, vertex, arc);
        if (ring_of(part, arc->to) >= rings)
            way_out.weight = cost_min(way_out.weight, edge.weight);
        else if (holds_edge(part, vertex, arc) && !mail_post(mail, 0, &edge, sizeof edge, error))
            return false;
    }
    return way_out.weight == COST_INFINITE || mail_post(mail, 0, &way_out, sizeof way_out, error);
}

bool gather_vicinity(ShardedGraph *graph, const Tree *tree, uint64_t room, Error *error) {
    flood_reset(graph);
    for (size_t at = 0; at < tree->edges.count; at++) {
        flood_seed(graph, tree->edges.items[at].from, 0, 0);
        flood_seed(graph, tree->edges.items[at].to, 0, 0);
    }
    if (!flood_run(graph, BY_WEIGHT, error) || !flood_update_ghosts(graph, error)) return false;
    uint64_t counts[RINGS] = {0};
    FOR_PARTS (part, graph)
        count_by_ring(part, counts);
    if (!team_sum(graph->mail->team, counts, RINGS, error)) return false;
    uint32_t rings = 0;
    while (rings < RINGS && counts[rings] <= room)
        room -= counts[rings++];
    FOR_PARTS (part, graph)
        for (uint32_t vertex = 0; vertex < part->count; vertex++)
            if (ring_of(part, vertex) < rings &&
                !post_edges(part, vertex, rings, graph->mail, error))
                return false;
    return mail_deliver(graph->mail, error);
}
