/* What every query method works with: the open index, the team, its mail and the unpacker. */
#ifndef STEIN_QUERY_CONTEXT_H
#define STEIN_QUERY_CONTEXT_H

#include "src/index/index.h"
#include "src/query/unpack.h"

/* The facts that estimates rest on, looked up once. */
typedef struct {
    double edges, core_vertices, core_edges, skeleton_nodes, skeleton_arcs;
    uint64_t set_order;
} IndexSizes;

static inline bool is_mostly_core(const IndexSizes *sizes) {
    return sizes->core_edges >= sizes->skeleton_arcs;
}

typedef struct {
    const Index *index;
    IndexSizes sizes;
    Team *team;
    Mail *mail;       /* empty when a method starts */
    const Bags *bags; /* [index->range.count] */
    Unpacker *unpacker;
} QueryContext;

/* Local. Borrows the index and the team; the context owns the rest. */
QueryContext *context_create(const Index *index, Team *team, Error *error);
void context_destroy(QueryContext *context);
/* Forgets the messages and pieces that a failed query has left. */
void context_clear(QueryContext *context);

#endif
