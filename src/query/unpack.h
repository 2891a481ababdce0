/* Expands arcs into the input edges that they stand for, following them from shard to shard. */
#ifndef STEIN_QUERY_UNPACK_H
#define STEIN_QUERY_UNPACK_H

#include "src/index/bags.h"
#include "src/query/query.h"
#include "src/team/mail.h"

/* An arc to expand: a position among the arcs of a bag. */
typedef struct {
    uint32_t bag, position;
} BagArc;

typedef VECTOR(BagArc) BagArcs;

typedef struct {
    uint32_t shard;
    BagArc arc;
} RemoteArc;

/* An arc of a bag or of the core, with its Route, as any shard can read it. */
typedef struct {
    BagId from, to, via; /* `via` is NO_ID for an input edge */
    Cost weight;
    uint32_t detail, padding;
} Piece;

static inline Piece piece_of_arc(const Bags *bags, BagId from, BagId to, Cost weight, Route route) {
    BagId via = route.via == NO_INDEX ? NO_ID : bags_id(bags, route.via);
    return (Piece){from, to, via, weight, route.detail, 0};
}

typedef struct {
    Mail *mail;       /* borrowed */
    const Bags *bags; /* [mail->shards.count], borrowed */
    BagArcs *pending; /* [mail->shards.count] */
    VECTOR(RemoteArc) elsewhere;
    VECTOR(Chain) chains;
    InputEdges edges;
    Buffer gathered;
} Unpacker;

bool unpacker_open(Unpacker *unpacker, Mail *mail, const Bags *bags, Error *error);
void unpacker_close(Unpacker *unpacker);
/* Allocates and touches the memory for trees of a few thousand edges, here and in `tree`. */
bool unpacker_warm(Unpacker *unpacker, Tree *tree, Error *error);
/* Forgets what a failed query has left. */
void unpacker_clear(Unpacker *unpacker);

/* Local: these queue a piece of the tree. Any one rank may queue it, whichever shard it is in. */
bool unpack_arc(Unpacker *unpacker, BagId bag, uint32_t position, Error *error);
bool unpack_edge(Unpacker *unpacker, const InputEdge *edge, Error *error);
bool unpack_piece(Unpacker *unpacker, const Piece *piece, Error *error);

/* Collective: replaces the tree's edges, on all ranks, by those of all that was queued. Uses the
 * mail, so nothing else may be posted. An edge that two pieces share appears twice. The order of
 * the edges is the same on all ranks, but may depend on their number. */
bool unpack_finish(Unpacker *unpacker, Tree *tree, Error *error);

/* Its two ends, for a caller that has rounds of its own. The first is local, and leaves the arcs of
 * other shards in `elsewhere`, for the caller to queue there. Once no rank has any left, the second
 * is collective. */
bool unpack_locally(Unpacker *unpacker, Error *error);
bool unpack_share_edges(Unpacker *unpacker, Tree *tree, Error *error);

#endif
