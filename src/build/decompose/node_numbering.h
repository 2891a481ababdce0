/* Numbers a shard's bags and ghosts as nodes, in the order that src/index/skeleton.h describes,
 * in linear time. */
#ifndef STEIN_DECOMPOSE_NODE_NUMBERING_H
#define STEIN_DECOMPOSE_NODE_NUMBERING_H

#include "src/build/decompose/elimination_state.h"
#include "src/index/skeleton.h"

typedef struct {
    NodeRuns runs;
    uint32_t tail_count;
    /* [refs] a node; for a ghost, its tail in the core; NO_INDEX for one that only routes name */
    uint32_t *of_ref;
    BagRef *tail_ref; /* [tail_count] */
    uint32_t *bag;    /* [runs.count - runs.first_separator] */
    uint32_t *size;   /* [bags] the nodes of an interior bag's subtree that are not cut out */
    uint32_t *ghost_first, *separator_end; /* [stages + 1] */
} NodeNumbering;

/* Local. After a failure, node_numbering_free is still needed. */
bool number_nodes(NodeNumbering *numbering, const EliminationState *state, Error *error);
void node_numbering_free(NodeNumbering *numbering);

static inline bool is_interior(const EliminationState *state, BagRef ref) {
    return ref < stages_of_shard(state->stages, state->id)[1] && !(state->flags[ref] & BAG_IN_CORE);
}

/* NO_INDEX unless the bag has a parent that is interior. */
static inline uint32_t interior_parent(const EliminationState *state, uint32_t bag) {
    if (state->first_arc[bag] == state->first_arc[bag + 1]) return NO_INDEX;
    BagRef parent = state->head.items[state->first_arc[bag]];
    return is_interior(state, parent) ? parent : NO_INDEX;
}

#endif
