/* Where a vertex goes in the elimination order and among the shards, and how a shard numbers the
 * bags that it is given. Numbering takes linear time. */
#ifndef STEIN_ORDER_BAG_NUMBERING_H
#define STEIN_ORDER_BAG_NUMBERING_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* Of two neighbours, the one with the lower Place is eliminated first. From the high bits down: a
 * tier, which is 0 for a peeled vertex and otherwise its stage plus 1; a turn within the tier; the
 * mark of a hub; and the shard. */
typedef uint64_t Place;

enum { PLACE_SHARD_LIMIT = 1 << 23, PLACE_HUB = PLACE_SHARD_LIMIT, PLACE_TURN_SHIFT = 24 };

static inline Place place_peeled(uint32_t turn, uint32_t shard) {
    return (Place)turn << PLACE_TURN_SHIFT | shard;
}

static inline Place place_in_stage(uint32_t stage, uint32_t turn, uint32_t shard) {
    return (Place)(stage + 1) << (PLACE_TURN_SHIFT + 32) | place_peeled(turn, shard);
}

static inline uint32_t place_shard(Place place) {
    return (uint32_t)(place % PLACE_SHARD_LIMIT);
}

/* Peeled vertices are in stage 0. */
static inline uint32_t place_stage(Place place) {
    uint32_t tier = (uint32_t)(place >> (PLACE_TURN_SHIFT + 32));
    return tier ? tier - 1 : 0;
}

typedef struct {
    VertexId vertex;
    VertexId parent; /* of a peeled vertex; otherwise NO_ID */
    Place place;
} PlacedVertex;

/* Gives the placed, which ascend by vertex, their bag indices: by stage and turn, with the peeled
 * subtrees in postorder just before the vertices that they hang from. */
bool number_bags(const PlacedVertex *placed, uint32_t count, uint32_t stage_count, uint32_t *index,
                 uint32_t *stage_first, Error *error);

#endif
