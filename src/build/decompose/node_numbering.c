#include "src/build/decompose/node_numbering.h"

#include "src/base/bits.h"

static void add_tail(NodeNumbering *numbering, BagRef ref) {
    if (numbering->of_ref[ref] != NO_INDEX) return;
    numbering->of_ref[ref] = numbering->tail_count;
    numbering->tail_ref[numbering->tail_count++] = ref;
}

typedef struct {
    BagRef ref;
    uint32_t stage;
} BagGhost;

typedef VECTOR(BagGhost) BagGhosts;

/* The remote bags that a bag has an arc to, in the order of their references. */
static bool list_bag_ghosts(const EliminationState *state, BagGhosts *ghosts, Error *error) {
    size_t words = state->remote.ids.count / 64 + 1;
    uint64_t *is_head = NULL;
    bool ok = ALLOCATE_ZEROED(is_head, words, error);
    for (size_t arc = 0; ok && state->remote.ids.count && arc < state->head.count; arc++) {
        BagRef head = state->head.items[arc], remote = head - state->count;
        if (head >= state->count) set_bit(is_head, remote);
    }
    for (size_t word = 0; ok && word < words; word++)
        for (uint64_t bits = is_head[word]; ok && bits; bits &= bits - 1) {
            BagRef ref = state->count + 64 * (BagRef)word + (BagRef)__builtin_ctzll(bits);
            ok = VECTOR_PUSH(ghosts, error,
                             (BagGhost){ref, stage_of(state->stages, bag_id_of(state, ref))});
        }
    deallocate(is_head);
    return ok;
}

static bool number_bag_ghosts(NodeNumbering *numbering, const EliminationState *state,
                              Error *error) {
    BagGhosts ghosts = {0};
    bool ok = list_bag_ghosts(state, &ghosts, error);
    for (uint32_t stage = 0; ok && stage <= state->stages->count; stage++) {
        numbering->ghost_first[stage] = numbering->tail_count;
        for (size_t at = 0; at < ghosts.count; at++)
            if (ghosts.items[at].stage == stage) add_tail(numbering, ghosts.items[at].ref);
    }
    VECTOR_FREE(&ghosts);
    return ok;
}

/* The far end of an input edge is the head of a bag's arc, or else the tail of a core arc. So only
 * the shortcuts need to be searched for further tails. */
static void number_core_ghosts(NodeNumbering *numbering, const EliminationState *state) {
    const Links *links = elimination_core_links(state);
    for (uint32_t remote = 0; remote < state->input_remote_bags; remote++)
        add_tail(numbering, state->count + remote);
    for (size_t at = state->input_core_links; state->remote.ids.count && at < links->count; at++)
        add_tail(numbering, links->items[at].tail);
}

static bool number_tails(NodeNumbering *numbering, const EliminationState *state, Error *error) {
    for (uint32_t bag = 0; bag < state->count; bag++)
        if (state->flags[bag] & BAG_IN_CORE) add_tail(numbering, bag);
    numbering->runs.first_ghost = numbering->tail_count;
    if (!number_bag_ghosts(numbering, state, error)) return false;
    numbering->runs.first_separator = numbering->tail_count;
    number_core_ghosts(numbering, state);
    return true;
}

static void place(NodeNumbering *numbering, uint32_t bag, uint32_t node) {
    numbering->of_ref[bag] = node;
    numbering->bag[node - numbering->runs.first_separator] = bag;
}

static void number_separators(NodeNumbering *numbering, const EliminationState *state) {
    const uint32_t *first = stages_of_shard(state->stages, state->id);
    uint32_t node = numbering->separator_end[state->stages->count] =
        numbering->runs.first_separator;
    for (uint32_t stage = state->stages->count - 1; stage > 0; stage--) {
        for (uint32_t bag = first[stage + 1]; bag-- > first[stage];)
            if (!(state->flags[bag] & BAG_IN_CORE)) place(numbering, bag, node++);
        numbering->separator_end[stage] = node;
    }
    numbering->runs.first_interior = numbering->separator_end[0] = node;
}

/* Each subtree takes a run of nodes: inside its parent's run unless it is cut out. */
static bool number_interior(NodeNumbering *numbering, const EliminationState *state, Error *error) {
    uint32_t end = stages_of_shard(state->stages, state->id)[1], *size = numbering->size;
    uint32_t next_root = numbering->runs.first_interior, next_cut = next_root, *next_child = NULL;
    for (uint32_t bag = 0; bag < end; bag++) {
        size[bag]++;
        if (state->flags[bag]) continue;
        uint32_t parent = interior_parent(state, bag);
        *(parent == NO_INDEX ? &next_cut : &size[parent]) += size[bag];
    }
    numbering->runs.end_of_roots = next_cut;
    if (!ALLOCATE(next_child, end, error)) return false;
    for (uint32_t bag = end; bag-- > 0;) {
        if (state->flags[bag] & BAG_IN_CORE) continue;
        uint32_t parent = interior_parent(state, bag);
        uint32_t *next = state->flags[bag] & BAG_SKIPPABLE ? &next_cut
                         : parent == NO_INDEX              ? &next_root
                                                           : &next_child[parent];
        place(numbering, bag, *next);
        next_child[bag] = *next + 1;
        *next += size[bag];
    }
    numbering->runs.count = next_cut;
    deallocate(next_child);
    return true;
}

bool number_nodes(NodeNumbering *numbering, const EliminationState *state, Error *error) {
    size_t refs = elimination_ref_count(state), stages = (size_t)state->stages->count + 1;
    *numbering = (NodeNumbering){0};
    if (!ALLOCATE_UNSET(numbering->of_ref, refs, error) ||
        !ALLOCATE(numbering->tail_ref, refs, error) ||
        !ALLOCATE(numbering->bag, state->count, error) ||
        !ALLOCATE_ZEROED(numbering->size, state->count, error) ||
        !ALLOCATE(numbering->ghost_first, stages, error) ||
        !ALLOCATE(numbering->separator_end, stages, error))
        return false;
    if (!number_tails(numbering, state, error)) return false;
    numbering->tail_ref = shrink(numbering->tail_ref, numbering->tail_count * sizeof(BagRef));
    number_separators(numbering, state);
    return number_interior(numbering, state, error);
}

void node_numbering_free(NodeNumbering *numbering) {
    deallocate(numbering->of_ref);
    deallocate(numbering->tail_ref);
    deallocate(numbering->bag);
    deallocate(numbering->size);
    deallocate(numbering->ghost_first);
    deallocate(numbering->separator_end);
    *numbering = (NodeNumbering){0};
}
