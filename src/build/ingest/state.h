/* What the sink and the finish of an ingest share. */
#ifndef STEIN_INGEST_STATE_H
#define STEIN_INGEST_STATE_H

#include "src/build/ingest/edge_labels.h"
#include "src/build/ingest/given_problem.h"
#include "src/build/ingest/options.h"
#include "src/build/ingest/placement.h"
#include "src/build/ingest/resolver.h"
#include "src/build/ingest/texts.h"
#include "src/index/index.h"

/* An edge of the current batch. */
typedef struct {
    Ticket from, to;
    uint64_t digits;
    LabelTicket label;
    int16_t exponent;
    bool ascending;
} PendingEdge;

struct Ingest {
    Index *index;
    Team *team;
    IngestOptions options;

    VECTOR(PendingEdge) pending;
    size_t batch_size; /* calls of the sink since the last round */
    Resolver resolver;
    EdgeLabels edge_labels;
    Placement placement;
    TextPost texts;
    LexiconDraft *drafts; /* [this rank's shards] */
    uint64_t merged;      /* edges that this rank held after the last merge */

    /* What this rank has read. */
    TextList prefixes;
    GivenProblem given;
    uint64_t edges_read, loops;
    bool iris, rounded;
};

#endif
