/* What the steps of order_vertices share, and the steps themselves, all of them collective.
 *
 * A vertex stays in its home shard throughout. Once a step has placed it, its mass is 0. */
#ifndef STEIN_ORDER_ORDERING_H
#define STEIN_ORDER_ORDERING_H

#include "src/base/reporter.h"
#include "src/build/order/bag_numbering.h"
#include "src/build/order/hierarchy.h"
#include "src/build/order/shard_graph.h"
#include "src/index/draft.h"
#include "src/index/index.h"
#include "src/team/mail.h"

/* About what a shard sends in one round of a step that takes many. */
enum { ROUND_BYTES = 4 << 20 };

/* One rank works through a graph of so many arcs in a moment, so the others may wait for it. */
enum { SERIAL_ARCS = 1 << 17 };

/* The region of a vertex that is in none of the hierarchy's. */
enum { NO_REGION = 0 };

typedef struct {
    Place *place;     /* [vertices] */
    uint32_t *region; /* [vertices] */
    VertexId *parent; /* [vertices] of the peeled ones */
    Indices peeled;   /* in the order of their turns */
    Indices turn_end; /* [turns] in `peeled` */
} HomeVertices;

typedef struct {
    Team *team;
    ShardRange shards;
    Mail mail;
    ShardGraph *graphs;  /* [shards.count] */
    HomeVertices *homes; /* [shards.count] */
    Hierarchy hierarchy;
    uint64_t vertices;     /* of the input */
    uint64_t gather_limit; /* the most arcs that one shard gathers */
    uint64_t region_limit; /* the most of a region, or a band, in which a separator is sought */
    uint32_t max_width;    /* as in the options */
    uint32_t turns;        /* of the peel */
    const Reporter *reporter;
} Ordering;

typedef struct {
    uint64_t vertices, arcs, mass;
} GraphSize;

/* Of the vertices that have mass. */
bool ordering_measure(Ordering *ordering, const ShardGraph *graphs, GraphSize *size, Error *error);

/* Local: takes a vertex out of the graph. */
void ordering_place(Ordering *ordering, uint32_t local, uint32_t vertex, Place place);

/* Local: posts to each neighbour its own index, for a step of a breadth-first search. */
bool post_to_neighbours(Mail *mail, const ShardGraph *graph, uint32_t vertex, Error *error);

/* Fills the graph from the draft edges. */
bool ordering_load(Ordering *ordering, const Index *index, Error *error);

/* Eliminates vertices for as long as that raises no degree, and freezes the graph. A peeled vertex
 * keeps the neighbours that it had at its turn. */
bool ordering_peel(Ordering *ordering, Error *error);

/* Puts the vertices of narrow components in the root region. If they are more than can be
 * gathered, then all vertices are in it, or none. */
bool ordering_find_narrow(Ordering *ordering, bool *any, Error *error);

/* Places the vertices of the root region, in separators and interiors. */
bool ordering_dissect(Ordering *ordering, Error *error);

/* Places all that is left in the last stage. */
bool ordering_place_core(Ordering *ordering, Error *error);

/* Finds the parent and the shard of each peeled vertex. */
bool ordering_place_peeled(Ordering *ordering, Error *error);

/* Turns places into bags, and adds the arrays to the index. */
bool ordering_number(Ordering *ordering, Index *index, Error *error);

/* The most arcs of a graph that is gathered although it may be wide, and so slow for METIS. */
static inline uint64_t ordering_small_limit(const Ordering *ordering) {
    enum { SMALL_ARCS = 1 << 21 };
    return ordering->gather_limit < SMALL_ARCS ? ordering->gather_limit : SMALL_ARCS;
}

static inline bool ordering_only_peels(const Ordering *ordering) {
    return ordering->max_width == 1 || ordering->max_width == 2;
}

static inline uint32_t ordering_core_stage(const Ordering *ordering) {
    return ordering->hierarchy.depth + 1;
}

#endif
