/* A shard's part of the tree decomposition: a view of its arrays.
 *
 * The bag of v is v and up(v), the neighbours it had when it was eliminated. Its arcs lead to
 * up(v) in elimination order, with core vertices last, so the first arc leads to its parent. A
 * parent in another shard is in a later stage. An arc's weight is g_v({u}): the shortest path to u
 * through vertices below v. Core vertices have no arcs here: see core.h. */
#ifndef STEIN_INDEX_BAGS_H
#define STEIN_INDEX_BAGS_H

#include "src/index/shard.h"

/* Names a bag from within a shard: its index if the shard owns it, otherwise the shard's bag count
 * plus a position in `remote`. */
typedef uint32_t BagRef;

/* What an arc stands for. */
typedef struct {
    BagRef via;      /* a lower bag with arcs to both ends, or NO_INDEX for an input edge */
    uint32_t detail; /* the EdgeTag; or the positions of via's arcs: to tail | to head << 16 */
} Route;

enum {
    BAG_IN_CORE = 1, /* the last stage, and vertices of others that were too wide to eliminate */
    /* If no terminal is in this bag's subtree, then some optimal tree has no branch in it, and the
     * arcs of the bags above stand in for it. Always so with at most two arcs. */
    BAG_SKIPPABLE = 2,
};

/* The input edges of the shortcut through a bag, if it passes only through bags of two arcs in this
 * shard. Such chains are most of a road network, and are unpacked by a copy. */
typedef struct {
    uint32_t first, count; /* in `chain_edges`; a count of 0 if the bag has no chain */
} Chain;

typedef struct {
    BagRef from, to;
    uint32_t weight;
    EdgeTag tag;
} ChainEdge;

/* An input edge that a shorter path has displaced from its arc. */
typedef struct {
    BagId from, to;
    Cost weight;
    uint64_t tag;
} DisplacedEdge;

typedef struct {
    uint32_t shard, count, stage_count;
    Guard *guard;
    const uint32_t *stage_first; /* [stage_count + 1]; checked already */
    const VertexId *vertex;      /* [count] */
    const uint8_t *flags;        /* [count] */
    const uint64_t *first_arc;   /* [count + 1] */
    const BagRef *head;          /* [arcs] */
    const Cost *weight;          /* [arcs] */
    const Route *route;          /* [arcs] */
    const BagId *remote;         /* [remote_count] */
    const BagId *of_vertex;      /* [vertices at home here] */
    const Chain *chain;          /* [count] */
    const ChainEdge *chain_edges;
    const DisplacedEdge *displaced;
    uint64_t remote_count, displaced_count;
} Bags;

bool bags_view(Bags *bags, const Shard *shard, Error *error);

bool bags_check_blocks(const Bags *bags, uint32_t bag, Error *error);

/* Guards all that belongs to one bag: its rows, its arcs and the remote ids that they name. */
static inline bool bags_check(const Bags *bags, uint32_t bag, Error *error) {
    return guard_is_done(bags->guard) || bags_check_blocks(bags, bag, error);
}

/* Guards the id that a reference names, if it is not NO_INDEX. */
static inline bool bags_check_ref(const Bags *bags, BagRef ref, Error *error) {
    return ref < bags->count || ref == NO_INDEX ||
           GUARD(bags->guard, &bags->remote[ref - bags->count], 1, error);
}

static inline BagId bags_id(const Bags *bags, BagRef ref) {
    return ref < bags->count ? id_make(bags->shard, ref) : bags->remote[ref - bags->count];
}

static inline uint32_t bags_arc_count(const Bags *bags, uint32_t bag) {
    return (uint32_t)(bags->first_arc[bag + 1] - bags->first_arc[bag]);
}

/* NO_ID for a root and for a core vertex. A parent in the core stands for the whole core. */
static inline BagId bags_parent(const Bags *bags, uint32_t bag) {
    return bags_arc_count(bags, bag) ? bags_id(bags, bags->head[bags->first_arc[bag]]) : NO_ID;
}

static inline uint32_t bags_stage(const Bags *bags, uint32_t bag) {
    uint32_t stage = 0;
    while (bag >= bags->stage_first[stage + 1])
        stage++;
    return stage;
}

#endif
