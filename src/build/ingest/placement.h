/* Sends each edge to one of its ends, so that all its copies meet and no shard gets too many.
 *
 * The holder is the end that was first seen later. A hub is mostly seen early, and so holds few of
 * its edges. One that does collect many passes them all on to their other ends. */
#ifndef STEIN_INGEST_PLACEMENT_H
#define STEIN_INGEST_PLACEMENT_H

#include "src/base/id_map.h"
#include "src/build/ingest/raw_edge.h"
#include "src/team/mail.h"

typedef struct {
    Mail mail;
    RawEdges *held; /* [this rank's shards] */
    IdMap samples;  /* by VertexId: how many edges of a small sample it holds */
    IdMap hubs;     /* a set of VertexIds */
    Random random;
    size_t until_sample;
} Placement;

/* Local, on a zeroed placement. After a failure, placement_close is still allowed. */
bool placement_open(Placement *placement, Team *team, uint32_t shard_total, Error *error);
void placement_close(Placement *placement);

/* Posts an edge whose tag runs from `from` to `to` to the home of `from`. The caller fills in the
 * rest, which starts as zero, before the next call. NULL on failure. */
static inline RawEdge *placement_post_at(Placement *placement, VertexId from, VertexId to,
                                         EdgeTag tag, Error *error) {
    RawEdge *edge = mail_reserve(&placement->mail, vertex_home(from), sizeof *edge, error);
    if (edge)
        *edge = (RawEdge){.from = vertex_index(from),
                          .tag = tag,
                          .to_index = vertex_index(to),
                          .to_shard = vertex_home(to) & ((1U << SHARD_BITS) - 1)};
    return edge;
}

/* The same, to whichever end is to hold it. Shards fill evenly, so the end with the
 * higher index was first seen later. */
static inline RawEdge *placement_post(Placement *placement, VertexId from, VertexId to, EdgeTag tag,
                                      Error *error) {
    bool reversed = (from.id << 32 | from.id >> 32) < (to.id << 32 | to.id >> 32);
    uint64_t swap = (from.id ^ to.id) & -(uint64_t)reversed; /* a branch could not be predicted */
    return placement_post_at(placement, (VertexId){from.id ^ swap}, (VertexId){to.id ^ swap},
                             tag ^ (reversed * TAG_REVERSED), error);
}

/* Collective: one round. */
bool placement_deliver(Placement *placement, Error *error);
/* Collective, after the last round: leaves every edge in `held`, and frees the mail. */
bool placement_finish(Placement *placement, Error *error);

#endif
