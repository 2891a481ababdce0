/* The rounds of a growth, across shards and ranks: a survey of the fronts (survey.h), and then a
 * move (move.h) of those that have a goal and the fewest arcs ahead.
 *
 * A round takes a survey of one or two reductions, and one delivery of mail. Every choice rests on
 * figures that are summed over the shards, so it does not depend on the ranks. */
#ifndef STEIN_GROWTH_ROUNDS_H
#define STEIN_GROWTH_ROUNDS_H

#include "src/sharded/growth/search.h"

/* A front that has a goal. */
typedef struct {
    Subset subset;
    uint64_t behind, ahead; /* the arcs that it has taken, and those of its least key */
    uint64_t priority;      /* the least moves first */
} DueFront;

typedef struct {
    const QueryContext *context;
    Search *searches; /* [search_count] one for each shard of this rank */
    uint32_t search_count;
    Cost lightest_core_arc;
    bool has_separators;

    const Query *query;
    Detours detours;
    GrowthBounds bounds;
    VECTOR(uint64_t) pushed; /* by subset: the arcs that this rank has taken */
    VECTOR(uint64_t) tally;
    uint64_t counted_bound_steps;

    /* The next move, from rounds_plan. All are the same on every rank. */
    VECTOR(DueFront) moving;
    uint64_t mark;   /* the priority up to which they move */
    uint64_t upkeep; /* the steps that the bounds took in this round */
    uint64_t arcs_ahead, arcs_behind, arcs_when_tightened;
    uint64_t steps; /* of the query so far */
    bool is_late, is_full;
} Rounds;

static inline Search *end_of_searches(const Rounds *rounds) {
    return rounds->searches + rounds->search_count;
}

/* All local. Set `context` and zero the rest, and do not move it afterwards. After a failure,
 * rounds_close is still allowed. */
bool rounds_open(Rounds *rounds, Error *error);
void rounds_close(Rounds *rounds);
void rounds_shed(Rounds *rounds);

/* All below are collective. */
/* Starts a query. */
bool rounds_begin(Rounds *rounds, const Query *query, Error *error);
/* Starts the same query again from its members, with no caps but with the lower bounds. */
bool rounds_restart(Rounds *rounds, Error *error);

#endif
