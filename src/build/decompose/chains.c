/* A bag of two arcs gives one shortcut, which at most one arc uses. So chains nest like brackets,
 * and one array holds them all with each edge once. */
#include "src/build/decompose/chains.h"

/* 0 if the arc is neither an edge that a chain can hold nor a chain. */
static uint32_t edges_of_arc(const EliminationState *state, const Chain *chains, uint64_t arc) {
    BagRef via = state->route.items[arc].via;
    if (via == NO_INDEX) return state->weight.items[arc] <= UINT32_MAX;
    return via < state->count ? chains[via].count : 0;
}

/* Returns the number of edges in all chains. */
static uint32_t measure_chains(const EliminationState *state, Chain *chains) {
    uint32_t total = 0;
    for (uint32_t bag = 0; bag < state->count; bag++) {
        uint64_t arc = state->first_arc[bag];
        chains[bag] = (Chain){NO_INDEX, 0};
        if (state->first_arc[bag + 1] != arc + 2 || total > UINT32_MAX - 3) continue;
        uint32_t one = edges_of_arc(state, chains, arc);
        uint32_t other = edges_of_arc(state, chains, arc + 1);
        if (one == 0 || other == 0) continue;
        chains[bag].count = one + other;
        total += (uint32_t)(one == 1) + (uint32_t)(other == 1);
    }
    return total;
}

static void fill_chains(const EliminationState *state, Chain *chains, ChainEdge *edges) {
    uint32_t used = 0;
    for (uint32_t bag = state->count; bag-- > 0;) {
        if (chains[bag].count == 0) continue;
        if (chains[bag].first == NO_INDEX) {
            chains[bag].first = used;
            used += chains[bag].count;
        }
        uint32_t at = chains[bag].first;
        for (uint64_t arc = state->first_arc[bag]; arc < state->first_arc[bag + 1]; arc++) {
            Route route = state->route.items[arc];
            if (route.via == NO_INDEX) {
                edges[at++] = (ChainEdge){bag, state->head.items[arc],
                                          (uint32_t)state->weight.items[arc], route.detail};
            } else {
                chains[route.via].first = at;
                at += chains[route.via].count;
            }
        }
    }
}

bool chains_build(const EliminationState *state, Error *error) {
    Chain *chains = NULL;
    ChainEdge *edges = NULL;
    if (!ALLOCATE(chains, state->count, error)) return false;
    uint32_t count = measure_chains(state, chains);
    bool ok = ALLOCATE(edges, count, error);
    if (ok) fill_chains(state, chains, edges);
    ok = ok && SHARD_ADOPT_RECORDS(state->shard, "bags/strand", 4, chains, state->count, error) &&
         SHARD_ADOPT_RECORDS(state->shard, "bags/strand_edges", 4, edges, count, error);
    deallocate(chains);
    deallocate(edges);
    return ok;
}
