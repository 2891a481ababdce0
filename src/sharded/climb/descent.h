/* Recovers the climb's tree: follows the best entry down to arcs, which the unpacker expands. An
 * entry of a Steiner set with l leaves takes O(2^l) steps for each arc and entry of its bag. */
#ifndef STEIN_CLIMB_DESCENT_H
#define STEIN_CLIMB_DESCENT_H

#include "src/sharded/climb/ascent.h"

/* A piece whose highest inner vertex is `bag`. With leaves it is an entry of a Steiner set, and
 * without it is an entry of a partial table, named by its back pointer. */
typedef struct {
    BagId bag;
    uint32_t back_pointer, leaf_count;
    BagId leaves[SETS_MAX_ORDER]; /* in elimination order */
} PendingPiece;

/* An arc or an entry of the bag at hand, all of whose members are leaves of the piece. */
typedef struct {
    Cost cost;
    uint32_t leaves; /* one bit each */
    uint32_t index;  /* the arc's position if there is one leaf; otherwise the entry */
} Subpiece;

/* The cheapest union of subpieces on a set of leaves, and one of them. */
typedef struct {
    Cost cost;
    uint32_t subpiece;
} BestUnion;

/* Reused from query to query. Empty when zeroed. */
typedef struct {
    const Ascent *ascent;
    const Paths *paths;
    VECTOR(PendingPiece) pending;
    VECTOR(Subpiece) subpieces;
    VECTOR(BestUnion) unions; /* by set of leaves */
} Descent;

/* Collective. */
bool descent_run(Descent *descent, const Ascent *ascent, Tree *tree, Error *error);
void descent_free(Descent *descent);

#endif
