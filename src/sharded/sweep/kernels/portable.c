/* The kernels in plain vector extensions, for any processor. */
#define VECTOR_BYTES 16
#define WIDEST_ROW 64

#include "src/sharded/sweep/kernels/bag_passes.h"
#include "src/sharded/sweep/kernels/closed_passes.h"
#include "src/sharded/sweep/kernels/core_passes.h"
#include "src/sharded/sweep/kernels/table_passes.h"

const RowKernels rows_portable = {up,      down,  descend, merge_in_closed, mark_merges, sum_lanes,
                                  collect, least, push,    push_ghost,      lower};
const TableKernels table_portable = {merge, load, store, centre, least_entries, find_bipartitions};
