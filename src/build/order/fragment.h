/* One shard's vertices of a graph that is spread over all shards, with their neighbours.
 *
 * A short row is a list and a long one a hash table, so that a hub finds, loses and gains a
 * neighbour in constant time. Rows never grow: peeling raises no degree. */
#ifndef STEIN_ORDER_FRAGMENT_H
#define STEIN_ORDER_FRAGMENT_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    uint64_t first; /* in `slots` */
    uint32_t capacity, degree;
} FragmentRow;

typedef struct {
    uint32_t shard, count;
    FragmentRow *rows; /* [count] */
    /* [count] how many input vertices each stands for; 0 once a vertex has left the graph */
    uint32_t *mass;
    GlobalId *slots;    /* neighbours; NO_ID where free */
    uint32_t *strength; /* beside `slots`: the edges that an arc stands for; NULL if 1 each */
} Fragment;

static inline uint32_t add_saturating(uint32_t a, uint32_t b) {
    return a > UINT32_MAX - b ? UINT32_MAX : a + b;
}

static inline GlobalId *fragment_row(const Fragment *fragment, uint32_t vertex) {
    return fragment->slots + fragment->rows[vertex].first;
}

/* Vertices without mass or room. After a failure, fragment_free is still allowed. */
bool fragment_create(Fragment *fragment, uint32_t shard, uint32_t count, Error *error);
void fragment_free(Fragment *fragment);

/* Gives each row room for as many neighbours as its capacity says. */
bool fragment_lay_out(Fragment *fragment, Error *error);

/* Starts to load the slot that one of the next three functions will look at first. */
void fragment_prefetch(const Fragment *fragment, uint32_t vertex, GlobalId neighbour);

bool fragment_has(const Fragment *fragment, uint32_t vertex, GlobalId neighbour);
/* Does nothing if the neighbour is there already. */
void fragment_add(Fragment *fragment, uint32_t vertex, GlobalId neighbour);
/* The neighbour must be there. */
void fragment_remove(Fragment *fragment, uint32_t vertex, GlobalId neighbour);

/* Copies out the neighbours and returns their number. Shrinks a table that has become sparse. */
uint32_t fragment_list(Fragment *fragment, uint32_t vertex, GlobalId *neighbours);

/* Moves the neighbours to the front of every row. Rows are plain lists from then on, and the
 * functions above no longer apply. */
void fragment_freeze(Fragment *fragment);

/* An arc of a coarse graph, on its way to the shard of its tail. */
typedef struct {
    uint32_t tail, strength;
    GlobalId head;
} CoarseArc;

/* Makes frozen rows of `arcs`, merging parallel ones and keeping the `keep` strongest a row. */
bool fragment_merge_arcs(Fragment *fragment, const CoarseArc *arcs, size_t count, uint32_t keep,
                         Error *error);

#endif
