/* Arcs that have come by mail to the shard of their vertex, and go into its graph. They arrive in
 * no order, so the time goes into waiting for memory. */
#ifndef STEIN_ORDER_FAR_ENDS_H
#define STEIN_ORDER_FAR_ENDS_H

#include "src/build/order/shard_graph.h"
#include "src/team/narrow_mail.h"

/* The words of an arc. To be counted, it needs only the first. */
enum { ARC_VERTEX, ARC_NEIGHBOUR, ARC_WORDS };

/* A graph with more slots has too many pages for the processor to keep their addresses at hand. */
enum { MOST_SLOTS_FILLED_AT_RANDOM = 1 << 25 };

/* Records as mail_deliver_narrow leaves them, with a word of room after the last. */
typedef struct {
    NarrowLayout layout;
    const unsigned char *records;
    size_t count;
} FarEnds;

/* Raises the capacity of each arc's row by one. */
void far_ends_count(ShardGraph *graph, FarEnds arcs);
/* After shard_graph_lay_out: adds each arc to its row. */
bool far_ends_insert(ShardGraph *graph, FarEnds arcs, Error *error);

#endif
