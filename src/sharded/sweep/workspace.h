/* The state that the steps of a sweep share, and the one round in which ranks pool their bounds. */
#ifndef STEIN_SWEEP_WORKSPACE_H
#define STEIN_SWEEP_WORKSPACE_H

#include "src/query/context.h"
#include "src/sharded/sweep/kernels.h"

/* The cheapest star of single terminals in a shard. */
typedef struct {
    Cost cost;
    uint32_t slot;
} Star;

/* An entry d[subset][slot] of the tree, which is yet to be traced. */
typedef struct {
    uint32_t local, subset, slot;
} Label;

/* Over all shards. A closed subtree counts as a slot, and its boundary as arcs. */
typedef struct {
    double slots, arcs, closed_nodes;
} SweepSize;

typedef struct {
    LaneSums sums;
    const QueryContext *context;
    Part *parts; /* [part_count], one for each shard of this rank */
    Star *stars; /* [part_count] */
    uint32_t part_count, stage_count;
    bool has_core;
    bool has_partners; /* there are other shards or ranks, so rounds of mail are needed */
    Cost lightest_core_arc;
    double skeleton_nodes, skeleton_arcs, core_arcs; /* of the index */
    Kernels kernels;
    Subsets subsets;
    Bounds bounds;
    Batch batch;
    bool is_first_batch;    /* the rows hold single terminals, fresh from their seeds */
    bool has_all_terminals; /* ... and all of them, so that they yield bounds */
    /* For each lane: values from here on need not be spread through the core. */
    Cost limit[MAX_ROW_BYTES];
    Aligned joined; /* [subsets] a RowBuffer each, if there is a core; see TableKernels */
    uint64_t tables_sent, bytes_streamed; /* see SweepTally */
    VECTOR(Label) labels;
    Indices answered;

    /* For refine.h. */
    Subsets all_subsets;
    VECTOR(uint64_t) filter; /* the subsets that the tree may have on one side of an edge */
    VECTOR(Cost) least;      /* for clusters.h */
    uint32_t largest_closed; /* in nodes */
    uint32_t always_refines; /* see sweep_always_refine */
    SweepSize size;
    uint32_t rounds;
    bool gave_way;        /* the query's effort is spent */
    double seconds_spent; /* by forecast.h */
} Workspace;

static inline const RowKernels *row_kernels(const Workspace *work) {
    return kernels_for(&work->kernels, work->batch.shape);
}

/* Local: starts a query in every part. */
bool workspace_mark_paths(Workspace *work, const Groups *groups, uint32_t lane_bytes, Error *error);

/* Local: leaves only the single terminals in work->filter. */
bool workspace_reset_filter(Workspace *work, Error *error);

/* Local: lowers the shard's star and the distances between terminals by the sums of their lanes in
 * slots[first] to slots[end - 1], or in that run of slots if `slots` is NULL. */
void workspace_sum_lanes(Workspace *work, uint32_t local, const uint32_t *slots, size_t first,
                         size_t end);

/* Collective: takes the minimum of `values` over all ranks, and in the same round brings their
 * stars and distances into the bounds. At most MAX_ROW_BYTES + 2 values. */
bool workspace_share(Workspace *work, uint64_t *values, size_t count, Error *error);

#endif
