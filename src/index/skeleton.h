/* A shard's part of the decomposition as the sweep reads it: only the arcs that shortest paths
 * need, laid out from the top down. A view of its arrays.
 *
 * Nodes are numbered in four runs:
 *   core        the shard's own core vertices, as in core.h
 *   ghosts      the first ghosts of core.h: those that its bags have arcs to, by stage
 *   separators  its bags of the later stages, latest first
 *   interior    its bags of stage 0, in preorder
 *
 * A skippable subtree is cut out of that order and placed further on, so a descent that leaves it
 * out reads one run of memory. */
#ifndef STEIN_INDEX_SKELETON_H
#define STEIN_INDEX_SKELETON_H

#include "src/index/shard.h"

/* The heaviest arc that a shortest path needs, outside the core or in it. */
#define FACT_HEAVIEST_ARC "heaviest_arc"
/* The nodes and arcs, over all shards, that a sweep reads if no bound prunes any. */
#define FACT_SKELETON_NODES "skeleton_nodes"
#define FACT_SKELETON_ARCS "skeleton_arcs"

/* The arcs of a node may be followed by its boundary arcs: for each vertex u of up(v), the lightest
 * arc from u into the node's subtree. Any x in the subtree and t outside it then have
 * d(t, x) >= the least d(t, u) + boundary arc of u. */
typedef struct {
    uint32_t first_arc;
    uint32_t counts; /* arcs | boundary arcs << 16 */
    uint32_t parent; /* NO_INDEX unless the node and its parent are both interior */
    uint32_t end;    /* the node after the last descendant that is not cut out */
} Node;

typedef struct {
    uint32_t first_ghost, first_separator, first_interior;
    uint32_t end_of_roots; /* up to here lie the subtrees that hang from other runs, uncut */
    uint32_t count;
} NodeRuns;

/* A core node, and its ghost among the nodes of another shard. */
typedef struct {
    uint32_t node, shard, ghost;
} CoreMirror;

typedef struct {
    NodeRuns runs;
    Guard *guard;
    const Node *nodes;           /* [count - first_separator] */
    const uint32_t *bag;         /* [count - first_separator] */
    const uint32_t *node_of_bag; /* [bags] */
    const uint32_t *head;        /* [arcs] a node */
    Packed weight;               /* [arcs] */
    const uint16_t *position;    /* [arcs] among the arcs of the bag */
    /* Stage s has the ghosts from ghost_first[s] to ghost_first[s + 1], and the separators from
     * separator_end[s + 1] to separator_end[s]. Both are [stages + 1] nodes, checked already. */
    const uint32_t *ghost_first, *separator_end;
    const BagId *ghost_owner; /* [first_separator - first_ghost] */
    /* The mirrors of a node are its ghosts in other shards: a shard, and a tail in its core.h. */
    const uint32_t *first_mirror; /* [first_interior + 1], or empty in an index of one shard */
    Packed mirror;                /* the tail << mirror_shard_bits | the shard */
    /* The few mirrors of core nodes that are nodes themselves, ascending. */
    const CoreMirror *core_mirrors;
    uint64_t core_mirror_count;
} Skeleton;

static inline uint32_t mirror_shard_bits(uint32_t shard_total) {
    return shard_total > 1 ? 32 - (uint32_t)__builtin_clz(shard_total - 1) : 0;
}

bool skeleton_view(Skeleton *skeleton, const Shard *shard, Error *error);

static inline const Node *skeleton_node(const Skeleton *skeleton, uint32_t node) {
    return &skeleton->nodes[node - skeleton->runs.first_separator];
}

static inline uint32_t node_arc_count(const Node *node) {
    return node->counts & UINT16_MAX;
}

static inline uint32_t node_boundary_count(const Node *node) {
    return node->counts >> 16;
}

bool skeleton_check_blocks(const Skeleton *skeleton, uint32_t node, Error *error);

/* Guards all that belongs to a separator or an interior node. */
static inline bool skeleton_check(const Skeleton *skeleton, uint32_t node, Error *error) {
    return guard_is_done(skeleton->guard) || skeleton_check_blocks(skeleton, node, error);
}

/* Guards the mirrors of a core node or a separator. Needs several shards. */
bool skeleton_check_mirrors(const Skeleton *skeleton, uint32_t node, Error *error);

static inline GlobalId skeleton_mirror(const Skeleton *skeleton, uint32_t at,
                                       uint32_t shard_total) {
    uint32_t bits = mirror_shard_bits(shard_total);
    uint64_t mirror = packed_at(skeleton->mirror, at), tail = mirror >> bits;
    return id_make((uint32_t)(mirror - (tail << bits)), (uint32_t)tail);
}

#endif
