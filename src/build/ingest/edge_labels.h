/* Numbers the labels of edges. There are few, so every rank knows them all. */
#ifndef STEIN_INGEST_EDGE_LABELS_H
#define STEIN_INGEST_EDGE_LABELS_H

#include "src/build/ingest/raw_edge.h"
#include "src/index/names/dictionary.h"
#include "src/team/team.h"

/* Empty when zeroed. */
typedef struct {
    Dictionary known; /* the same on every rank */
    Dictionary fresh; /* first seen by this rank since the last sharing */
    Indices numbers;  /* in `known`, of what was fresh at the last sharing */
} EdgeLabels;

/* Stands for a label until the next sharing; 0 stands for none. */
typedef uint32_t LabelTicket;

bool edge_labels_ask(EdgeLabels *edge_labels, Text label, LabelTicket *ticket, Error *error);

/* Collective. */
bool edge_labels_share(EdgeLabels *edge_labels, Team *team, Error *error);

/* For a ticket from before the last sharing. An odd one was fresh. */
static inline EdgeTag edge_labels_tag(const EdgeLabels *edge_labels, LabelTicket ticket) {
    return ticket % 2 ? 2 * (edge_labels->numbers.items[ticket / 2] + 1) : ticket;
}

/* Local. Lists the labels in the order of their bytes, and numbers them so in the tags of the
 * `shard_count` lists of edges. */
bool edge_labels_sort(const EdgeLabels *edge_labels, RawEdges *held, uint32_t shard_count,
                      TextList *sorted, Error *error);

void edge_labels_free(EdgeLabels *edge_labels);

#endif
