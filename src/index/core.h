/* A shard's part of the core: a view of its arrays.
 *
 * Each core edge is two arcs, and an arc lies in the shard of its head. So a shard changes only its
 * own vertices when it relaxes arcs, and the arcs of a hub are spread over all shards. Arcs are
 * grouped by tail. The tails are the shard's own core vertices, then its ghosts: the vertices of
 * other shards that any of its arcs or bags name. */
#ifndef STEIN_INDEX_CORE_H
#define STEIN_INDEX_CORE_H

#include "src/index/bags.h"
#include "src/index/packed.h"

/* The least weight of a core arc in any shard. */
#define FACT_CORE_LIGHTEST "core_lightest"

typedef struct {
    uint32_t count, tail_count;
    Guard *guard;
    const BagRef *ref;         /* [tail_count] */
    const uint32_t *first_arc; /* [tail_count + 1]; the arcs of a tail ascend by weight */
    const uint16_t *lightest;  /* [tail_count] at least so many weigh FACT_CORE_LIGHTEST */
    const uint32_t *head;      /* [arcs] below `count` */
    Packed weight;             /* [arcs] */
    const Route *route;        /* [arcs] */
} Core;

bool core_view(Core *core, const Shard *shard, Error *error);

bool core_check_blocks(const Core *core, uint32_t tail, Error *error);

/* Guards the extent, heads and weights of one tail's arcs, but not their routes. */
static inline bool core_check(const Core *core, uint32_t tail, Error *error) {
    return guard_is_done(core->guard) || core_check_blocks(core, tail, error);
}

/* The id of a tail, guarded; NO_ID on failure. */
BagId core_id(const Core *core, const Bags *bags, uint32_t tail, Error *error);

#endif
