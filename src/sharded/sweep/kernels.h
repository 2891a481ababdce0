/* The sweep's inner loops. They are written once, in kernels/, and compiled for each instruction
 * set. All sets work on the same shapes in the same order, so they give the same tree. */
#ifndef STEIN_SWEEP_KERNELS_H
#define STEIN_SWEEP_KERNELS_H

#include "src/sharded/sweep/bounds.h"
#include "src/sharded/sweep/part.h"

/* The least sums of lanes that some slots hold. */
typedef struct {
    RowBuffer pairs[MAX_SWEEP_GROUPS]; /* of two lanes */
    Cost star;                         /* of all lanes, in star_slot */
    uint32_t star_slot, lanes;
} LaneSums;

/* For each lane, the values from `low` to `low + span`. */
typedef struct {
    RowBuffer low, span;
} Range;

/* The core is relaxed in windows of ascending values, like the buckets of delta-stepping. */
typedef struct {
    Range now, later; /* the values to push in this window, and in those to come */
    RowBuffer most;   /* no value above this is of use */
    Cost lightest;    /* FACT_CORE_LIGHTEST */
} Window;

/* The marks of a core node. */
enum { MARK_LATER = 1, MARK_NOW = 2 };

/* For a batch of subsets that are merged but not yet spread. */
typedef struct {
    const void *complement;        /* rows of their complements, which are spread */
    Cost closed_below, slot_below; /* only cheaper trees count */
} MergeTest;

typedef struct {
    /* Relax the arcs of a run of slots: towards the root, and from it. */
    void (*up)(Part *part, Shape shape, uint32_t first, uint32_t end);
    void (*down)(Part *part, Shape shape, uint32_t first, uint32_t end);
    /* Gives slots and rows to a run of whole subtrees. It leaves out those that `bounds`, unless
     * NULL, rule out, and lists as closed those of up to `largest_closed` nodes. Lowers
     * bounds->best where three terminals meet for less. */
    bool (*descend)(Part *part, Shape shape, uint32_t first_node, uint32_t end_node, Bounds *bounds,
                    uint32_t largest_closed, Error *error);
    /* Lowers the rows to what merges inside the closed subtrees could give, and puts P in the slots
     * of those: see lower_bounds.h. `merged` is a copy of the rows. */
    void (*merge_in_closed)(Part *part, Shape shape, const void *merged);
    /* Sets `may_merge` for the closed subtrees, and part->kept for the slots, at which a tree may
     * merge two parts into one of the subsets. */
    void (*mark_merges)(Part *part, Shape shape, const MergeTest *test);
    /* Looks at slots[first] to slots[end - 1], or at that run of slots if `slots` is NULL. */
    void (*sum_lanes)(const Part *part, Shape shape, const uint32_t *slots, size_t first,
                      size_t end, LaneSums *sums);
    /* Lists in part->open the core nodes that have one of `marks`, and clears theirs. */
    void (*collect)(Part *part, uint8_t marks);
    /* The least value within `range` that the open nodes have in each lane. */
    void (*least)(const Part *part, Shape shape, const Range *range, RowBuffer *least);
    /* Pushes a run of the open nodes along their arcs, and lists in part->pushed those that had
     * something to push. */
    bool (*push)(Part *part, Shape shape, size_t first, size_t end, const Window *window,
                 Error *error);
    /* Pushes a row along the arcs of a guarded ghost. */
    void (*push_ghost)(Part *part, Shape shape, uint32_t tail, const void *row,
                       const Window *window);
    /* row = min(row, other) */
    void (*lower)(Shape shape, void *row, const void *other);
} RowKernels;

/* The subsets that share the rows: a run of those of one size. */
typedef struct {
    const Subsets *subsets;
    uint32_t first, count;
    Shape shape;
} Batch;

typedef struct {
    Cost below;             /* no tree of this cost or more is of interest */
    bool is_table_complete; /* no limit has stopped an entry from spreading */
} CentreSearch;

typedef struct {
    /* Gives each subset, from the batch's first to `end_subset`, its best split, in one pass over
     * the table; and loads the batch. With `singles`, it lowers some lane of `joined[subset]` to
     * the cheapest tree seen on the subset and one more of those terminals. */
    void (*merge)(Part *part, const Batch *batch, uint32_t end_subset, TerminalSet singles,
                  RowBuffer *joined);
    /* Copy a batch from the table into some rows, and from the part's rows back. */
    void (*load)(const Part *part, const Batch *batch, void *rows);
    void (*store)(Part *part, const Batch *batch);
    /* The first slot at which three subsets join all terminals for the least cost. */
    Cost (*centre)(const Part *part, const Batch *batch, CentreSearch search, uint32_t *slot);
    /* Lowers least[i] to the least entry of the i-th subset from the batch's first on. */
    void (*least_entries)(const Part *part, const Batch *batch, Cost *least);
    /* Adds to the filter each X, and its complement Y, for which some slot has d[X] + d[Y] < below.
     * For SUBSETS_ALL, stored up to size k - 2. */
    void (*find_bipartitions)(const Part *part, const Batch *batch, Cost below, uint64_t *filter);
} TableKernels;

typedef struct {
    const RowKernels *by_row_bytes[3]; /* 16, 32, 64 */
    const TableKernels *table;
} Kernels;

/* False if this processor or this build lacks the instruction set. */
bool kernels_choose(Simd simd, Kernels *kernels);

static inline const RowKernels *kernels_for(const Kernels *kernels, Shape shape) {
    return kernels->by_row_bytes[shape.row_bytes / 32];
}

extern const RowKernels rows_portable, rows_avx2_narrow, rows_avx2, rows_avx512;
extern const TableKernels table_portable, table_avx2, table_avx512;

#endif
