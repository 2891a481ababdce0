/* Recovers the tree: follows the winning entries down to arcs, which the unpacker expands. */
#ifndef STEIN_CLIMB_DESCENT_H
#define STEIN_CLIMB_DESCENT_H

#include "src/sharded/climb/ascent.h"

/* A piece whose highest inner vertex is `bag`: a recipe of the ascent if it has no leaves here,
 * and otherwise an entry of a Steiner set. */
typedef struct {
    BagId bag;
    uint32_t recipe, leaf_count;
    BagId leaves[SETS_MAX_ORDER]; /* in elimination order */
} Branch;

/* An arc or an entry of the bag at hand, all of whose members are leaves of the piece. */
typedef struct {
    Cost cost;
    uint32_t leaves; /* one bit each */
    uint32_t index;  /* the arc's position if there is one leaf; otherwise the entry */
} Limb;

typedef struct {
    Cost cost;
    uint32_t limb;
} Cover;

/* Reused from query to query. Empty when zeroed. */
typedef struct {
    const Ascent *ascent;
    const Paths *paths;
    VECTOR(Branch) pending;
    VECTOR(Limb) limbs;
    VECTOR(Cover) covers; /* by set of leaves */
} Descent;

/* Collective. */
bool descent_run(Descent *descent, const Ascent *ascent, Tree *tree, Error *error);
void descent_free(Descent *descent);

#endif
